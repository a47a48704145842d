import { latin1Charset } from "../../runtime-min/charsets/index.js";
import { literalText, parseLiteral, splitList } from "../../runtime-min/text/literal.js";
import { makePadding, refuseShiftedPadding } from "../../runtime-min/text/padding.js";
import { fromLexical } from "../../runtime-min/values/lexical.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";
import { readDelimiter } from "./framing.js";
import type { TermReader } from "./reader.js";
import type { DelimiterPolicy, Framing, Length, Nil } from "./term.js";

function readPolicy(reader: TermReader, property: string, framing: Framing): DelimiterPolicy {
  const { properties } = reader;
  if (!framing.initiator && !framing.terminator) {
    properties.find(property);
    return { initiator: false, terminator: false };
  }
  const policy = properties.oneOf(property, ["none", "initiator", "terminator", "both"]);
  if ((policy === "initiator" || policy === "terminator") && !framing[policy]) {
    reader.warn("delimiterPolicyError", `${property} is ${policy}, but the element has none`);
  }
  return {
    initiator: framing.initiator !== undefined && (policy === "both" || policy === "initiator"),
    terminator: framing.terminator !== undefined && (policy === "both" || policy === "terminator"),
  };
}

/** dfdl:emptyValueDelimiterPolicy, or undefined where it makes no difference. */
export function readEmptyPolicy(
  reader: TermReader,
  framing: Framing,
  length: Length,
): DelimiterPolicy | undefined {
  const property = "emptyValueDelimiterPolicy";
  const isNeverEmpty = length.kind === "varint" || (length.kind === "fixed" && length.count > 0);
  if (!reader.properties.find(property) || isNeverEmpty) return undefined;
  const policy = readPolicy(reader, property, framing);
  const { initiator, terminator } = framing;
  if (policy.initiator === !!initiator && policy.terminator === !!terminator) return undefined;
  if (!reader.context.tunables.daffodilCompatibility) return policy;
  reader.warn("emptyValueDelimiterPolicyWarning", `${property} is taken as "both"`);
  return undefined;
}

export function readEmptyIsAbsent({ properties, context }: TermReader): boolean {
  const { requireEmptyElementParsePolicyProperty, defaultEmptyElementParsePolicy } =
    context.tunables;
  const fallback = requireEmptyElementParsePolicyProperty
    ? undefined
    : defaultEmptyElementParsePolicy;
  const policies = ["treatAsEmpty", "treatAsAbsent", "treatAsMissing"] as const;
  return properties.oneOf("emptyElementParsePolicy", policies, fallback) !== "treatAsEmpty";
}

/** A list of DFDL logical values. */
export function readLogicalValues(
  reader: TermReader,
  property: string,
  primitive: Primitive,
): Value[] {
  const values = reader.properties.parse(property, (text) =>
    splitList(text).map((item) => fromLexical(primitive, item === "%ES;" ? "" : literalText(item))),
  );
  return values.length > 0 ? values : reader.properties.fail(property, "cannot be empty");
}

/** Section 13.16. `form` is undefined for a complex element. */
export function readNil(
  reader: TermReader,
  framing: Framing,
  length: Length,
  form: { readonly primitive: Primitive; readonly isText: boolean } | undefined,
): Nil {
  const { properties } = reader;
  const kind = properties.oneOf("nilKind", ["literalValue", "logicalValue", "literalCharacter"]);
  const text = properties.text("nilValue").trim();
  if (!form && (kind === "literalCharacter" || text !== "%ES;")) {
    properties.fail("nilValue", "must be the literalValue %ES; for a complex element");
  }
  if (kind === "logicalValue") {
    if (form) return { kind, values: readLogicalValues(reader, "nilValue", form.primitive) };
    reader.warn("complexNilKind", "nilKind is taken as literalValue for a complex element");
  }
  if (length.kind === "varint") properties.fail("nilKind", "must be logicalValue for a varint");
  const policy = readPolicy(reader, "nilValueDelimiterPolicy", framing);
  if (kind === "literalCharacter") {
    if (length.kind !== "fixed") {
      properties.fail("nilKind", "can be literalCharacter only for an element of fixed length");
    }
    const { encoding } = reader;
    const charset = encoding.charset ?? latin1Charset;
    const pad = reader.check("nilValue", () => makePadding(text, charset));
    reader.check("nilValue", () => refuseShiftedPadding(pad));
    if (properties.find("lengthUnits")?.text.trim() === "bytes" && pad.widthInBits !== 8) {
      reader.warn("wideCharacter", "nilValue should be a single byte where lengthUnits is bytes");
    }
    return {
      kind,
      literal: text,
      encoding,
      policy,
      ignoreCase: properties.flag("ignoreCase", "no"),
    };
  }
  const values =
    readDelimiter(reader, "nilValue", "literal") ?? properties.fail("nilValue", "cannot be empty");
  const parts = splitList(text).flatMap(parseLiteral);
  if (form && !form.isText && parts.some((part) => part.kind === "class" && part.name !== "ES")) {
    properties.fail("nilValue", "cannot hold a character class other than %ES; for binary data");
  }
  return { kind: "literalValue", values, policy };
}
