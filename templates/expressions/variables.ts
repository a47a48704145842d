import { represent } from "../../generator/expressions/type-expression.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import { dfdlNamespace } from "../../generator/schema/namespaces.js";
import { valueType } from "../../generator/schema/value-type.js";
import type { Assignment } from "../../generator/terms/term.js";
import { code, Declaration, joined, Local, rt, runtimeType, type Operand } from "../code/code.js";
import { lengthOf } from "./concatenation.js";
import { evaluate, printOperation, typedOf, variableIndex } from "./expressions.js";
import type { Place } from "../context/frame.js";
import { literal } from "../code/literals.js";
import type { Program } from "../context/program.js";
import { followedBy } from "../structure/sequel.js";
import { Writer } from "../code/writer.js";

/* Section 7.7. */

function inForce(place: Place, assignments: readonly Assignment[]): Assignment[] {
  return assignments.filter(({ directions }) => directions.includes(place.target.direction));
}

function valueOf(place: Place, { variable, value }: Assignment): Operand {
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

/** Carries what `body` sets the variables to into the next pass, where it may be read earlier. */
export function awaiting(
  place: Place,
  variables: readonly VariableDeclaration[],
  body: () => void,
): void {
  const { out, state, frame, program, target } = place;
  const kept = variables
    .filter((each) => place.unparses && program.analysis.awaited.has(each))
    .map((variable) => {
      const index = variableIndex(program, variable);
      const name = `${variable.name}$variable${program.idOf(place.term)}`;
      const field = target.layouts.sideField(frame.holderOf().side, frame.type, {
        name,
        type: runtimeType("Value"),
        isList: false,
      });
      out.line(code`${rt.awaitVariable}(${state}, ${index}, ${field});`);
      return code`${field} = ${state}.variables[${index}]!.value;`;
    });
  body();
  for (const statement of kept) out.line(statement);
}

/** dfdl:newVariableInstance. After a failure, the point of uncertainty puts the old ones back. */
export function withNewVariables(
  outside: Place,
  assignments: readonly Assignment[],
  body: (inside: Place) => void,
): void {
  const { out, state, program } = outside;
  const active = inForce(outside, assignments);
  const shared = active.filter(({ variable }) => !program.analysis.local.has(variable));
  const outer = shared.length > 0 && out.constant("outerVariables", code`${state}.variables`);
  const first = shared.find(({ value }) => value);
  let place = outside;
  for (const each of active) {
    const { variable } = each;
    const index = variableIndex(program, variable);
    const value = each.value && valueOf(place, each);
    if (value === undefined) out.line(code`${rt.renewVariable}(${state}, ${index});`);
    else if (shared.includes(each)) {
      const create = each === first ? rt.newVariable : rt.nextVariable;
      out.line(code`${create}(${state}, ${index}, ${value});`);
    } else {
      const length = lengthOf(place, typedOf(place, each.value!));
      place = place.with({ locals: new Map(place.locals).set(variable, { value, length }) });
    }
  }
  const variables = shared.map(({ variable }) => variable);
  const restore = () => {
    if (!outer) return;
    const indexes = variables.map((each) => variableIndex(program, each)).sort((a, b) => a - b);
    const renewed = program.constant("renewed", literal(indexes));
    out.line(code`${rt.restoreVariables}(${state}, ${outer}, ${renewed});`);
  };
  awaiting(place, variables, () => body(followedBy(place, restore)));
  restore();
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
export function variableDefinitions(program: Program): Operand {
  const { variables, document } = program.analysis;
  const externals = document.variables.filter(({ external }) => external);
  if (variables.size === 0 && externals.every(({ namespace }) => namespace === dfdlNamespace)) {
    return rt.defineNoVariables;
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
  return program.once(
    variableDefinitions,
    () => new Declaration({ file: "formats", hint: "defineVariables", kind: "function" }, build),
  );
}
