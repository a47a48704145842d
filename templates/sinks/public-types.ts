import type { Primitive } from "../../runtime-min/core/simple-types.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { provedEnumerationsOf } from "../../generator/analysis/plan/enumerations.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import { heldType, valueType, type ValueType } from "../../generator/schema/value-type.js";
import { fixedPoint } from "../../generator/terms/memo.js";
import type { ChoiceTerm, ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { lenderOfCases } from "../../generator/terms/case-names.js";
import { canBeNull, canOverflow, elementsOf, leftOutAs } from "../../generator/terms/traits.js";
import { code, joined, verbatim, type Declaration, type Operand } from "../code/code.js";
import { heldAs, literal } from "../code/literals.js";
import { publicAlias, publicType, type Member, type TypeShape } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { isSupplied, isUnboundedByFormat } from "./description.js";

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
  readonly properties: Member[];
  readonly unions: TypeShape[];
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

function typeShapeOf({ properties, unions }: Shape): TypeShape {
  const parts: TypeShape[] =
    properties.length > 0 ? [{ kind: "object", members: properties }, ...unions] : unions;
  if (parts.length > 1) return { kind: "intersection", parts };
  return parts[0] ?? { kind: "written", type: code`Record<string, never>` };
}

/** The values of a choice's property, less those of branches that are left out. */
function casesOf(type: ComplexType, choice: ChoiceTerm): string[] {
  return choice.children.flatMap((branch, index) => {
    const lender = lenderOfCases(type, choice, branch);
    if (lender) return casesOf(type, lender);
    return leftOutAs(branch) ? [] : type.choices.get(choice)!.cases[index]!;
  });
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
    return this.#program.once(alias, () => publicAlias(alias[0], comment, () => code`string`));
  }

  /** The alternatives for one occurrence. */
  occurrence(element: ElementTerm, side: Side): Operand[] {
    const { content } = element;
    const nil = canBeNull(element) ? [code`null`] : [];
    if (content.kind === "complex")
      return [this.#complex(content.type.levelOf ?? content.type, side), ...nil];
    const held = heldType(content.type);
    if (content.kind === "enumeration" && held === "string") {
      return [...new Set(content.items.map(({ value }) => value)), ...nil];
    }
    const narrower = side === "input" && held === "bigint" ? [code`number`] : [];
    const listed = this.#enumeration(element, content.type, side);
    return [...(listed ?? [this.simple(content.type)]), ...narrower, ...nil];
  }

  /** An open union offers the values, and still takes all that the plain type does. */
  #enumeration(element: ElementTerm, type: ValueType, side: Side): Operand[] | undefined {
    const { plan } = this.#program;
    const values = provedEnumerationsOf(plan.instances).get(element);
    if (!values) return undefined;
    const listed = [...new Set(values.map((each) => heldAs(each, type)))].map(literal);
    const isExact = side === "output" && plan.document.hasExactEnumerations;
    return isExact ? listed : [...listed, code`(${verbatim(heldType(type))} & {})`];
  }

  /** Whether unparsing takes more than parsing gives. */
  readonly #hasInput: (type: ComplexType) => boolean = fixedPoint((type) => {
    const differs = (element: ElementTerm) => {
      const { content, hidden, occurs } = element;
      if (hidden) return false;
      if (occurs.kind !== "once" || isSupplied(element)) return true;
      const { document, instances } = this.#program.plan;
      if (document.hasExactEnumerations && provedEnumerationsOf(instances).has(element))
        return true;
      return content.kind === "complex"
        ? this.#hasInput(content.type)
        : heldType(content.type) === "bigint";
    };
    return type.choices.size > 0 || [...type.members.keys()].some(differs);
  }, false);

  #complex(type: ComplexType, wanted: Side): Declaration {
    const side = wanted === "input" && this.#hasInput(type) ? "input" : "output";
    const shapeOf = () => typeShapeOf(this.#shape(type, type.group, side, []));
    const hint = side === "input" ? `${type.name}Input` : type.name;
    const key = `${side} type ${this.#program.idOf(type)}`;
    return this.#program.once(key, () => publicType(hint, type.documentation, shapeOf));
  }

  /** The property for elements that share a key, and any for their surplus. */
  #properties(
    key: string,
    elements: readonly ElementTerm[],
    side: Side,
    mayLack: boolean,
  ): Member[] {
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
    const own = {
      key,
      type: isOptional && isInput ? code`${type} | undefined` : type,
      isOptional,
      comment: element.documentation,
    };
    if (!elements.some(canOverflow)) return [own];
    const surplus = isInput ? code`readonly ${list} | undefined` : list;
    return [own, { key: surplusKey(key), type: surplus, isOptional: true }];
  }

  #shape(type: ComplexType, content: Term, side: Side, properties: Member[]): Shape {
    const shape: Shape = { properties, unions: [], width: 1 };
    const visit = (term: Term): void => {
      if (term.hidden) return;
      if (term.kind === "sequence") return term.children.forEach(visit);
      if (term.kind === "element") {
        properties.push(...this.#properties(type.members.get(term)!.key, [term], side, false));
      } else if (type.choices.has(term)) {
        const branches = this.#branches(type, term, side);
        const width = branches.reduce((sum, branch) => sum + branch.width, 0);
        if (shape.width > 1 && shape.width * width > maxWidth)
          return this.#flatten(type, term, side, properties);
        shape.width *= width;
        shape.unions.push({ kind: "union", parts: branches.map(typeShapeOf) });
      }
    };
    visit(content);
    return shape;
  }

  #branches(type: ComplexType, choice: ChoiceTerm, side: Side): Shape[] {
    const { key, cases } = type.choices.get(choice)!;
    return choice.children.flatMap((branch, index) => {
      if (leftOutAs(branch)) return [];
      const lender = lenderOfCases(type, choice, branch);
      if (lender === branch) return this.#branches(type, lender, side);
      const tag = { key, type: cases[index]![0]!, isOptional: side === "input" };
      const shape = this.#shape(type, branch, side, lender ? [] : [tag]);
      return shape.width > 0 ? [shape] : [];
    });
  }

  /** A choice as optional properties, which do not narrow. */
  #flatten(type: ComplexType, choice: ChoiceTerm, side: Side, properties: Member[]): void {
    const caseKeys = new Set<string>();
    const addCases = (term: Term): void => {
      if (term.kind === "element") return;
      const { key, cases } = (term.kind === "choice" && type.choices.get(term)) || {};
      if (key !== undefined && cases && !caseKeys.has(key)) {
        caseKeys.add(key);
        const isOptional = side === "input" || term !== choice;
        properties.push({
          key,
          type: joined(casesOf(type, term as ChoiceTerm), " | "),
          isOptional,
        });
      }
      term.children.forEach(addCases);
    };
    addCases(choice);
    const byKey = new Map<string, ElementTerm[]>();
    for (const element of elementsOf(choice).filter(({ hidden }) => !hidden)) {
      const { key } = type.members.get(element)!;
      byKey.set(key, [...(byKey.get(key) ?? []), element]);
    }
    for (const [key, elements] of byKey)
      properties.push(...this.#properties(key, elements, side, true));
  }
}

function variablesType(
  types: InfosetTypes,
  variables: readonly VariableDeclaration[],
): Declaration {
  const externals = variables.filter(({ external }) => external);
  const members = externals.map(({ namespace, name, primitive }): Member => {
    const isAmbiguous = externals.filter((each) => each.name === name).length > 1;
    const type = valueType(primitive);
    const held = heldType(type);
    const alternatives = [
      types.simple(type),
      held === "bigint" ? code`number` : undefined,
      held === "string" ? undefined : code`string`,
      code`undefined`,
    ];
    const key = isAmbiguous ? `{${namespace}}${name}` : name;
    return { key, type: joined(alternatives, " | "), isOptional: true, isReadonly: true };
  });
  const comment = "The external variables. Each may also be given as its XSD text.";
  return publicType("Variables", comment, () => ({ kind: "object", members }));
}

export function publicTypesOf(program: Program): PublicTypes {
  const { root, variables } = program.plan.document;
  const types = new InfosetTypes(program);
  const record = program.plan.records.route.at(-1) ?? root;
  const typeOf = (element: ElementTerm, side: Side) => () =>
    joined(types.occurrence(element, side), " | ");
  return {
    root: publicAlias(
      "Root",
      `The content of the root element, ${root.name}.`,
      typeOf(root, "output"),
    ),
    rootInput: publicAlias(
      "RootInput",
      "A Root that may leave out what unparsing can supply.",
      typeOf(root, "input"),
    ),
    record: publicAlias(
      "StreamRecord",
      `What cursor and stream yield: one ${record.name}.`,
      typeOf(record, "output"),
    ),
    recordInput: publicAlias(
      "StreamRecordInput",
      "What writer and unparseStream take.",
      typeOf(record, "input"),
    ),
    variables: variablesType(types, variables),
  };
}
