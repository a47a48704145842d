import { resolve } from "node:path";
import { withCodePages } from "../codecs/code-pages.js";
import { runStages, type TranslateOptions, type Translation } from "../compiler/pipeline.js";
import { environmentOf } from "./environment.js";
import { nodeHost, storedFileOf } from "./node-host.js";

/**
 * Runs every stage, from XML to named declarations. Throws a `DfdlError`. `sources` gets the
 * schemas and plug-ins that were read, or on a failure at least those at fault.
 */
export async function translate(
  options: TranslateOptions,
  sources = new Set<string>(),
): Promise<Translation> {
  const { host = nodeHost } = options;
  const environment = {
    ...(await environmentOf(options, sources)),
    onSource: (name: string) =>
      host === nodeHost
        ? sources.add(resolve(name)).add(resolve(storedFileOf(name)))
        : sources.add(name),
  };
  return withCodePages(() => runStages(options, environment));
}
