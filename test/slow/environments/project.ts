import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { folderWith } from "../../schema/schema-text.js";
import { run, toolsFolder } from "./tools.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));

/** A module's main jobs, as a function of `format` in plain JavaScript. It gives `expected`. */
export const exercise = `function exercise(format) {
  const text = '2024-02-29,"tea, green",3,4.50\\n2024-03-01,crème brûlée with a very long name,12,7.25\\n';
  const bytes = Uint8Array.from(unescape(encodeURIComponent(text)), (each) => each.charCodeAt(0));
  const sales = format.parse(bytes);
  const again = format.unparse(format.fromJson(format.toJson(format.fromXml(format.toXml(sales)))));
  let records = 0;
  for (const cursor = format.cursor(bytes); cursor.advance(); ) records++;
  let path;
  try {
    format.parse(bytes.subarray(1, 13));
  } catch (error) {
    const sent = JSON.stringify(format.serializeError(error));
    path = format.deserializeError(JSON.parse(sent)).path;
  }
  return JSON.stringify([sales.sale[1], again.join() === bytes.join(), records, path]);
}`;

export const expected = JSON.stringify([
  { day: "2024-03-01", item: "crème brûlée with a very long name", count: 12, price: "7.25" },
  true,
  2,
  "/sales/sale[1]/item",
]);

function linkPackages(from: string, to: string): void {
  for (const name of readdirSync(from)) {
    if (name.startsWith(".") || existsSync(join(to, name))) continue;
    if (name.startsWith("@")) continue;
    symlinkSync(join(from, name), join(to, name));
  }
  for (const scope of readdirSync(from).filter((name) => name.startsWith("@"))) {
    mkdirSync(join(to, scope), { recursive: true });
    linkPackages(join(from, scope), join(to, scope));
  }
}

/** A project that has the built dfdlc, the tools, and a schema in `schemaFolder`. */
export function projectWith(
  files: Record<string, string | object>,
  name = "app",
  schemaFolder = ".",
) {
  const schema = readFileSync(join(root, "test/size/sales.dfdl.xsd"), "utf8");
  const schemaPath = `${schemaFolder}/sales.dfdl.xsd`;
  const entries = Object.entries({ ...files, [schemaPath]: schema }).map(([file, content]) => [
    join(name, file),
    typeof content === "string" ? content : JSON.stringify(content),
  ]);
  const folder = join(folderWith(Object.fromEntries(entries)), name);
  const own = join(folder, "node_modules/dfdlc");
  for (const part of ["package.json", "bin", "dist", "runtime-min"]) {
    cpSync(join(root, part), join(own, part), { recursive: true });
  }
  for (const each of [root, toolsFolder]) linkPackages(join(each, "node_modules"), dirname(own));
  const node = (...operands: string[]) => run(folder, process.execPath, ...operands);
  const command = [join(own, "bin/dfdlc.js"), "generate", "-s", schemaPath, "--records", "sale"];
  return {
    folder,
    node,
    run: (program: string, ...operands: string[]) => run(folder, program, ...operands),
    generate: (out: string, ...flags: string[]) => node(...command, "-o", out, ...flags),
  };
}
