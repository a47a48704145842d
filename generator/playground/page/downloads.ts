import { strToU8, zipSync } from "fflate";
import { baseNameOf, isScript, optionsFile, stemOf, type ProjectFile } from "../project.js";
import type { InfosetSyntax } from "../worker/parser-jobs.js";
import { byId, create } from "./elements.js";
import { onClick, tell } from "./notices.js";
import type { Threads } from "./threads.js";
import type { Workspace } from "./workspace.js";

/** The browser reads a link's target some time after the click. */
const keepMilliseconds = 60_000;

function save(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(
    new Blob([content as BlobPart], { type: "application/octet-stream" }),
  );
  create("a", { href, download: baseNameOf(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), keepMilliseconds);
}

function zipped(
  files: readonly ProjectFile[],
  others: Record<string, Uint8Array> = {},
): Uint8Array {
  const entries = files.map(({ name, text }) => [name, strToU8(text)] as const);
  return zipSync({ ...others, ...Object.fromEntries(entries) }, { level: 1 });
}

/** The entries of the menu that saves files. */
export function enableDownloads(workspace: Workspace, { parser, printer }: Threads): void {
  async function saveInfoset(syntax: InfosetSyntax): Promise<void> {
    const { work } = workspace;
    save(
      `${stemOf(work.data.name)}.${syntax}`,
      await parser.ask("printInfoset", { ...work, syntax }),
    );
  }

  onClick("save-xml", () => saveInfoset("xml"));
  onClick("save-json", () => saveInfoset("json"));
  onClick("save-data", () => save(workspace.data.name, workspace.data.bytes));
  onClick("save-code", async () => {
    const { project } = workspace;
    const stem = stemOf(project.main);
    const files = await printer.ask("printModule", project);
    const module = files.map(({ name, text }) => ({ name: `${stem}/${name}`, text }));
    const plugins = project.files.filter(({ name }) => isScript(name));
    save(`${stem}-typescript.zip`, zipped([...module, ...plugins]));
  });
  onClick("save-tdml", async () => {
    const files = await parser.ask("printTdml", workspace.work);
    for (const { name, text } of files) save(name, text);
    tell(`Put ${files[0]!.name} beside the schema, and run it with dfdlc test.`);
  });
  onClick("save-all", () => {
    const { project, data } = workspace;
    const files = [...project.files, { name: optionsFile, text: project.options }];
    save(`${stemOf(project.main)}.zip`, zipped(files, { [data.name]: data.bytes }));
  });
  byId("downloads").addEventListener("click", () => byId("downloads").hidePopover());
}
