import { compile } from "../../api/compile.js";
import type { CompiledModule, RunOptions } from "../../api/types.js";
import { isDfdlError } from "../../tdml/failures.js";
import { compileOptionsOf } from "../settings.js";
import type { PerformanceFlags } from "./flags.js";

export interface Sample {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** What one thread has measured. */
export interface Timing {
  readonly bytes: number;
  readonly fastestMs: number;
  readonly slowestMs: number;
  readonly failures: number;
  readonly firstFailure: string | undefined;
}

/** Does the share of the thread with this index. */
export type Trial = (thread: number) => Timing;

/** No BLOB is written, and each that is read is empty. */
export function runOptionsOfTrial({ validate, limit = {} }: PerformanceFlags): RunOptions {
  const blobs = { write: () => "blob:", read: () => new Uint8Array() };
  return { validate: validate !== "off", limits: limit, blobs };
}

function formOf(module: CompiledModule, { infosetType, limit: limits = {} }: PerformanceFlags) {
  const exi = { schemaInformed: infosetType === "exisa", limits };
  const xml = (bytes: Uint8Array) => module.fromXml(bytes, { limits });
  if (infosetType === "null") return { write() {}, read: xml };
  if (infosetType === "xml") return { write: (value: unknown) => module.toXml(value), read: xml };
  if (infosetType === "json") {
    const read = (bytes: Uint8Array) => module.fromJson(bytes, { limits });
    return { write: (value: unknown) => module.toJson(value), read };
  }
  const read = (bytes: Uint8Array) => module.fromExi(bytes, exi);
  return { write: (value: unknown) => module.toExi(value, exi), read };
}

/** For each sample, the work that is timed. It throws the first error. */
async function tasksOf(flags: PerformanceFlags, samples: readonly Sample[], isQuiet: boolean) {
  const module = await compile({
    ...compileOptionsOf(flags),
    ...(isQuiet && { onWarning: undefined }),
    with: flags.infosetType.startsWith("exi") ? "exi" : undefined,
  });
  const [options, { read, write }] = [runOptionsOfTrial(flags), formOf(module, flags)];
  const rules =
    flags.schematron &&
    (await import("../schematron/validator.js")).loadValidator(flags, module.sources);
  return samples.map(({ bytes }): (() => unknown) => {
    if (flags.unparse) {
      const ready = flags.infosetType === "null" ? read(bytes) : undefined;
      return () => module.unparse(ready ?? read(bytes), options);
    }
    return () => {
      const outcome = module.safeParse(bytes, options);
      if (!outcome.ok) throw outcome.error;
      write(outcome.value);
      const [error] = rules?.validate(module.toXml(outcome.value), () => {}) ?? [];
      if (error ?? outcome.validationErrors[0]) throw error ?? outcome.validationErrors[0];
    };
  });
}

/** Compiles, which is not timed. With `isQuiet`, another thread prints the schema's warnings. */
export async function prepareTrial(
  flags: PerformanceFlags,
  samples: readonly Sample[],
  isQuiet: boolean,
): Promise<Trial> {
  const tasks = await tasksOf(flags, samples, isQuiet);
  return (thread) => {
    let [bytes, fastestMs, slowestMs, failures] = [0, Infinity, 0, 0];
    let firstFailure: string | undefined;
    for (let turn = thread; turn < flags.number; turn += flags.threads) {
      const at = turn % samples.length;
      const start = performance.now();
      try {
        tasks[at]!();
      } catch (error) {
        if (!isDfdlError(error)) throw error;
        failures++;
        firstFailure ??= `${samples[at]!.file}: ${error.message}`;
      }
      const takenMs = performance.now() - start;
      fastestMs = Math.min(fastestMs, takenMs);
      slowestMs = Math.max(slowestMs, takenMs);
      bytes += samples[at]!.bytes.length;
    }
    return { bytes, fastestMs, slowestMs, failures, firstFailure };
  };
}
