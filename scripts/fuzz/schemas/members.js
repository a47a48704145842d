import { complex, having, once, optional, repeated, sequence } from "./context.js";
import { delimitedValue, line } from "./delimited.js";
import { elementXml, groupXml, prefixTypes } from "./markup.js";
import { binary, byteInteger, bytesOf, explicit, fixedValues, textOf } from "./values.js";

/* Parts that show where they end, whatever follows them, so that they combine in any way. */

const named = (context, kind) => ({ ...kind(context), name: context.name("value") });

function framed(context, element) {
  const { random } = context;
  if (element.properties.alignmentUnits || random.chance(0.85)) return element;
  const [name, values] = random.pick([
    ["alignment", [2, 4]],
    ["leadingSkip", [1, 3]],
    ["trailingSkip", [1, 2]],
  ]);
  return having(element, { [name]: random.pick(values) });
}

/** Content that takes all of whatever length it is given. */
function stretchy(context) {
  const { random, encoding } = context;
  const name = context.name("body");
  if (context.hasRoom && random.chance(0.4)) {
    const rest = repeated(named(context, byteInteger), 0, "unbounded");
    const members = [...membersOf(context), ...(random.chance(0.4) ? [rest] : [])];
    return complex(name, sequence([...members, wholeBytes]));
  }
  const most = random.pick([6, 6, 200]);
  const [type, value] = random.pick([
    ["string", (each) => textOf(each, encoding, 0, most, ", ")],
    ["hexBinary", (each) => bytesOf(each, each.between(0, most))],
  ]);
  return { name, type, properties: {}, value };
}

function prefixed(context) {
  const prefixLengthType = context.random.pick(Object.keys(prefixTypes));
  const prefixIncludesPrefixLength = context.random.pick(["yes", "no"]);
  const properties = { lengthKind: "prefixed", prefixLengthType, prefixIncludesPrefixLength };
  return having(stretchy(context), properties);
}

function terminated(context) {
  const element = delimitedValue(context, 0, "!\\");
  if (element.type !== "string" || element.properties.escapeSchemeRef || context.random.chance(0.6))
    return having(element, { terminator: context.random.pick(["!", "%NUL;", "!! !"]) });
  return having(element, { lengthKind: "pattern", lengthPattern: "[^!]*", terminator: "!" });
}

/** An unsigned number that an expression computes. */
function counter(context, name, outputValueCalc) {
  const properties = context.random.pick([
    () => binary(context),
    () => ({ ...binary(context), ...explicit(13), lengthUnits: "bits", alignmentUnits: "bits" }),
    () => ({ lengthKind: "delimited", terminator: "=", textNumberPattern: "#0" }),
  ])();
  return elementXml({
    name,
    type: "unsignedShort",
    properties: { ...properties, outputValueCalc },
  });
}

function measured(context) {
  const name = context.name("length");
  const body = having(stretchy(context), explicit(`{ ../${name} }`));
  const length = counter(context, name, `{ dfdl:valueLength(../${body.name}, 'bytes') }`);
  const between = context.random.list(0, 1, () => once(fixed(context)));
  return sequence([{ xml: context.hide(length), fill() {} }, ...between, once(body)]);
}

function counted(context) {
  const name = context.name("count");
  const item = having(elementOf(context), { occursCount: `{ ../${name} }` });
  const items = repeated(item, 0, "unbounded", "expression");
  const count = counter(context, name, `{ fn:count(../${item.name}) }`);
  const isHidden = context.random.chance(0.5);
  const fill = (random, node) => {
    items.fill(random, node);
    if (!isHidden) node[name] = node[item.name].length;
  };
  return { xml: `${isHidden ? context.hide(count) : count}\n${items.xml}`, fill };
}

function choice(context) {
  const { random } = context;
  const way = random.pick(["dispatch", "discriminator", "assert", "initiator", "initiator"]);
  const tag = { name: context.name("tag"), type: "unsignedByte", properties: binary(context) };
  const branches = random.list(2, 4, (index) => {
    // A test comes after its branch, which must not take other data for a negative prefix.
    const isTested = way === "discriminator" || way === "assert";
    const branch = (isTested ? random.pick([fixed, fixed, terminated, line]) : elementOf)(context);
    if (way === "dispatch") return having(branch, { choiceBranchKey: index });
    if (way === "initiator") return having(branch, { initiator: context.marker() });
    return { ...branch, statement: `<dfdl:${way} test="{ ../${tag.name} eq ${index} }"/>` };
  });
  const xml = groupXml("choice", branches.map(elementXml), {
    choiceDispatchKey: way === "dispatch" ? `{ xs:string(${tag.name}) }` : undefined,
    initiatedContent: way === "initiator" ? random.pick(["yes", "no"]) : undefined,
  });
  const hasTag = way !== "initiator";
  const fill = (each, node) => {
    const index = each.between(0, branches.length - 1);
    if (hasTag) node[tag.name] = index;
    node.$case = branches[index].name;
    once(branches[index]).fill(each, node);
  };
  const group = hasTag
    ? sequence([
        { xml: elementXml(tag), fill() {} },
        { xml, fill },
      ])
    : { xml, fill };
  return complex(context.name("choice"), group);
}

/** It starts with a fixed field, so that two occurrences cannot run together. */
export function structure(context) {
  return complex(context.name("part"), sequence([once(fixed(context)), ...membersOf(context)]));
}

function fixed(context) {
  return framed(context, named(context, context.random.pick(fixedValues)));
}

function elementOf(context) {
  const simple = [fixed, fixed, fixed, fixed, terminated, prefixed];
  return context.random.pick(context.hasRoom ? [...simple, structure, choice, line] : simple)(
    context,
  );
}

export function marked(context, element) {
  return context.loosely([element]) ?? having(element, { initiator: context.marker() });
}

function memberOf(context) {
  const { random } = context;
  const plain = () => once(elementOf(context));
  const most = random.pick([3, "unbounded"]);
  const kind = random.pick(["implicit", "parsed"]);
  return random.pick([
    ...[plain, plain, plain, plain, plain],
    () => optional(marked(context, elementOf(context))),
    () => repeated(marked(context, elementOf(context)), random.between(0, 2), most, kind),
    () => repeated(elementOf(context), 2, 2, "fixed"),
    () => measured(context),
    () => counted(context),
  ])();
}

export function membersOf(context) {
  return context.random.list(1, context.hasRoom ? 4 : 1, () => memberOf(context));
}

/** An empty sequence, whose alignment fills the last byte. */
export const wholeBytes = { xml: groupXml("sequence", []), fill() {} };
