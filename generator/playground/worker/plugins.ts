import { transform } from "sucrase";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import type { Host } from "../../host/host.js";
import type { PluginExport } from "../../modules/linkage.js";
import { pluginExportsOf } from "../../modules/plugin-exports.js";

/** Runs the plug-ins among a project's files. They can import one another, and nothing else. */
export function loadPlugins(specifiers: readonly string[], host: Host): PluginExport[] {
  const loaded = new Map<string, object>();

  function locate(specifier: string, from?: string): string {
    const spellings = [specifier, specifier.replace(/\.(m?)js$/, ".$1ts"), `${specifier}.ts`];
    const found = spellings.map((path) => host.resolve(path, from)).find(Boolean);
    if (!found) throw new Error(`${specifier} is none of the files here`);
    return found.name;
  }

  function run(file: string): object {
    const known = loaded.get(file);
    if (known) return known;
    const exports = {};
    loaded.set(file, exports);
    const { code } = transform(host.read(file) as string, {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
      filePath: file,
    });
    const importBeside = (specifier: string) => run(locate(specifier, file));
    new Function("exports", "require", code)(exports, importBeside);
    return exports;
  }

  return specifiers.flatMap((specifier) => {
    const refuse = (reason: string) => new DfdlError("schema", `plug-in ${specifier} ${reason}`);
    let file, exports;
    try {
      file = locate(specifier);
      exports = run(file);
    } catch (error) {
      throw refuse(`cannot be loaded: ${error instanceof Error ? error.message : String(error)}`);
    }
    return pluginExportsOf(exports, file, refuse);
  });
}
