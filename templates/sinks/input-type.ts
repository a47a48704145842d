import { surplusKey } from "../../runtime-min/infoset/terms.js";
import type { ComplexType } from "../../generator/terms/term.js";
import { canOverflow, leftOutAs } from "../../generator/terms/traits.js";
import { code, Declaration, joined, propertyKey, runtimeType } from "../code/code.js";
import type { Program } from "../context/program.js";

function keysOf({ members, choices }: ComplexType): string[] {
  const own = [...members].flatMap(([element, { key }]) =>
    canOverflow(element) ? [key, surplusKey(key)] : [key],
  );
  const leftOut = [...choices.keys()].flatMap(({ children }) =>
    children.flatMap((branch) => leftOutAs(branch)?.keys ?? []),
  );
  return [...own, ...leftOut, ...[...choices.values()].map(({ key }) => key)];
}

/** A node that an unparser is given. It names the keys, for `noPropertyAccessFromIndexSignature`. */
export function inputTypeOf(program: Program): Declaration {
  const build = (self: Declaration) => {
    const keys = new Set([...program.plan.instances].flatMap(({ type }) => keysOf(type)));
    const members = [...keys].sort().map((key) => code`${propertyKey(key)}?: unknown;\n`);
    const named = code`Readonly<{\n${joined(members, "")}}>`;
    return code`type ${self} = ${runtimeType("InputNode")} & ${named};`;
  };
  return program.once(
    inputTypeOf,
    () => new Declaration({ file: "unparse", hint: "Given", kind: "type" }, build),
  );
}
