import { complex, Context, once, repeated, sequence } from "./context.js";
import { line, separated } from "./delimited.js";
import { elementXml, schemaXml } from "./markup.js";
import { marked, membersOf, structure, wholeBytes } from "./members.js";

function document(context) {
  const { random } = context;
  const record = marked(context, random.pick([structure, line])(context));
  const around = () => (random.chance(0.4) ? [once(structure(context))] : []);
  const members = [...around(), repeated(record, 0, "unbounded"), ...around(), wholeBytes];
  return { group: sequence(members), records: record.name };
}

function table(context) {
  const row = complex(context.name("row"), separated(context, 0));
  const separatorPosition = context.random.pick(["infix", "postfix"]);
  const group = sequence([repeated(row, 1, "unbounded")], { separator: "%NL;", separatorPosition });
  return { group, records: row.name };
}

function message(context) {
  return { group: sequence([...membersOf(context), wholeBytes]) };
}

/**
 * A schema's `text`, the name of its `records` if it has any, and a maker of its infosets. `size`
 * is about the number of elements. Data written by a strict schema reads back as it was. A loose
 * one may be ambiguous or even wrong.
 */
export function randomSchema(random, size, isLoose = false) {
  const context = new Context(random, size, isLoose);
  const { group, records } = random.pick([document, document, table, message, message])(context);
  const root = complex("root", group);
  const isBackwards = context.isLeastSignificantFirst;
  const format = {
    encoding: context.encoding,
    bitOrder: isBackwards ? "leastSignificantBitFirst" : undefined,
    byteOrder: isBackwards ? "littleEndian" : random.pick(["bigEndian", "littleEndian"]),
    fillByte: random.pick(["%#r00;", "%#rFF;"]),
    ignoreCase: context.loosely(["yes"], 0.1),
    documentFinalTerminatorCanBeMissing: context.loosely(["yes"], 0.1),
    emptyElementParsePolicy: context.loosely(["treatAsAbsent"], 0.15),
  };
  return {
    text: schemaXml(format, elementXml(root), context.groups),
    records,
    infoset: root.value,
  };
}
