import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { CommandError } from "../../exit-codes.js";
import { readRange, withFile } from "../../files.js";
import type { ParseFlags } from "../parse-flags.js";

/** A digest of each thing that must be the same for a run to go on from another. */
export type RunIdentity = Readonly<Record<string, string>>;

/** A file of up to 64 MiB is read whole. Of a longer one, this much is spread over its length. */
const sample = { count: 1024, bytes: 0x10000 };

export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

function digestOfFile(file: string): string {
  const descriptor = openSync(file, "r");
  try {
    const { size, mtimeMs } = fstatSync(descriptor);
    const step = Math.max((size - sample.bytes) / (sample.count - 1), sample.bytes);
    const hash = createHash("sha256").update(`${size} ${step > sample.bytes ? mtimeMs : ""}`);
    for (let at = 0; at < size; at += step)
      hash.update(readRange(descriptor, Math.round(at), Math.round(at) + sample.bytes));
    return hash.digest("hex");
  } finally {
    closeSync(descriptor);
  }
}

function digestOfFiles(files: readonly string[]): string {
  return digestOf(files.map((file) => withFile("read", file, () => digestOfFile(file))).join());
}

/** The flags that change no output may differ. */
function digestOfFlags(flags: ParseFlags): string {
  const { output, rejects } = flags;
  const settings = {
    ...flags,
    ...{ jobs: undefined, partSize: undefined, schema: undefined, config: undefined },
    ...{ output: resolve(output), rejects: rejects && resolve(rejects) },
  };
  const inOrder = (_key: string, value: unknown) =>
    typeof value === "object" && value && !Array.isArray(value)
      ? Object.entries(value)
          .filter(([, each]) => each !== undefined)
          .sort(([one], [other]) => (one < other ? -1 : 1))
      : value;
  return digestOf(JSON.stringify(settings, inOrder));
}

/** The keys are the words of a refusal. `sources` are the schemas and plug-ins. */
export function identityOf(
  files: readonly string[],
  sources: readonly string[],
  flags: ParseFlags,
): RunIdentity {
  const { version } = createRequire(import.meta.url)("dfdlc/package.json") as { version: string };
  return {
    "the version of dfdlc has": version,
    "the input has": digestOfFiles(files),
    "the schema has": digestOfFiles([...sources, ...(flags.config ? [flags.config] : [])]),
    "the flags have": digestOfFlags(flags),
  };
}

export function refuseToResume(checkpoint: string, reason: string): never {
  throw new CommandError("usage", `cannot resume: ${reason}; to start again, remove ${checkpoint}`);
}
