import type { DfdlError } from "../../runtime-min/core/errors.js";
import { ConfigError, OutputError } from "../api/errors.js";
import { isCopybook } from "../copybook/options.js";
import {
  type Diagnostic,
  formatDiagnostic,
  SchemaError,
  type SourceLocation,
} from "../diagnostics/diagnostics.js";
import { escapeControls } from "../diagnostics/escape-controls.js";
import { isDfdlError } from "../tdml/failures.js";
import { BadValueCount } from "./bad-values.js";
import { dataFrame, type DataWindow } from "./data-window.js";
import { CommandError, exitCodes } from "./exit-codes.js";
import { guessCause } from "./misreadings.js";
import { findSchemaFile, readSchemaLines } from "../api/schema-lines.js";

const frameWidth = 120;
const maxTagLines = 4;

export function printError(text: string): void {
  process.stderr.write(`${escapeControls(text)}\n`);
}

/** The source line and a caret. There is none for a built-in schema, which has no file. */
function codeFrame({ file, line, column }: SourceLocation): string[] {
  const source = readSchemaLines(file)[line - 1];
  if (source === undefined) return [];
  const start = Math.max(0, column - frameWidth + 40);
  const show = (end: number) => escapeControls(source.slice(start, end).replaceAll("\t", "  "));
  const indent = " ".repeat(show(column - 1).length);
  return [
    `  ${line} | ${show(start + frameWidth)}`,
    `  ${" ".repeat(`${line}`.length)} | ${indent}^`,
  ];
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  printError([formatDiagnostic(diagnostic), ...codeFrame(diagnostic.location)].join("\n"));
}

/** A format that lacks a property would otherwise give one warning for each element. */
const maxAlike = 3;

/** Prints warnings, but only the first few of those that say the same. */
export function warningPrinter(): (warning: Diagnostic) => void {
  const counts = new Map<string, number>();
  return (warning) => {
    const count = (counts.get(warning.message) ?? 0) + 1;
    counts.set(warning.message, count);
    if (count <= maxAlike) printDiagnostic(warning);
    else if (count === maxAlike + 1) printError(`warning: in more places: ${warning.message}`);
  };
}

const maxRunWarnings = 10;

/** Prints the first few warnings of each kind that a run gives, since each record may have one. */
export function runWarningPrinter(
  print = printError,
): (warning: Pick<DfdlError, "kind" | "message">) => void {
  const counts = { schema: 0, data: 0 };
  const shown = new Set<string>();
  return ({ kind, message }) => {
    // A cursor may go over the same bytes again, so repeats say nothing.
    if (shown.has(message)) return;
    const subject = kind === "schema" ? "schema" : "data";
    const count = ++counts[subject];
    if (count <= maxRunWarnings) {
      shown.add(message);
      print(`warning: ${message.replace(/^(schema) error|^parse warning /, "$1")}`);
    } else if (count === maxRunWarnings + 1) {
      print(`warning: there are more warnings about the ${subject}, which are not shown`);
    }
  };
}

/** The tag, or the entry of a copybook, that starts on an error's line of the schema. */
function schemaFrame(error: DfdlError, sources: readonly string[]): string[] {
  const { schemaLine: line = 0 } = error;
  const file = findSchemaFile(error, sources);
  const lines = file ? readSchemaLines(file).slice(line - 1, line - 1 + maxTagLines) : [];
  const end = sources.some(isCopybook) ? /\.(?:\s|$)/ : />/;
  const tag = lines.slice(0, lines.findIndex((text) => end.test(text)) + 1 || maxTagLines);
  const margin = Math.min(...tag.map((text) => text.search(/\S|$/)));
  return tag.map((text, at) => {
    const shown = text.slice(margin, margin + frameWidth).replaceAll("\t", "  ");
    return `  ${`line ${line + at}`.padStart(8)} | ${shown}`;
  });
}

const maxShownSteps = 32;

/** A path into recursive data can be longer than a screen, so its middle is left out. */
function shortMessageOf({ message, path = "" }: DfdlError): string {
  const steps = path.split("/");
  const omitted = steps.length - 1 - maxShownSteps;
  if (omitted <= maxShownSteps) return message;
  steps.splice(1 + maxShownSteps / 2, omitted, `… ${omitted} more …`);
  return message.replace(path, () => steps.join("/"));
}

/** What the exit code of the last error in data does not tell. */
export const lastDataError = { isLeftOver: false };

/** Prints an error in data, with its place in the schema and its bytes, and returns the exit code. */
export function reportDataError(
  error: DfdlError,
  sources: readonly string[] = [],
  data?: DataWindow,
): number {
  const { byteOffset } = error;
  lastDataError.isLeftOver = error.leftOver;
  const frame = data && byteOffset !== undefined ? dataFrame(data, byteOffset) : [];
  const cause = data && error.kind === "parse" && guessCause(data, error);
  const notes = cause ? [`note: ${cause}`] : [];
  printError(
    [shortMessageOf(error), ...schemaFrame(error, sources), ...frame, ...notes].join("\n"),
  );
  return exitCodes[error.kind];
}

export function printWarning(text: string): void {
  printError(`warning: ${text}`);
}

export function reportValidationErrors(errors: readonly DfdlError[]): number {
  const badValues = new BadValueCount();
  for (const error of errors) if (badValues.admits(error)) printError(error.message);
  badValues.summarise(printError);
  return errors.length > 0 ? exitCodes.validation : 0;
}

/** Prints whatever ended a command, and returns the exit code. */
export function reportError(error: unknown): number {
  if (error instanceof SchemaError) {
    for (const diagnostic of error.diagnostics) {
      if (diagnostic.severity !== "warning") printDiagnostic(diagnostic);
    }
    return exitCodes[error.kind];
  }
  if (isDfdlError(error)) return reportDataError(error);
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ConfigError) return reportError(new CommandError("usage", message));
  const isAboutFile =
    error instanceof OutputError || (error instanceof Error && "syscall" in error);
  if (error instanceof CommandError || isAboutFile) {
    printError(`error: ${message}`);
    return exitCodes[error instanceof CommandError ? error.kind : "file"];
  }
  printError(`internal error: ${message}`);
  if (process.env.DFDLC_DEBUG && error instanceof Error) printError(error.stack ?? "");
  else printError("This is a defect in dfdlc. Set DFDLC_DEBUG=1 for a trace to report with it.");
  return exitCodes.internal;
}
