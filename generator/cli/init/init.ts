import { lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isNcName } from "../../schema/names.js";
import { CommandError } from "../exit-codes.js";
import { withFile } from "../files.js";
import { writeDocument } from "../output.js";
import { schemaOf, starters, suiteOf } from "./starters.js";

export interface InitFlags {
  readonly text?: true;
  readonly output: string;
}

/** Writes all of the files or none, and replaces nothing. */
function writeNew(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  withFile("write", folder, () => mkdirSync(folder, { recursive: true }));
  for (const file of files.keys()) {
    if (!withFile("write", file, () => lstatSync(file, { throwIfNoEntry: false }))) continue;
    throw new CommandError("file", `${file} exists already; give another name, or a folder by -o`);
  }
  const written: string[] = [];
  try {
    for (const [file, content] of files) {
      withFile("write", file, () => writeFileSync(file, content, { flag: "wx" }));
      written.push(file);
    }
  } catch (error) {
    for (const file of written) rmSync(file);
    throw error;
  }
}

export async function runInit(given: string, { text, output }: InitFlags): Promise<number> {
  const name = given.replace(/(\.dfdl)?\.xsd$/, "");
  if (!isNcName(name)) {
    const rule = "start it with a letter, use no spaces, and give a folder by -o";
    throw new CommandError("usage", `"${name}" cannot be the name of the root element; ${rule}`);
  }
  const starter = text ? starters.text : starters.binary;
  const pathOf = (extension: string) => join(output, `${name}.${extension}`);
  const [schema, sample, suite] = [
    pathOf("dfdl.xsd"),
    pathOf(starter.sample.extension),
    pathOf("tdml"),
  ];
  writeNew(
    output,
    new Map<string, string | Uint8Array>([
      [schema, schemaOf(name, starter)],
      [sample, starter.sample.bytes],
      [suite, suiteOf(name, starter)],
    ]),
  );
  const word = (path: string) => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);
  const lines = [
    `Wrote ${schema}, ${sample} and ${suite}. Next:`,
    `  npx dfdlc explain -s ${word(schema)} ${word(sample)}`,
    `  npx dfdlc test ${word(suite)}`,
    `  npx dfdlc generate -s ${word(schema)} --records record -o ${word(join("src", name))}`,
  ];
  await writeDocument("-", `${lines.join("\n")}\n`);
  return 0;
}
