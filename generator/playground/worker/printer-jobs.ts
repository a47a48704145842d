import { withCodePages } from "../../codecs/code-pages.js";
import { runStages } from "../../compiler/pipeline.js";
import { formatSources } from "../../modules/format.js";
import { printRuntime } from "../../modules/runtime-files.js";
import { loadPageManifest } from "../../modules/runtime-manifest.js";
import { signed } from "../../modules/signature.js";
import { printSourceFiles } from "../../modules/source-files.js";
import type { Project, ProjectFile } from "../project.js";
import { setupOf } from "./setup.js";

/** These have a worker of their own, since ts-morph and prettier are large and slow. */
export const printerJobs = {
  /** What `generate` writes to a folder beside the project's files, by paths within it. */
  async printModule(project: Project): Promise<ProjectFile[]> {
    const { options, environment } = setupOf(project);
    const { linkage } = await withCodePages(() => runStages(options, environment));
    await loadPageManifest(linkage);
    const { modules, runtime } = printSourceFiles(linkage, {
      runtime: "./runtime",
      plugin: ({ file }) => `../${file.replace(/\.(m?)ts$/, ".$1js")}`,
    });
    const texts = await formatSources([...modules.values()]);
    return [
      ...[...modules.keys()].map((name, at) => ({ name, text: signed(name, texts[at]!) })),
      ...[...printRuntime(runtime)].map(([file, text]) => ({
        name: `runtime/${file}.ts`,
        text: signed(`${file}.ts`, text),
      })),
    ];
  },
};
