import assert from "node:assert/strict";
import { checkData, checkInfoset, checkTexts } from "../checks.js";
import { isNode, mutateData } from "../mutations.js";
import { randomSchema } from "./random-schema.js";

/* A random schema whose root's type contains itself, and the same written out level by level. */

const levels = 5;

const framings = [
  'dfdl:initiator="~{" dfdl:terminator="}~"',
  'dfdl:initiator="~{" dfdl:lengthKind="prefixed" dfdl:prefixLengthType="size"',
  'dfdl:initiator="~{" dfdl:lengthKind="prefixed" dfdl:prefixLengthType="varint"',
].map((each) => `${each} dfdl:prefixIncludesPrefixLength="no"`);

const prefixTypes = `<xs:simpleType name="size" dfdl:representation="binary">
  <xs:restriction base="xs:unsignedInt"/></xs:simpleType>
<xs:simpleType name="varint" xmlns:dfdlc="urn:dfdlc:extensions" dfdlc:varint="leb128">
  <xs:restriction base="xs:unsignedInt"/></xs:simpleType>`;

/** Has the `recursive` and the `unrolled` text, `records`, and a maker of infosets for both. */
export function recursiveSchema(random, size, isLoose) {
  const { text, records, infoset } = randomSchema(random, size, isLoose);
  const rootPattern =
    /^<xs:element name="root"([^>]*)><xs:complexType>(.*?)^<\/xs:complexType><\/xs:element>/ms;
  const [whole, properties, content] = rootPattern.exec(text);
  const at = random.pick([...content.matchAll(/<\/xs:sequence>/g)]).index;
  const max = random.pick([1, 3]);
  const framing = random.pick(framings);
  const typeXml = (name, next) => {
    const again = `<xs:element name="again" type="${next}" minOccurs="0" maxOccurs="${max}" ${framing}/>`;
    return `<xs:complexType name="${name}">${content.slice(0, at)}${next ? again : ""}${content.slice(at)}</xs:complexType>`;
  };
  const withTypes = (types) =>
    text.replace(
      whole,
      () => `<xs:element name="root" type="T0"${properties}/>${types.join("\n")}${prefixTypes}`,
    );
  // Only one kind of node has the element, and an unparser ignores it in the others.
  const nested = (value, source, depth) => {
    if (Array.isArray(value)) return value.map((each) => nested(each, source, depth));
    if (!isNode(value)) return value;
    const entries = Object.entries(value).map(([key, child]) => [
      key,
      nested(child, source, depth),
    ]);
    if (depth < 2 && source.chance(depth === 0 ? 0.7 : 0.3)) {
      const inner = nested(infoset(source), source, depth + 1);
      entries.push(["again", max === 1 ? inner : [inner, infoset(source)]]);
    }
    return Object.fromEntries(entries);
  };
  return {
    recursive: withTypes([typeXml("T0", "T0")]),
    unrolled: withTypes(
      Array.from({ length: levels }, (_, n) => typeXml(`T${n}`, n + 1 < levels && `T${n + 1}`)),
    ),
    records,
    infoset: (source) => nested(infoset(source), source, 0),
  };
}

/** `subject` is of the recursive schema, and `unrolled` the module of the other. */
export function checkRecursion(subject, unrolled, infoset, random) {
  const { value: data } = checkInfoset(subject, infoset);
  assert.deepEqual(data, unrolled.safeUnparse(infoset).bytes, "recursion unparses differently");
  if (!data) return;
  for (const each of [data, mutateData(random, data), mutateData(random, data)]) {
    const { value } = checkData(subject, each, random);
    const expected = unrolled.safeParse(each).value;
    assert.equal(value && subject.module.toXml(value), expected && unrolled.toXml(expected));
    if (value) checkTexts(subject, value);
  }
}
