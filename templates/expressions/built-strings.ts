import type { TypedExpression } from "../../generator/analysis/paths.js";
import type { Concatenation } from "../../generator/analysis/plan/built-strings.js";
import { code, Declaration, joined, Local, type Code, type Operand } from "../code/code.js";
import { lastNameIn } from "../code/names.js";
import { nameOfTerm, type Place } from "../context/place.js";

/* Strings from a table, and from one call. See plan/built-strings.ts in the generator. */

type Print = (typed: TypedExpression) => Operand;

/** `print` takes an expression as it stands. */
export function printTabulated(
  place: Place,
  typed: TypedExpression,
  print: Print,
): Code | undefined {
  const { program } = place;
  const index = place.plan.fast.tableIndex(typed, place.direction);
  if (!index) return undefined;
  const table = program.once(`texts ${program.idOf(typed)}`, () => {
    const empty = code`/* @__PURE__ */ new Array<string | undefined>(${Number(index.type.max) + 1})`;
    const hint = `${lastNameIn(index.path.text)} texts`;
    const owners = [nameOfTerm(place.frame, place.term), place.plan.useOf(place.frame.instance)];
    const otherHints = () => owners.map((owner) => `${owner} ${hint}`);
    return new Declaration(
      { file: "formats", hint, otherHints, kind: "constant" },
      (self) => code`const ${self} = ${empty};`,
    );
  });
  return code`(${table}[${print(index)}] ??= ${print(typed)})`;
}

/** A function that joins literal pieces and, for each length, an argument. */
function joiner({ program, frame, term }: Place, pieces: Concatenation["pieces"]): Declaration {
  const build = (self: Declaration) => {
    const parameters: Code[] = [];
    const units = pieces.flatMap((piece): Operand[] => {
      if (typeof piece === "string") return piece.split("").map((unit) => unit.charCodeAt(0));
      const part = new Local(`part${parameters.length + 1}`);
      parameters.push(code`${part}: string`);
      return Array.from({ length: piece }, (_, at) => code`${part}.charCodeAt(${at})`);
    });
    return code`function ${self}(${joined(parameters)}): string {\nreturn String.fromCharCode(${joined(units)});\n}`;
  };
  const hint = `join ${nameOfTerm(frame, term)}`;
  return program.once(
    `joiner ${JSON.stringify(pieces)}`,
    () => new Declaration({ file: "formats", hint, kind: "function" }, build),
  );
}

export function printConcatenation(
  place: Place,
  typed: TypedExpression,
  print: Print,
): Code | undefined {
  const plan = place.plan.fast.concatenation(typed, place.direction);
  return plan && code`${joiner(place, plan.pieces)}(${joined(plan.operands.map(print))})`;
}
