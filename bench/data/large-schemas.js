import { Random } from "./random.js";

const schemaOf = (components) => `<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:format ref="GeneralFormat" representation="binary"/>
  </xs:appinfo></xs:annotation>
  <xs:element name="root" type="Root"/>
${components.join("\n")}
</xs:schema>
`;

const typeOf = (name, children) => `  <xs:complexType name="${name}"><xs:sequence>
    ${children.join("\n    ")}
  </xs:sequence></xs:complexType>`;

const element = (name, type, properties = "") =>
  `<xs:element name="${name}" type="${type}" ${properties}/>`;

/** Each type uses the next twice, so there are 2 ** levels paths to the last. */
export function doublingSchema(levels) {
  const nameOf = (level) => (level === 0 ? "Root" : `Level${level}`);
  const types = Array.from({ length: levels }, (_, level) =>
    typeOf(nameOf(level), [
      element("left", nameOf(level + 1)),
      element("right", nameOf(level + 1)),
    ]),
  );
  return schemaOf([...types, typeOf(nameOf(levels), [element("value", "xs:unsignedByte")])]);
}

const explicit = (length) => `dfdl:lengthKind="explicit" dfdl:length="${length}"`;

const fieldKinds = [
  (name, random) => element(name, random.pick(["xs:int", "xs:unsignedShort", "xs:double"])),
  (name, random) => element(name, "xs:string", explicit(random.between(1, 40))),
  (name) => element(name, "xs:string", 'dfdl:lengthKind="delimited" dfdl:terminator="%NUL;"'),
  (name) => element(name, "xs:short", `minOccurs="0" dfdl:initiator="${name}="`),
  (name) =>
    element(
      `${name}Length`,
      "xs:unsignedByte",
      `dfdl:outputValueCalc="{ dfdl:valueLength(../${name}, 'bytes') }"`,
    ) + element(name, "xs:hexBinary", explicit(`{ ../${name}Length }`)),
];

/** A choice among as many different message types as the size takes. */
export function manyMessageSchema(sizeInBytes) {
  const random = new Random(11);
  const types = [];
  for (let size = 0; size < sizeInBytes; size += types.at(-1).length) {
    const field = (index) => random.pick(fieldKinds)(`${random.word()}${index}`, random);
    types.push(typeOf(`Message${types.length}`, random.list(10, 60, field)));
  }
  const branches = types.map((_, index) =>
    element(`message${index}`, `Message${index}`, `dfdl:choiceBranchKey="${index}"`),
  );
  const root = typeOf("Root", [
    element("kind", "xs:unsignedShort"),
    '<xs:choice dfdl:choiceDispatchKey="{ xs:string(kind) }">',
    ...branches,
    "</xs:choice>",
  ]);
  return { text: schemaOf([root, ...types]), messageTypes: types.length };
}
