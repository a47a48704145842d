import { importCopybook } from "../api/import-copybook.js";
import { nodeHost } from "../api/node-host.js";
import { locateFirst } from "../schema/locate.js";
import { type CopybookFlags, copybookOptionsOf } from "./copybook-flags.js";
import { CommandError } from "./exit-codes.js";
import { writeDocument } from "./output.js";
import { refuseToReplace } from "./overwriting.js";
import { warningPrinter } from "./report.js";

export interface ImportFlags extends CopybookFlags {
  readonly output: string;
  readonly path?: readonly string[];
}

export async function runImport(file: string, flags: ImportFlags): Promise<number> {
  const { output, path: paths = [] } = flags;
  if (!locateFirst(file, { host: nodeHost, paths }))
    throw new CommandError("file", `cannot read ${file}: there is no such copybook`);
  const copybook = copybookOptionsOf(flags);
  const onWarning = warningPrinter();
  const { text, sources } = await importCopybook({ schema: file, copybook, paths, onWarning });
  refuseToReplace(output, "the copybook or one of its members", sources);
  await writeDocument(output, text);
  return 0;
}
