import type { Facets } from "../../runtime-min/infoset/description.js";
import type { Constant } from "../../generator/codecs/plan.js";
import { isBigInteger, valueType } from "../../generator/schema/value-type.js";
import { fixedPoint } from "../../generator/terms/memo.js";
import { hasRecursiveType } from "../../generator/terms/recursion.js";
import type {
  ChoiceTerm,
  ComplexType,
  ElementTerm,
  GroupTerm,
  Term,
} from "../../generator/terms/term.js";
import { canBeNull, elementsOf, leftOutAs } from "../../generator/terms/traits.js";
import {
  code,
  Declaration,
  joined,
  Local,
  propertyKey,
  rt,
  runtimeType,
  type Code,
  type Operand,
} from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Program } from "../context/program.js";
import { bindingsOf } from "./bindings.js";

/* What conversion and validation know of the infoset. See runtime-min/infoset/description.ts. */

/** Whether unparsing supplies the element if the infoset lacks it (section 9.4.3). */
export function isSupplied({ content, outputValue, defaultValue }: ElementTerm): boolean {
  return content.kind === "calculated" || outputValue !== undefined || defaultValue !== undefined;
}

/** Whether the data can have fewer or more occurrences than the bounds allow (section 16.1). */
export function isUnboundedByFormat({ occurs: { kind } }: ElementTerm): boolean {
  return kind === "parsed" || kind === "expression" || kind === "stopValue";
}

export function hasFacets({ facets }: ElementTerm): boolean {
  return Object.values(facets).some((facet) => facet !== undefined);
}

/** An object literal without the properties that are undefined or false. */
function objectOf(properties: Readonly<Record<string, Operand | undefined>>, getter?: Code): Code {
  const entries = Object.entries(properties)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => code`${propertyKey(key)}: ${value}`);
  return code`{ ${joined([...entries, getter])} }`;
}

function listOf(items: readonly Operand[]): Code {
  return items.length > 0 ? code`[\n${joined(items, ",\n")},\n]` : code`[]`;
}

function infoConstant(
  hint: string,
  type: string,
  value: () => Code,
  otherHint?: string,
): Declaration {
  const build = (self: Declaration) => code`const ${self}: ${runtimeType(type)} = ${value()};`;
  return new Declaration(
    {
      file: "infoset",
      hint: `${hint}Info`,
      otherHints: () => (otherHint ? [`${otherHint}Info`] : []),
      kind: "constant",
    },
    build,
  );
}

/** Says what is special about a type, such as "max length 3". */
function wordsOfFacets(facets: Facets): string {
  const words = Object.entries(facets).flatMap(([name, value]: [string, unknown]) => {
    if (value === undefined || (name === "minLength" && value === 0)) return [];
    if (!Array.isArray(value)) return [`${name} ${String(value).replace("-", "minus ")}`];
    return [
      name === "enumeration"
        ? `of ${String(value[0])} ${value.length > 1 ? `to ${String(value.at(-1))}` : ""}`
        : name,
    ];
  });
  return words.join(" ");
}

export function typeInfo(program: Program, element: ElementTerm): Declaration {
  const { content, facets } = element;
  if (content.kind === "complex") {
    const { type } = content;
    return program.once(`group info ${program.idOf(type)}`, () =>
      infoConstant(program.plan.nameOf(type), "GroupInfo", () =>
        groupInfo(program, type, type.group),
      ),
    );
  }
  const { primitive } = content.type;
  const narrow = isBigInteger(valueType(primitive)) && !isBigInteger(content.type);
  const isRestricted = hasFacets(element);
  const key = `simple info ${primitive} ${narrow} ${isRestricted && program.keyOf(literal(facets as Constant))}`;
  return program.once(key, () =>
    infoConstant(
      isRestricted ? `${primitive} ${wordsOfFacets(facets)}` : primitive,
      "SimpleInfo",
      () =>
        objectOf({
          kind: "simple",
          primitive,
          narrow,
          keepsScale: primitive === "decimal" && program.plan.tunables.daffodilCompatibility,
          facets: isRestricted && literal(facets as Constant),
        }),
      narrow ? `small ${primitive}` : isRestricted ? element.name : undefined,
    ),
  );
}

function elementInfo(program: Program, element: ElementTerm, key: string, xml?: Code): Code {
  const { name, namespace, prefix, occurs } = element;
  const [type, recursive] = [typeInfo(program, element), hasRecursiveType(element)];
  return objectOf(
    {
      kind: "element",
      name,
      namespace:
        namespace !== "" && program.constant(`${prefix || "target"}Namespace`, code`${namespace}`),
      prefix: namespace !== "" && prefix,
      key: key !== name && key,
      minOccurs: occurs.min !== 1 && occurs.min,
      maxOccurs: occurs.max !== 1 && occurs.max,
      array: element.isArray,
      unboundedByFormat: isUnboundedByFormat(element),
      nillable: canBeNull(element),
      omissible: isSupplied(element),
      computed: element.outputValue !== undefined,
      bindings:
        program.plan.tunables.daffodilCompatibility &&
        program.constant(
          "bindings",
          literal(bindingsOf(element)),
          code`readonly ${runtimeType("Binding")}[]`,
        ),
      recursive,
      xml,
      embed: element.holdsXml && rt.embedXml,
      type: !recursive && type,
    },
    recursive ? code`get type() { return ${type}; }` : undefined,
  );
}

/** Nested sequences mean nothing to an infoset, so their items are taken together. */
export function describedItems(type: ComplexType, term: Term): (ElementTerm | ChoiceTerm)[] {
  if (term.hidden) return [];
  if (term.kind === "sequence") return term.children.flatMap((each) => describedItems(type, each));
  return term.kind === "element" || type.choices.has(term) ? [term] : [];
}

function itemsOf(program: Program, type: ComplexType, term: Term): Code[] {
  return describedItems(type, term).map((item) =>
    item.kind === "element"
      ? elementInfo(program, item, type.members.get(item)!.key)
      : groupInfo(program, type, item),
  );
}

function sequenceInfo(items: readonly Code[]): Code {
  return objectOf({ kind: "sequence", items: listOf(items) });
}

function groupInfo(program: Program, type: ComplexType, group: GroupTerm): Code {
  const choice = group.kind === "choice" ? type.choices.get(group) : undefined;
  if (!choice) return sequenceInfo(itemsOf(program, type, group));
  const branches = group.children.flatMap((branch, index) => {
    if (leftOutAs(branch)) return [];
    const items = itemsOf(program, type, branch);
    const term = items.length === 1 ? items[0] : sequenceInfo(items);
    return [objectOf({ cases: literal(choice.cases[index]), term })];
  });
  return objectOf({ kind: "choice", caseKey: choice.key, branches: listOf(branches) });
}

function xmlFormOf({ plan: { instances, tunables } }: Program): Code | undefined {
  const elements = instances.flatMap(({ type }) => [...type.members.keys()]);
  const names = [...new Set(elements.filter(({ holdsXml }) => holdsXml).map(({ name }) => name))];
  const types = tunables.infosetIncludeDataType;
  const parser =
    names.length > 0 && code`/* @__PURE__ */ ${rt.embeddedXmlParser}(${literal(names.sort())})`;
  return types || parser ? objectOf({ types, parser }) : undefined;
}

/** The description of the root element. */
export function descriptionOf(program: Program): Declaration {
  const { root } = program.plan.document;
  return program.once(descriptionOf, () =>
    infoConstant("root", "ElementInfo", () =>
      elementInfo(program, root, root.name, xmlFormOf(program)),
    ),
  );
}

const canBeInvalid: (element: ElementTerm) => boolean = fixedPoint((element) => {
  const { content, hidden, occurs } = element;
  if (hidden) return false;
  if (isUnboundedByFormat(element) && (occurs.min > 0 || occurs.max < Infinity)) return true;
  if (content.kind !== "complex") return hasFacets(element);
  return elementsOf(content.type.group).some(canBeInvalid);
}, false);

/** The options of a call. Where the checks for `validate` are left out, asking for them is an error. */
export function checkedOptions(program: Program, options: Local): Operand {
  const lacksChecks = program.options.omitsValidation && canBeInvalid(program.plan.document.root);
  return lacksChecks ? code`${rt.withoutValidation}(${options})` : options;
}

/** For `Processor.validate`. Undefined if it is left out, or every well-formed infoset is valid. */
export function validatorOf(program: Program): Declaration | undefined {
  if (program.options.omitsValidation) return undefined;
  if (!canBeInvalid(program.plan.document.root)) return undefined;
  const [value, isInput] = [new Local("value"), new Local("isInput")];
  const build = (
    self: Declaration,
  ) => code`function ${self}(${value}: unknown, ${isInput}?: boolean): ${runtimeType("DfdlError")}[] {
    return ${rt.validateInfoset}(${descriptionOf(program)}, ${value}, ${isInput});
  }`;
  const options = { file: "infoset", hint: "findViolations", kind: "function" } as const;
  return program.once(validatorOf, () => new Declaration(options, build));
}
