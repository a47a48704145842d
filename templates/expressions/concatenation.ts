import type { TypedExpression } from "../../generator/analysis/paths.js";
import { code, Declaration, joined, Local, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { tabulatedLength } from "./tabulated.js";

/*
 * Adding strings makes a new one at each step, and from 13 characters on a rope that its first
 * reader must copy. Pieces of known lengths, as those of a date are, make one string in one call.
 */

const minParts = 4;
const maxLength = 48;

function isSum(typed: TypedExpression): typed is TypedExpression & { readonly kind: "binary" } {
  return typed.kind === "binary" && typed.type.primitive === "string";
}

/** The code units of a string expression, if every value has as many. */
export function lengthOf(place: Place, typed: TypedExpression): number | undefined {
  if (typed.kind === "literal")
    return typeof typed.value === "string" ? typed.value.length : undefined;
  if (typed.kind === "variable") return place.locals?.get(typed.variable)?.length;
  const tabulated = tabulatedLength(place, typed);
  if (tabulated !== undefined) return tabulated;
  if (typed.kind !== "if" && !isSum(typed)) return undefined;
  const [first, second] =
    typed.kind === "if" ? [typed.then, typed.else] : [typed.left, typed.right];
  const [length, other] = [lengthOf(place, first), lengthOf(place, second)];
  if (length === undefined || other === undefined) return undefined;
  return typed.kind === "binary" ? length + other : length === other ? length : undefined;
}

function partsOf(place: Place, typed: TypedExpression): TypedExpression[] {
  return isSum(typed) && tabulatedLength(place, typed) === undefined
    ? [...partsOf(place, typed.left), ...partsOf(place, typed.right)]
    : [typed];
}

/** A function that joins literal pieces and, for each length, an argument. */
function joiner({ program }: Place, pieces: readonly (string | number)[]): Declaration {
  const build = (self: Declaration) => {
    const parameters: Code[] = [];
    const units = pieces.flatMap((piece): Operand[] => {
      if (typeof piece === "string") return piece.split("").map((unit) => unit.charCodeAt(0));
      const part = new Local("part");
      parameters.push(code`${part}: string`);
      return Array.from({ length: piece }, (_, at) => code`${part}.charCodeAt(${at})`);
    });
    return code`function ${self}(${joined(parameters)}): string {\nreturn String.fromCharCode(${joined(units)});\n}`;
  };
  return program.once(
    `joiner ${JSON.stringify(pieces)}`,
    () => new Declaration({ file: "formats", hint: "joinParts", kind: "function" }, build),
  );
}

/** Undefined unless it pays. */
export function printConcatenation(
  place: Place,
  typed: TypedExpression,
  print: (typed: TypedExpression) => Operand,
): Code | undefined {
  if (!place.program.analysis.fastPaths || !isSum(typed)) return undefined;
  const parts = partsOf(place, typed);
  if (parts.length < minParts || (lengthOf(place, typed) ?? Infinity) > maxLength) return undefined;
  const pieces = parts.map((part) =>
    part.kind === "literal" ? String(part.value) : lengthOf(place, part)!,
  );
  if (pieces.includes(0)) return undefined;
  const operands = parts.filter(({ kind }) => kind !== "literal").map(print);
  return code`${joiner(place, pieces)}(${joined(operands)})`;
}
