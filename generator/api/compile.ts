import { DfdlError } from "../../runtime-min/core/errors.js";
import {
  directionOf,
  functionsOfPart,
  partsOf,
  usualSelection,
  type Part,
} from "../../templates/api/features.js";
import type { CompileOptions } from "../compiler/options.js";
import { wrongDirection, type Translation } from "../compiler/pipeline.js";
import { printScript, runScript } from "../modules/load.js";
import { withCures } from "./cures.js";
import { checkOptions } from "./option-checks.js";
import { translate } from "./translate.js";
import type { CompiledModule } from "./types.js";

/** A generated module lacks what it cannot do. Here types cannot say so, so a call does. */
function refusals({ document }: Translation): object {
  const entries = Object.entries(functionsOfPart).flatMap(([part, names]) => {
    const direction = directionOf(part as Part);
    const refusal = (name: string) => () => {
      if (direction && !document.directions.includes(direction))
        throw wrongDirection(document, direction);
      const isUsual = partsOf(usualSelection).has(part as Part);
      throw new DfdlError(
        "schema",
        isUsual
          ? `the option "only" leaves out ${name}`
          : `${name} needs the option with: "${part}"`,
      );
    };
    return names.map((name) => [name, refusal(name)] as const);
  });
  return Object.fromEntries(entries);
}

/** Runs a translation, and returns what it exports. */
export async function load(translation: Translation): Promise<object> {
  const folder = process.env.DFDLC_DUMP;
  const write = folder ? await (await import("./dump.js")).dump(translation, folder) : undefined;
  const script = await printScript(translation.linkage);
  const filename = write?.("compiled.js", script) ?? `dfdlc:${translation.document.root.name}`;
  return runScript(translation.linkage, script, filename);
}

export async function moduleOf(
  translation: Translation,
  sources: ReadonlySet<string>,
): Promise<CompiledModule> {
  const module = {
    ...refusals(translation),
    ...(await load(translation)),
    sources: [...sources] as readonly string[],
  };
  return withCures(module as CompiledModule, translation);
}

/**
 * Generates a module in memory and loads it. Throws a `DfdlError` if the schema is wrong. If the
 * environment variable DFDLC_DUMP names a folder, the code is written there too.
 */
export async function compile(options: CompileOptions): Promise<CompiledModule> {
  checkOptions("compile", options);
  const sources = new Set<string>();
  return moduleOf(await translate(options, sources), sources);
}
