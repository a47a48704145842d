// Translates three dialects of regular expression to ECMAScript. Bad syntax is a "schema" Fault,
// and what ECMAScript cannot express is an "unsupported" one.
import { Fault, quote } from "../../runtime-min/core/errors.js";
import type { AutomatonTables } from "../../runtime-min/parse/automaton.js";
import { canTakeExponentialTime, dependsOnEmptyTurn } from "./regex-ambiguity.js";
import { automatonOf } from "./regex-automaton.js";
import { readJavaRegex } from "./regex-java.js";
import { toRegExp } from "./regex-print.js";
import { guardReferences } from "./regex-references.js";
import { touchesEndOf } from "./regex-touches-end.js";
import { readXsdRegex } from "./regex-xsd.js";

/** Both expressions are sticky, and are to be run at index 0 of a window of the data. */
export interface DataPattern {
  readonly regex: RegExp;
  /** Matches whenever more text after the window could change the result of `regex`. */
  readonly touchesEnd: RegExp;
  /** Does the work of both, if the pattern is simple enough to have one. */
  readonly automaton: AutomatonTables | undefined;
  readonly warnings: { id: string; message: string }[];
}

export interface DataPatternUse {
  /** As in Daffodil, a dot matches line ends in a testPattern but not in a lengthPattern. */
  readonly property?: "lengthPattern" | "testPattern";
  /** The name of the data's encoding, if it is known. */
  readonly encoding?: string | undefined;
}

/** The pattern of fn:replace, as a global expression whose groups keep their numbers. */
export function translateXPathPattern(pattern: string, flags = ""): RegExp {
  if (!/^[smix]*$/.test(flags)) {
    throw new Fault(`${quote(flags)} holds a flag other than s, m, i and x`, "schema");
  }
  return toRegExp(readXsdRegex(pattern, flags), flags.includes("i") ? "gi" : "g", true);
}

/** A DFDL regular expression (section 19). As in Daffodil, \d, \s, \w and cases are ASCII's. */
export function translateDataPattern(javaPattern: string, use: DataPatternUse = {}): DataPattern {
  const isTest = use.property === "testPattern";
  const { tree, usesWordClass, usesJavaFlag, flags, inexact } = readJavaRegex(
    javaPattern,
    isTest ? "s" : "",
  );
  const guarded = guardReferences(tree, inexact);
  const regex = toRegExp(guarded, `y${flags}`);

  const warnings: DataPattern["warnings"] = [];
  const warn = (id: string, complaint: string) =>
    warnings.push({ id, message: `the pattern ${quote(javaPattern)} ${complaint}` });
  if (isTest && regex.test("")) {
    warn("regexPatternZeroLength", "can match with zero length");
  }
  if (usesWordClass && /^UTF/i.test(use.encoding ?? "")) {
    warn("patternEncodingSlashW", `uses \\w, whose meaning in ${use.encoding} is not portable`);
  }
  if (usesJavaFlag) {
    warn("nonPortablePattern", "uses the flag d, u or U, which the DFDL standard does not allow");
  }
  for (const part of inexact) warn("inexactPattern", `may not match as in Java: it has ${part}`);
  if (dependsOnEmptyTurn(tree)) {
    warn("emptyRepetition", "repeats a part that prefers to be empty, so Java may match less");
  }
  if (canTakeExponentialTime(tree)) {
    warn(
      "exponentialPattern",
      "can take exponential time, since a repetition matches the same text in more than one " +
        "way; make its parts distinct, or use a possessive quantifier",
    );
  }
  const touchesEnd = toRegExp(touchesEndOf(guarded), `y${flags}`);
  return { regex, touchesEnd, automaton: automatonOf(guarded), warnings };
}
