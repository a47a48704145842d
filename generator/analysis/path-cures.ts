import type { ComplexType, Term } from "../terms/term.js";

/**
 * The end of the message for a relative path that misses the element `name`: the way to the nearest
 * element of that name, or "". `chain` has the types around the expression, from the document inwards.
 */
export function cureForPath(
  chain: readonly { readonly type: ComplexType; readonly term: Term }[],
  name: string,
): string {
  const { term } = chain.at(-1)!;
  const outward = chain.slice(1).map(({ type }): ComplexType | undefined => type);
  if (term.kind === "element")
    outward.push(term.content.kind === "complex" ? term.content.type : undefined);
  outward.reverse();
  const wayTo = (wanted: string) => {
    const levels = outward.findIndex((type) =>
      [...(type?.members.keys() ?? [])].some((each) => each.name === wanted),
    );
    return levels < 0 ? undefined : `${"../".repeat(levels) || "./"}${wanted}`;
  };
  const way = wayTo(name);
  if (way) return `; from here, write ${way}`;
  const [, left = "", right] = /^(.+)-(\d+)$/.exec(name) ?? [];
  const operand = wayTo(left);
  return operand ? `; to subtract, write spaces, as in ${operand} - ${right}` : "";
}
