import type { VariableDeclaration } from "../../generator/schema/components.js";
import { valueType, type ValueType } from "../../generator/schema/value-type.js";
import type { ChoiceTerm, ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { canOverflow, elementsOf } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import {
  code,
  Declaration,
  joined,
  propertyKey,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import { docComment } from "../code/comments.js";
import { isSupplied, isUnboundedByFormat } from "./description.js";
import { heldType } from "../code/literals.js";
import type { Program } from "../context/program.js";

/* The infoset as a user's compiler sees it. docs/api.md gives the mapping. */

export interface PublicTypes {
  readonly root: Declaration;
  readonly rootInput: Declaration;
  /** What `cursor` and `stream` yield. */
  readonly record: Declaration;
  readonly recordInput: Declaration;
  readonly variables: Declaration;
}

/** What parsing gives, or what unparsing takes. */
type Side = "output" | "input";

/** An object type: its properties, and a union for each choice. */
interface Shape {
  readonly properties: Code[];
  readonly unions: Code[];
  /** How many members TypeScript makes when it multiplies the unions out. */
  width: number;
}

/** TypeScript slows down on wider products of unions, and refuses those past 100,000. */
const maxWidth = 1000;

const aliases: Partial<Record<Primitive, readonly [hint: string, example: string]>> = {
  decimal: ["DecimalString", "-12.5"],
  date: ["DateString", "2024-02-29"],
  time: ["TimeString", "13:05:00"],
  dateTime: ["DateTimeString", "2024-02-29T13:05:00"],
};

function declareType(
  hint: string,
  comment: string | undefined,
  build: (self: Declaration) => Code,
): Declaration {
  return new Declaration({ file: "types", hint, kind: "type", isPublic: true, comment }, build);
}

function declareAlias(hint: string, comment: string, type: () => Operand): Declaration {
  return declareType(hint, comment, (self) => code`type ${self} = ${type()};`);
}

function printShape({ properties, unions }: Shape): Code {
  const object = code`{\n${joined(properties, "")}}`;
  if (unions.length === 0) return properties.length > 0 ? object : code`Record<string, never>`;
  if (unions.length === 1 && properties.length === 0) return unions[0]!;
  const parts = unions.map((union) => code`(${union})`);
  return joined(properties.length > 0 ? [object, ...parts] : parts, " & ");
}

class InfosetTypes {
  readonly #program: Program;

  constructor(program: Program) {
    this.#program = program;
  }

  simple(type: ValueType): Operand {
    const alias = aliases[type.primitive];
    if (!alias) return verbatim(heldType(type));
    const comment = `An xs:${type.primitive} as exact, canonical text, such as "${alias[1]}".`;
    return this.#program.once(alias, () => declareAlias(alias[0], comment, () => code`string`));
  }

  /** The alternatives for one occurrence. */
  occurrence({ content, nillable }: ElementTerm, side: Side): Operand[] {
    const nil = nillable ? [code`null`] : [];
    if (content.kind === "complex") return [this.#complex(content.type, side), ...nil];
    const held = heldType(content.type);
    if (content.kind === "enumeration" && held === "string") {
      return [...new Set(content.items.map(({ value }) => value)), ...nil];
    }
    const narrower = side === "input" && held === "bigint" ? [code`number`] : [];
    return [this.simple(content.type), ...narrower, ...nil];
  }

  /** Whether unparsing takes more than parsing gives. */
  #hasInput(type: ComplexType): boolean {
    const differs = (element: ElementTerm) => {
      const { content, hidden, occurs } = element;
      if (hidden) return false;
      if (occurs.kind !== "once" || isSupplied(element)) return true;
      return content.kind === "complex"
        ? this.#hasInput(content.type)
        : heldType(content.type) === "bigint";
    };
    const key = `has input ${this.#program.idOf(type)}`;
    return this.#program.once(
      key,
      () => type.choices.size > 0 || [...type.members.keys()].some(differs),
    );
  }

  #complex(type: ComplexType, wanted: Side): Declaration {
    const side = wanted === "input" && this.#hasInput(type) ? "input" : "output";
    const build = (self: Declaration) => {
      const shape = this.#shape(type, type.group, side, []);
      const isInterface = shape.unions.length === 0 && shape.properties.length > 0;
      return isInterface
        ? code`interface ${self} ${printShape(shape)}`
        : code`type ${self} = ${printShape(shape)};`;
    };
    const hint = side === "input" ? `${type.name}Input` : type.name;
    const key = `${side} type ${this.#program.idOf(type)}`;
    return this.#program.once(key, () => declareType(hint, type.documentation, build));
  }

  /** The property for elements that share a key. */
  #property(key: string, elements: readonly ElementTerm[], side: Side, mayLack: boolean): Code {
    const element = elements[0]!;
    const { isArray, occurs } = element;
    const isInput = side === "input";
    const alternatives = [...new Set(elements.flatMap((each) => this.occurrence(each, side)))];
    const item = joined(alternatives, " | ");
    const list = alternatives.length > 1 ? code`(${item})[]` : code`${item}[]`;
    const type = !isArray ? item : isInput ? code`readonly ${list}` : list;
    const isOptional =
      mayLack ||
      (isInput && (isSupplied(element) || occurs.min === 0 || isUnboundedByFormat(element))) ||
      (!isArray && occurs.kind !== "once");
    const annotation = !isOptional
      ? code`: ${type}`
      : isInput
        ? code`?: ${type} | undefined`
        : code`?: ${type}`;
    const surplus = elements.some(canOverflow)
      ? code`${propertyKey(surplusKey(key))}?: ${isInput ? code`readonly ${list} | undefined` : list};\n`
      : undefined;
    return code`${docComment(element.documentation)}${propertyKey(key)}${annotation};\n${surplus}`;
  }

  #shape(type: ComplexType, content: Term, side: Side, properties: Code[]): Shape {
    const shape: Shape = { properties, unions: [], width: 1 };
    const visit = (term: Term): void => {
      if (term.hidden) return;
      if (term.kind === "sequence") return term.children.forEach(visit);
      if (term.kind === "element") {
        properties.push(this.#property(type.members.get(term)!.key, [term], side, false));
      } else if (type.choices.has(term)) {
        const branches = this.#branches(type, term, side);
        const width = branches.reduce((sum, branch) => sum + branch.width, 0);
        if (shape.width > 1 && shape.width * width > maxWidth)
          return this.#flatten(type, term, side, properties);
        shape.width *= width;
        shape.unions.push(joined(branches.map(printShape), " | "));
      }
    };
    visit(content);
    return shape;
  }

  #branches(type: ComplexType, choice: ChoiceTerm, side: Side): Shape[] {
    const { key, cases } = type.choices.get(choice)!;
    return choice.children.flatMap((branch, index) => {
      if (branch.kind === "choice" && type.choices.has(branch))
        return this.#branches(type, branch, side);
      const tag = code`${propertyKey(key)}${side === "input" ? code`?` : undefined}: ${cases[index]![0]};\n`;
      return [this.#shape(type, branch, side, [tag])];
    });
  }

  /** A choice as optional properties, which do not narrow. */
  #flatten(type: ComplexType, choice: ChoiceTerm, side: Side, properties: Code[]): void {
    const caseKeys = new Set<string>();
    const addCases = (term: Term): void => {
      if (term.kind === "element") return;
      const { key, cases } = (term.kind === "choice" && type.choices.get(term)) || {};
      if (key !== undefined && cases && !caseKeys.has(key)) {
        caseKeys.add(key);
        const mark = side === "input" || term !== choice ? code`?` : undefined;
        properties.push(code`${propertyKey(key)}${mark}: ${joined(cases.flat(), " | ")};\n`);
      }
      term.children.forEach(addCases);
    };
    addCases(choice);
    const byKey = new Map<string, ElementTerm[]>();
    for (const element of elementsOf(choice).filter(({ hidden }) => !hidden)) {
      const { key } = type.members.get(element)!;
      byKey.set(key, [...(byKey.get(key) ?? []), element]);
    }
    for (const [key, elements] of byKey) properties.push(this.#property(key, elements, side, true));
  }
}

function variablesType(
  types: InfosetTypes,
  variables: readonly VariableDeclaration[],
): Declaration {
  const externals = variables.filter(({ external }) => external);
  const lines = externals.map(({ namespace, name, primitive }) => {
    const isAmbiguous = externals.filter((each) => each.name === name).length > 1;
    const type = valueType(primitive);
    const held = heldType(type);
    const alternatives = [
      types.simple(type),
      held === "bigint" ? code`number` : undefined,
      held === "string" ? undefined : code`string`,
    ];
    const key = propertyKey(isAmbiguous ? `{${namespace}}${name}` : name);
    return code`readonly ${key}?: ${joined(alternatives, " | ")} | undefined;\n`;
  });
  const comment = "The external variables. Each may also be given as its XSD text.";
  return declareType(
    "Variables",
    comment,
    (self) => code`interface ${self} {\n${joined(lines, "")}}`,
  );
}

export function publicTypesOf(program: Program): PublicTypes {
  const { root, variables } = program.analysis.document;
  const types = new InfosetTypes(program);
  const record = program.options.records.at(-1) ?? root;
  const typeOf = (element: ElementTerm, side: Side) => () =>
    joined(types.occurrence(element, side), " | ");
  return {
    root: declareAlias(
      "Root",
      `The content of the root element, ${root.name}.`,
      typeOf(root, "output"),
    ),
    rootInput: declareAlias(
      "RootInput",
      "A Root that may leave out what unparsing can supply.",
      typeOf(root, "input"),
    ),
    record: declareAlias(
      "StreamRecord",
      `What cursor and stream yield: one ${record.name}.`,
      typeOf(record, "output"),
    ),
    recordInput: declareAlias(
      "StreamRecordInput",
      "What writer and unparseStream take.",
      typeOf(record, "input"),
    ),
    variables: variablesType(types, variables),
  };
}
