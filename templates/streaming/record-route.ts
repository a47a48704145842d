import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Declaration } from "../code/code.js";
import { descriptionOf, validatorOf } from "../sinks/description.js";
import type { Program } from "../context/program.js";

/* The way from the document down to the element whose occurrences are records. */

/** Each type on the way, with the element in it that leads on. */
export function ownersOfRecords({ analysis, options }: Program): Map<ComplexType, ElementTerm> {
  const owners = new Map<ComplexType, ElementTerm>();
  let owner = analysis.document.type;
  for (const element of [analysis.document.root, ...options.records]) {
    owners.set(owner, element);
    if (element.content.kind === "complex") owner = element.content.type;
  }
  return owners;
}

/** Whether the records all lie in one array, since nothing above them repeats. */
export function hasOneRecordArray({ options }: Program): boolean {
  return options.records.filter(({ isArray }) => isArray).length === 1;
}

export function recordKeysOf(program: Program): Code {
  const keys = [...ownersOfRecords(program)].map(([owner, next]) => owner.members.get(next)!.key);
  return code`[${joined(keys.slice(1))}]`;
}

export function recordValidatorOf(program: Program): Declaration | undefined {
  if (program.options.records.length === 0 || !validatorOf(program)) return undefined;
  const call = code`${rt.recordValidator}(${descriptionOf(program)}, ${recordKeysOf(program)})`;
  return program.built("recordChecks", code`${call}`);
}
