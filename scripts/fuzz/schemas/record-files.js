import { schemaXml } from "./markup.js";

/*
 * Random schemas for files of many records, in each kind of framing, with what ties a record to its
 * place: headers that set variables or counts, indexes, blocks, and trailers that count.
 */

const annotated = (statement) =>
  `<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">${statement}</xs:appinfo></xs:annotation>`;
const complex = (attributes, content, groupAttributes = "") =>
  `<xs:element ${attributes}><xs:complexType><xs:sequence ${groupAttributes}>${content}</xs:sequence></xs:complexType></xs:element>`;
const sized = (length, units = "bytes") =>
  `dfdl:lengthKind="explicit" dfdl:lengthUnits="${units}" dfdl:length="${length}"`;
const number = (name, length, statement = "") =>
  `<xs:element name="${name}" type="xs:int" dfdl:representation="text" ${sized(length)}>${statement && annotated(statement)}</xs:element>`;
const word = (attributes) => `<xs:element name="word" type="xs:string" ${attributes}/>`;
const padded = (value, length) => String(value).padStart(length, "0");
const many = 'minOccurs="0" maxOccurs="unbounded" dfdl:occursCountKind="implicit"';

const definitions = [
  '<dfdl:defineVariable name="width" type="xs:int" defaultValue="3"/>',
  `<dfdl:defineEscapeScheme name="apostrophes"><dfdl:escapeScheme escapeKind="escapeBlock" escapeBlockStart="'" escapeBlockEnd="'" escapeEscapeCharacter="'" extraEscapedCharacters="" generateEscapeBlock="whenNeeded"/></dfdl:defineEscapeScheme>`,
];

const letters = (random, length) =>
  random.list(length, length, () => random.pick([..."abc"])).join("");
const amount = (random) => padded(random.between(0, 99), 2);

/** Each gives the `content` of a record, perhaps `attributes` for it, and its `data`. */
const shapes = {
  constant: (random) => ({
    content: number("amount", 2) + word(sized(3)),
    data: () => amount(random) + letters(random, 3),
  }),
  fromHeader: (random) => ({
    content: number("amount", 2) + word(sized("{ $width }")),
    data: (width) => amount(random) + letters(random, width),
  }),
  stated: (random) => ({
    content: number("size", 1) + number("amount", 2) + word(sized("{ ../size }")),
    data(_width, size = random.between(0, 9)) {
      return size + amount(random) + letters(random, size);
    },
  }),
  quoted: (random) => ({
    attributes: 'dfdl:terminator="%LF;"',
    content: `<xs:sequence dfdl:separator=",">${word('dfdl:lengthKind="delimited" dfdl:escapeSchemeRef="apostrophes"')}<xs:element name="amount" type="xs:int" dfdl:representation="text" dfdl:lengthKind="delimited"/></xs:sequence>`,
    data: () => `${random.pick(["a", "'b\nc,1\n'", "'it''s\n'", "bc"])},${amount(random)}\n`,
  }),
  nibbles: (random) => ({
    content: `<xs:element name="amount" type="xs:unsignedShort" dfdl:representation="binary" dfdl:alignment="1" dfdl:alignmentUnits="bits" ${sized(12, "bits")}/>`,
    attributes: 'dfdl:alignment="1" dfdl:alignmentUnits="bits"',
    groupAttributes: 'dfdl:alignment="1" dfdl:alignmentUnits="bits"',
    // Two records.
    data: () => letters(random, 3),
  }),
};

/** A schema's `text`, the path of its `records`, and a maker of its `data`. */
export function randomRecordFile(random, maxRecords = 12) {
  const kind = random.pick(Object.keys(shapes));
  const shape = shapes[kind](random);
  const isWhole = kind !== "nibbles";
  const isBlocked = isWhole && random.chance(0.3);
  const isCounted = isWhole && random.chance(0.25);
  const position = isWhole && random.chance(0.3) && random.pick(["infix", "postfix", "prefix"]);
  const hasTrailer = isWhole && random.chance(0.5);
  const index = random.chance(0.3)
    ? '<xs:element name="index" type="xs:long" dfdl:inputValueCalc="{ dfdl:occursIndex() }"/>'
    : "";
  const occurs = isCounted
    ? 'minOccurs="0" maxOccurs="unbounded" dfdl:occursCountKind="expression" dfdl:occursCount="{ /file/count }"'
    : many;
  const record = (own) =>
    complex(
      `name="record" ${own} ${shape.attributes ?? ""}`,
      shape.content + index,
      shape.groupAttributes,
    );
  const isBoxed = random.chance(0.5);
  const block = isBoxed
    ? complex(
        `name="block" ${occurs} dfdl:initiator="[" dfdl:lengthKind="prefixed" dfdl:lengthUnits="bytes" dfdl:prefixLengthType="Size" dfdl:prefixIncludesPrefixLength="no"`,
        record(many),
      )
    : complex(`name="block" ${occurs} dfdl:initiator="[" dfdl:terminator="]"`, record(many));
  const unit = isBlocked ? "block" : "record";
  const separation = position ? `dfdl:separator="|" dfdl:separatorPosition="${position}"` : "";
  const check = `<dfdl:assert test="{ . eq fn:count(../${unit}) }"/>`;
  const content = [
    number("width", 1, '<dfdl:setVariable ref="width" value="{ . }"/>') + number("count", 3),
    `<xs:sequence ${separation}>${isBlocked ? block : record(occurs)}</xs:sequence>`,
    hasTrailer
      ? `<xs:sequence dfdl:initiator="END"/>${number("total", 3, random.chance(0.5) ? check : "")}`
      : "",
  ];
  const size = `<xs:simpleType name="Size" dfdl:representation="text" ${sized(2)}><xs:restriction base="xs:int"/></xs:simpleType>`;
  const data = () => {
    const width = random.between(1, 4);
    const blockData = () => {
      const inner = random.list(0, 3, () => shape.data(width)).join("");
      return isBoxed ? `[${padded(inner.length, 2)}${inner}` : `[${inner}]`;
    };
    const units = random.list(0, maxRecords, () => (isBlocked ? blockData() : shape.data(width)));
    const frames = { prefix: (each) => `|${each}`, postfix: (each) => `${each}|` };
    const body = units.map(frames[position] ?? String).join(position === "infix" ? "|" : "");
    const count = padded(units.length, 3);
    return Buffer.from(`${width}${count}${body}${hasTrailer ? `END${count}` : ""}`, "latin1");
  };
  const root = complex('name="file"', content.join(""));
  const text = schemaXml({ encoding: "ISO-8859-1" }, root, [size, annotated(definitions.join(""))]);
  return { text, records: isBlocked ? "block/record" : "record", data };
}
