import type { ChoiceTerm, ElementTerm, Length, Term } from "../../generator/terms/term.js";
import { elementsOf, isPassedOver } from "../../generator/terms/traits.js";
import type { Place } from "../context/place.js";

/* What code says of the schema: in the comment on a field, and where a choice fails. */

const maxListed = 8;

function listed(items: readonly string[]): string {
  return [...items.slice(0, maxListed), ...(items.length > maxListed ? ["…"] : [])].join(", ");
}

function nameOf(branch: Term): string {
  return branch.name ?? elementsOf(branch)[0]?.name ?? "none";
}

export function describeBranches({ children }: ChoiceTerm): string {
  return `one of the branches of the choice (${listed(children.map(nameOf))})`;
}

export function describeBranchKeys({ dispatch }: ChoiceTerm): string {
  const keys = dispatch!.keys.flatMap(({ texts, ranges }) => [
    ...texts.map((text) => JSON.stringify(text)),
    ...ranges.map(([low, high]) => `${low} to ${high}`),
  ]);
  return `a choiceDispatchKey that one of the branches has (${listed(keys)})`;
}

function describeLength(length: Length): string | undefined {
  if (length.kind === "varint") return `${length.form} varint`;
  if (length.kind !== "fixed") return undefined;
  const [count, unit] =
    length.unitInBits === 0
      ? [length.count, "character"]
      : (length.count * length.unitInBits) % 8 === 0
        ? [(length.count * length.unitInBits) / 8, "byte"]
        : [length.count * length.unitInBits, "bit"];
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

function describeOccurs({ occurs: { kind, min, max }, isArray }: ElementTerm): string | undefined {
  if (kind === "once") return undefined;
  if (!isArray) return "optional";
  return min === max
    ? `${max} times`
    : max === Infinity
      ? `${min} or more`
      : `${min} to ${max} times`;
}

/** Starts the code for all the occurrences of an element. */
export function introduce({ out }: Place, element: ElementTerm): void {
  const { name, content, hidden, location } = element;
  const traits = [
    isPassedOver(element) ? "passed over" : hidden ? "hidden" : undefined,
    content.kind === "calculated" ? "calculated" : undefined,
    content.kind === "complex" || isPassedOver(element) ? undefined : content.type.primitive,
    "length" in content ? describeLength(content.length) : undefined,
    describeOccurs(element),
  ].filter((each) => each !== undefined);
  out.locate(location, name);
  out.comment(traits.length > 0 ? `${name}: ${traits.join(", ")}` : name);
}
