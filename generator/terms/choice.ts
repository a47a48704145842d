import { quote } from "../../runtime-min/core/errors.js";
import { literalText, splitList } from "../../runtime-min/text/literal.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import type { SourceText } from "../schema/source-text.js";
import { stringLiteralOf, type Properties } from "../schema/properties.js";
import { clarkName } from "../xml/element.js";
import type { TermReader } from "./reader.js";
import { howToWriteDefault, warnOfBranchKeys } from "./slips.js";
import type { BranchKeys, ChoiceTerm, ElementTerm, Term } from "./term.js";
import { isOmissible } from "./traits.js";

/**
 * White space only separates keys, so one that seems to end in a space does not. A longer run
 * between keys is the indentation of a list that spans lines.
 */
function warnOfStraySpace(source: SourceText, keyCount: number, diagnostics: Diagnostics): void {
  const { text, location } = source;
  const warn = (complaint: string) =>
    diagnostics.warn("branchKeySpace", `choiceBranchKey ${quote(text)} ${complaint}`, location);
  const keys = splitList(text).map(quote).join(", ");
  if (keyCount === 0) warn("holds no key, so the branch is never chosen");
  else if (keys !== "" && /^\s|\s$|\S\s\s\S/.test(text)) {
    warn(`loses its white space, and means ${keys}; write %SP; for a space that is part of a key`);
  }
}

export function readBranchKeys(properties: Properties): BranchKeys {
  const list = (name: string) => (properties.find(name) ? splitList(properties.text(name)) : []);
  const source = properties.find("choiceBranchKey");
  const texts = source
    ? properties.parse("choiceBranchKey", (text) => splitList(text).map(literalText))
    : [];
  const bounds = list("choiceBranchKeyRanges");
  if (bounds.length % 2 !== 0 || !bounds.every((bound) => /^[+-]?\d+$/.test(bound))) {
    properties.fail("choiceBranchKeyRanges", "must be an even number of integers");
  }
  const ranges: (readonly [bigint, bigint])[] = [];
  for (let at = 0; at < bounds.length; at += 2) {
    const [low, high] = [BigInt(bounds[at]!), BigInt(bounds[at + 1]!)];
    if (low > high) properties.fail("choiceBranchKeyRanges", `has ${low} greater than ${high}`);
    ranges.push([low, high]);
  }
  if (!source && ranges.length === 0) {
    const complaint = "is needed on every branch of a choice with a dispatch key";
    properties.fail("choiceBranchKey", `${complaint}; ${howToWriteDefault}`);
  }
  if (source) warnOfStraySpace(source, texts.length + ranges.length, properties.diagnostics);
  return { texts, ranges };
}

function checkKeys(reader: TermReader, keys: readonly BranchKeys[]): void {
  const clash = (key: unknown) =>
    reader.fail(`more than one branch has the key ${key}`, "choiceBranchKey");
  const ranges = keys.flatMap((each) => each.ranges).sort(([a], [b]) => Number(a - b));
  ranges.forEach(([low], index) => index > 0 && low <= ranges[index - 1]![1] && clash(low));
  const seen = new Set<string>();
  for (const text of keys.flatMap((each) => each.texts)) {
    const number = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
    const inRange =
      number !== undefined && ranges.some(([low, high]) => number >= low && number <= high);
    if (seen.has(text) || inRange) clash(text);
    seen.add(text);
  }
}

/** The elements that can come first in the infoset of a term. */
function firstElements(term: Term): ElementTerm[] {
  if (term.hidden) return [];
  if (term.kind === "element") return [term];
  if (term.kind === "choice") return term.children.flatMap(firstElements);
  const last = term.children.findIndex((child) => !isOmissible(child));
  return term.children.slice(0, last < 0 ? undefined : last + 1).flatMap(firstElements);
}

/** Section 15. */
export function checkChoice(reader: TermReader, choice: ChoiceTerm): void {
  const { diagnostics } = reader.context;
  if (choice.children.length === 0) reader.fail("a choice must have at least one branch");
  if (choice.dispatch) checkKeys(reader, choice.dispatch.keys);
  warnOfBranchKeys(reader, choice);
  const key = choice.dispatch?.key.source;
  if (choice.children.length > 1 && key && stringLiteralOf(key) !== undefined) {
    reader.warn(
      "ignoreDFDLProperty",
      "choiceDispatchKey is a constant, so parsing ignores every branch but one",
    );
  }
  if (choice.dispatch && choice.initiatedContent) {
    reader.fail(
      "a choice cannot have both choiceDispatchKey and initiatedContent",
      "initiatedContent",
    );
  }
  const starts = new Set<string>();
  for (const branch of choice.children) {
    for (const name of new Set(firstElements(branch).map(clarkName))) {
      if (starts.has(name)) {
        const message = `more than one branch can start with ${name}; an XML or JSON infoset selects the first`;
        reader.warn("multipleChoiceBranches", message);
      }
      starts.add(name);
    }
    if (branch.kind !== "element") continue;
    const refuse = (why: string) =>
      diagnostics.error(`a branch of a choice ${why}`, branch.location);
    if (branch.occurs.min === 0 && !branch.isArray)
      refuse(
        "must not be optional; remove minOccurs, and add an empty xs:sequence as the last branch",
      );
    if (branch.content.kind === "calculated") refuse("cannot have inputValueCalc");
    if (branch.floating) refuse("cannot be floating");
  }
}
