import type { ErrorKind } from "../../runtime-min/core/errors.js";

export const exitCodes = {
  failure: 1,
  usage: 2,
  file: 3,
  schema: 4,
  unsupported: 5,
  parse: 6,
  unparse: 7,
  validation: 8,
  limit: 9,
  rejects: 10,
  internal: 70,
} as const satisfies Record<
  ErrorKind | "failure" | "usage" | "file" | "rejects" | "internal",
  number
>;

const meanings: Record<keyof typeof exitCodes, string> = {
  failure: "a test case or a timed file failed, or --check found stale output",
  usage: "the command line is wrong",
  file: "a file cannot be read or written",
  schema: "schema definition error",
  unsupported: "the schema uses a feature that dfdlc lacks",
  parse: "parse error, or data left over",
  unparse: "unparse error, or a malformed infoset",
  validation: "validation error (the output is written all the same)",
  limit: "a limit on work or size was reached",
  rejects: "--rejects has bad records (the output has all the others)",
  internal: "a defect in dfdlc",
};

export const exitCodesHelp = [
  "Exit codes:",
  "   0  success",
  ...(Object.keys(exitCodes) as (keyof typeof exitCodes)[]).map(
    (name) => `  ${String(exitCodes[name]).padStart(2)}  ${meanings[name]}`,
  ),
].join("\n");

/** A failure of the command itself, rather than of a schema or of data. */
export class CommandError extends Error {
  readonly kind: "usage" | "file";

  constructor(kind: "usage" | "file", message: string) {
    super(message);
    this.kind = kind;
  }
}
