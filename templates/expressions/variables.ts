import { represent } from "../../generator/expressions/type-expression.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import { dfdlNamespace } from "../../generator/schema/namespaces.js";
import { valueType } from "../../generator/schema/value-type.js";
import type { Assignment } from "../../generator/terms/term.js";
import { code, Declaration, joined, Local, rt, runtimeType, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import { Writer } from "../code/writer.js";
import type { Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import { typedOf } from "./context.js";
import { evaluate } from "./expressions.js";
import { printOperation, variableIndex } from "./operations.js";

/* Section 7.7. */

export function inForce(place: Place, assignments: readonly Assignment[]): Assignment[] {
  return assignments.filter(({ directions }) => directions.includes(place.direction));
}

export function valueOf(place: Place, { variable, value }: Assignment): Operand {
  return evaluate(
    place,
    value!,
    variable.name,
    typedOf(place, value!, valueType(variable.primitive)),
  );
}

/** An undefined `value` leaves the variable pending. */
export function assignVariable(place: Place, variable: VariableDeclaration, value: Operand): void {
  const operands = joined([
    place.state,
    variableIndex(place.program, variable),
    variable.name,
    value,
  ]);
  place.guarded(() => place.out.line(code`${rt.setVariable}(${operands});`));
}

/** For a variable that a term would have set, had it been unparsed in this pass. */
export function leavePending({ out, state, program }: Place, variable: VariableDeclaration): void {
  out.line(code`${rt.newVariable}(${state}, ${variableIndex(program, variable)}, undefined);`);
}

export function setVariables(place: Place, assignments: readonly Assignment[]): void {
  for (const each of inForce(place, assignments))
    assignVariable(place, each.variable, valueOf(place, each));
}

function externalsOf(program: Program, variables: readonly VariableDeclaration[]): Declaration {
  const rows = variables.map(({ namespace, name, primitive }) => {
    const text = new Local("text");
    const convert =
      primitive === "string"
        ? undefined
        : code`(${text}) => ${rt.fromLexical}(${primitive}, ${text})`;
    return code`[${joined([namespace, name, convert])}],\n`;
  });
  const type = code`readonly ${runtimeType("ExternalVariable")}[]`;
  return program.constant("externalVariables", code`[\n${joined(rows, "")}]`, type);
}

/** The function that gives each variable its first instance. */
export function variableStarterOf(program: Program): Operand {
  const { variables, document } = program.plan;
  const externals = document.variables.filter(({ external }) => external);
  if (variables.size === 0 && externals.every(({ namespace }) => namespace === dfdlNamespace)) {
    return rt.startNoVariables;
  }
  const build = (self: Declaration) => {
    const [scope, given, out] = [new Local("scope"), new Local("given"), new Writer()];
    const body = out.capture(() => {
      const bound = out.result(
        "external",
        code`${rt.bindExternals}(${externalsOf(program, externals)}, ${given})`,
      );
      [...variables].forEach(([variable, typed], index) => {
        const preset = program.options.variables.get(variable);
        const held = typed && represent(typed, valueType(variable.primitive));
        const fallback =
          preset === undefined
            ? held && printOperation(program, scope, held, () => 1)
            : literal(preset);
        const sources = [
          variable.external ? code`${bound}[${externals.indexOf(variable)}]` : undefined,
          fallback,
        ];
        const value = sources.some((each) => each !== undefined)
          ? joined(sources, " ?? ")
          : undefined;
        out.line(code`${rt.defineVariable}(${joined([scope, index, value])});`);
      });
    });
    const first =
      variables.size > 0 ? code`, ${scope}: ${runtimeType("VariableScope")}` : undefined;
    return code`function ${self}(${given}: object | undefined${first}): void {\n${body}}`;
  };
  const define = program.once(
    variableStarterOf,
    () => new Declaration({ file: "formats", hint: "defineVariables", kind: "function" }, build),
  );
  return program.built("startVariables", code`${rt.variableStarter}(${define})`);
}
