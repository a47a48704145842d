import { diagnose, runStages } from "../../generator/compiler/pipeline.js";
import type { Host } from "../../generator/host/host.js";
import { printSourceFiles } from "../../generator/modules/source-files.js";
import { extractSourceMap, withInlineMap } from "../../generator/modules/source-map.js";

/* What a page or a worker would bundle. */

export { memoryHost } from "../../generator/host/memory-host.js";

export function messagesOf(schema: string, host: Host): string[] {
  return diagnose({ schema }, { host, plugins: [] }).map(({ message }) => message);
}

/** Each module's text, with its source map. `folder` has main.xsd and lib/. */
export function printModules(folder: string, host: Host): Record<string, string> {
  const options = { schema: `${folder}/main.xsd`, paths: [`${folder}/lib`] };
  const { linkage, schemaText } = runStages(options, { host, plugins: [] });
  const { modules } = printSourceFiles(linkage, {
    runtime: "./runtime",
    plugin: ({ file }) => file,
    marks: true,
  });
  const mapped = (text: string) =>
    extractSourceMap(text, (file) => file.replace(`${folder}/`, ""), schemaText);
  return Object.fromEntries(
    [...modules].map(([name, text]) => [name, withInlineMap(mapped(text))]),
  );
}
