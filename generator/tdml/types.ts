import type { ErrorKind } from "../../runtime-min/core/errors.js";

/** How cases are run. It is plain data, since it is sent to worker threads. */
export interface TestOptions {
  readonly paths?: readonly string[] | undefined;
  readonly plugins?: readonly string[] | undefined;
  readonly extraEncodings?: readonly string[] | undefined;
  /** These two take precedence over a case's configuration. */
  readonly tunables?: Readonly<Record<string, string>> | undefined;
  readonly variables?: Readonly<Record<string, string>> | undefined;
  readonly fastPaths?: boolean | undefined;
  /** Validate the cases for which neither they nor their suite say whether to. */
  readonly validate?: boolean | undefined;
  /** Parse through a cursor instead of `parse`. */
  readonly viaCursor?: boolean | undefined;
  /** Feed that cursor so many bytes at a time. */
  readonly chunkBytes?: number | "random" | undefined;
  /** Allow no leniency for namespaces, carriage returns, a partial last byte or round trips. */
  readonly strict?: boolean | undefined;
  /** Take the namespaces of expected infosets to the letter. */
  readonly strictNamespaces?: boolean | undefined;
  /** Look for each expected text in the messages, as suits cases that were written for dfdlc. */
  readonly strictMessages?: boolean | undefined;
}

export interface CaseDiagnostic {
  readonly kind: ErrorKind | "warning" | "difference";
  readonly message: string;
}

export interface CaseResult {
  /** As it was given. */
  readonly file: string;
  /** Empty where the file as a whole could not be read. */
  readonly name: string;
  readonly ok: boolean;
  /** The essence is on the first line. */
  readonly message: string;
  /** What arose of the errors, warnings and validation errors that the case expects, if any. */
  readonly diagnostics?: readonly CaseDiagnostic[];
  /** The case was not run, at its own request. It neither passed nor failed. */
  readonly skipped?: true;
}

/** Ends a case. It is never taken for an error that the case expects. */
export class CaseFailure extends Error {}
