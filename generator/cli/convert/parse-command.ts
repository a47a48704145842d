import { beforeExi } from "./exi/flags.js";
import { checkParseFlags, type ParseFlags } from "./parse-flags.js";
import { startHelpers } from "./parts/helpers.js";

/** The further threads start first, so that they compile the schema while this one does. */
export async function runParseCommand(
  files: readonly string[],
  flags: ParseFlags,
): Promise<number> {
  checkParseFlags(files, flags);
  const helpers = startHelpers(files, beforeExi(flags));
  try {
    return await (await import("./parse.js")).runParse(files, flags, helpers);
  } finally {
    await Promise.all(helpers.map((each) => each.stop()));
  }
}
