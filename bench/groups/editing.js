import { mkdtempSync, writeFileSync } from "node:fs";
import { Editor } from "../../test/lsp/editor.js";
import { manyMessageSchema } from "../data/large-schemas.js";
import { scratchPath } from "../places.js";
import { amountRow, rounded } from "../rows.js";
import { settings } from "../settings.js";
import { median } from "../timing.js";

/** From sending an edit to `dfdlc lsp` to having its diagnostics, with the server's own pause. */
export async function editing() {
  const { text } = manyMessageSchema(100_000);
  const folder = mkdtempSync(scratchPath("editing-"));
  const file = `${folder}/large.dfdl.xsd`;
  writeFileSync(file, text);
  // Only the last stage finds a wrong path, so no edit lets the check stop early.
  const at = text.lastIndexOf("{ ../") + "{ ../".length;
  const editor = await Editor.start(folder);
  const times = [];
  try {
    await editor.check(file, text);
    while (times.length < (settings.quick ? 2 : 20)) {
      const typed = `edit${times.length}`;
      const start = performance.now();
      const diagnostics = await editor.check(file, text.slice(0, at) + typed + text.slice(at));
      times.push(performance.now() - start);
      if (!diagnostics.some(({ message }) => message.includes(typed)))
        throw new Error("the language server missed a wrong path");
    }
  } finally {
    await editor.stop();
  }
  return [
    amountRow({
      work: `An edit of a ${rounded(text.length / 1000)} KB schema to its diagnostics`,
      ours: median(times),
      unit: "ms",
      atMost: 500,
      note: `slowest ${rounded(Math.max(...times))} ms`,
    }),
  ];
}
