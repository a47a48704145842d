import type { DfdlError } from "../../runtime-min/core/errors.js";
import { attribute, childElements, textOf, type XmlElement } from "../xml/element.js";
import { isTrue } from "./suite.js";
import { CaseFailure } from "./types.js";

/** The wording of messages is each processor's own. Only the class that one names is compared. */
const classPatterns = {
  "schema definition error": /\bschema def/i,
  "parse error": /\bparse error/i,
  "unparse error": /\bunparse error/i,
  "left-over data": /\bleft.?over\b/i,
  "validation error": /\bvalidation error/i,
  "difference in the output": /\btdml error|\boutput data length|\bdata differs/i,
};

export type ErrorClass = keyof typeof classPatterns;

/** Unparsing succeeded, but did not give the case's document. */
export interface OutputDifference {
  readonly kind: "difference";
  readonly message: string;
}

function messagesOf(list: XmlElement): string[] {
  return childElements(list).map((child) => textOf(child).trim());
}

function summarize(list: XmlElement): string {
  return messagesOf(list).join(" | ").replace(/\s+/g, " ").slice(0, 200);
}

/** With match="none", a list tells what the messages must not say, which names no class. */
export function namedClasses(errors: XmlElement): ErrorClass[] {
  const messages = attribute(errors, "match") === "none" ? [] : messagesOf(errors);
  return (Object.keys(classPatterns) as ErrorClass[]).filter((name) =>
    messages.some((message) => classPatterns[name].test(message)),
  );
}

function classOf(error: DfdlError | OutputDifference): string {
  if (error.kind === "difference") return "difference in the output";
  const { kind, leftOver } = error;
  if (leftOver) return "left-over data";
  return kind === "schema" ? "schema definition error" : `${kind} error`;
}

/** Fails unless `error` is one that the case's list of errors allows. */
export function checkExpectedError(
  errors: XmlElement,
  error: DfdlError | OutputDifference | undefined,
): asserts error {
  const classes: string[] = namedClasses(errors);
  const wanted = `expected ${classes.join(" or ") || "an error"}`;
  if (!error) throw new CaseFailure(`${wanted}, but there was none: ${summarize(errors)}`);
  if (error.kind !== "unsupported" && (classes.length === 0 || classes.includes(classOf(error)))) {
    return;
  }
  throw new CaseFailure(`${wanted}, found ${error.message}\nexpected: ${summarize(errors)}`);
}

/** Fails unless each text of the list that names no class is in one of the messages. */
export function checkWording(list: XmlElement | undefined, messages: readonly string[]): void {
  const said = messages.join("\n");
  for (const text of list ? messagesOf(list) : []) {
    if (Object.values(classPatterns).some((pattern) => pattern.test(text))) continue;
    if (said.toLowerCase().includes(text.toLowerCase())) continue;
    throw new CaseFailure(`expected a message with "${text}", found ${said}`);
  }
}

/** Checks warnings or validation errors. Without a list, any may arise unless the case objects. */
export function checkNotices(
  what: string,
  list: XmlElement | undefined,
  ignoresUnexpected: string | undefined,
  arisen: readonly string[],
): void {
  const [first] = arisen;
  if (list && childElements(list).length > 0) {
    if (first !== undefined) return;
    throw new CaseFailure(`expected a ${what}, but there was none: ${summarize(list)}`);
  }
  if (first !== undefined && (list || !isTrue(ignoresUnexpected ?? "true"))) {
    throw new CaseFailure(`unexpected ${what}: ${arisen.slice(0, 5).join("\n")}`);
  }
}
