import { CURED_BY_SWITCH } from "../../runtime-min/core/compatibility.js";
import { DfdlError, movedError } from "../../runtime-min/core/errors.js";
import type { Translation } from "../compiler/pipeline.js";
import { printScriptNow, runScript } from "../modules/load.js";
import type { CompiledModule, RunOptions } from "./types.js";

/*
 * An error says so if daffodilCompatibility would cure it. That is found by trying: a call that
 * fails is made again on a module with the switch, which is compiled when it is first needed.
 */

/** Whether it is worth asking if the switch would cure an error. */
export function mayBeCured(error: unknown): error is DfdlError {
  return (
    error instanceof DfdlError &&
    (error.kind === "parse" || error.kind === "unparse" || error.kind === "schema") &&
    !error.reason.includes("daffodilCompatibility")
  );
}

export function cured(error: DfdlError): DfdlError {
  return movedError({ ...error, reason: error.reason + CURED_BY_SWITCH }, {});
}

/** Undefined if the schema is gone, or is refused with the switch. */
function loadCompatible(translation: Translation): CompiledModule | undefined {
  try {
    const { linkage } = translation.compatible();
    return runScript(linkage, printScriptNow(linkage), "dfdlc:compatible") as CompiledModule;
  } catch (error) {
    if (error instanceof DfdlError) return undefined;
    throw error;
  }
}

/** The options of a call, less what the caller would notice of a second one. */
function unnoticed({ blobs, ...options }: RunOptions = {}): RunOptions {
  const unkept = blobs && { read: (uri: string) => blobs.read(uri), write: () => "" };
  return { ...options, validate: false, onWarning() {}, ...(unkept && { blobs: unkept }) };
}

/** The module, with the errors of its functions for whole documents naming the switch. */
export function withCures(module: CompiledModule, translation: Translation): CompiledModule {
  if (translation.program.plan.tunables.daffodilCompatibility) return module;
  let compatible: { readonly module: CompiledModule | undefined } | undefined;
  type Retry = "safeParse" | "safeUnparse";
  function noted<E>(error: E, retry: Retry, input: unknown, options?: RunOptions): E | DfdlError {
    if (!mayBeCured(error)) return error;
    const twin = (compatible ??= { module: loadCompatible(translation) }).module;
    const isCured = twin?.[retry]?.(input as never, unnoticed(options)).ok;
    return isCured ? cured(error) : error;
  }
  const { parse, safeParse, unparse, safeUnparse } = module;
  return {
    ...module,
    parse(data, options) {
      try {
        return parse(data, options);
      } catch (error) {
        throw noted(error, "safeParse", data, options);
      }
    },
    safeParse(data, options) {
      const outcome = safeParse(data, options);
      if (outcome.ok) return outcome;
      return { ...outcome, error: noted(outcome.error, "safeParse", data, options) };
    },
    unparse(value, options) {
      try {
        return unparse(value, options);
      } catch (error) {
        throw noted(error, "safeUnparse", value, options);
      }
    },
    safeUnparse(value, options) {
      const outcome = safeUnparse(value, options);
      if (outcome.ok) return outcome;
      return { ...outcome, error: noted(outcome.error, "safeUnparse", value, options) };
    },
  };
}
