import type { TypedExpression } from "../../generator/analysis/paths.js";
import { subexpressionsOf, waysOf, type QueryNode } from "../../generator/analysis/needs.js";
import { constantValue, isPure } from "../../generator/expressions/constants.js";
import { code, Declaration, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { heldType } from "../code/literals.js";
import { queryCanFail } from "./queries.js";

/* A string that an expression builds from one small integer, such as a padded month, is kept. */

const maxInput = 255n;

function isSmallValue(node: TypedExpression): node is QueryNode {
  if (node.kind !== "query" || node.query.kind !== "value" || queryCanFail(node)) return false;
  const { min = -1n, max = maxInput + 1n } = node.type;
  return heldType(node.type) === "number" && min >= 0n && max <= maxInput;
}

function isSameElement(left: QueryNode, right: QueryNode): boolean {
  const [first, second] = [left, right].map(({ path }) => waysOf(path)[0]!.steps);
  return (
    left.path.text === right.path.text &&
    first!.length === second!.length &&
    first!.every(({ elements }, at) => elements[0] === second![at]!.elements[0])
  );
}

function findSoleInput(typed: TypedExpression): QueryNode | undefined {
  const nodes = subexpressionsOf(typed);
  const builds = nodes.some(
    ({ kind, type }) => (kind === "binary" || kind === "call") && type.primitive === "string",
  );
  const inputs = nodes.filter((node) => !isPure(node));
  if (!builds || !inputs.every(isSmallValue)) return undefined;
  return inputs.every((each) => isSameElement(each, inputs[0]!)) ? inputs[0] : undefined;
}

const soleInputs = new WeakMap<TypedExpression, QueryNode | undefined>();

function soleInputOf({ program, unparses }: Place, typed: TypedExpression): QueryNode | undefined {
  if (unparses || !program.analysis.fastPaths || typed.type.primitive !== "string")
    return undefined;
  if (!soleInputs.has(typed)) soleInputs.set(typed, findSoleInput(typed));
  return soleInputs.get(typed);
}

/** The length of every string that such an expression can give, if they all have one. */
export function tabulatedLength(place: Place, typed: TypedExpression): number | undefined {
  const input = soleInputOf(place, typed);
  if (!input) return undefined;
  const { program } = place;
  const lengths = program.once(`lengths ${program.idOf(typed)}`, () => {
    const found = new Set<number>();
    for (let value = Number(input.type.min); value <= input.type.max!; value++)
      found.add(String(constantValue(typed, value)).length);
    return [...found];
  });
  return lengths.length === 1 ? lengths[0] : undefined;
}

/** Undefined unless it pays. `print` takes an expression as it stands. */
export function printTabulated(
  place: Place,
  typed: TypedExpression,
  print: (typed: TypedExpression) => Operand,
): Code | undefined {
  const { program } = place;
  const input = soleInputOf(place, typed);
  if (!input) return undefined;
  const empty = code`/* @__PURE__ */ new Array<string | undefined>(${Number(input.type.max) + 1})`;
  const table = program.once(
    `texts ${program.idOf(typed)}`,
    () =>
      new Declaration(
        { file: "formats", hint: "texts", kind: "constant" },
        (self) => code`const ${self} = ${empty};`,
      ),
  );
  return code`(${table}[${print(input)}] ??= ${print(typed)})`;
}
