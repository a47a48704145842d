import { printOptions, type Work } from "../project.js";

const text = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
           xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation>
    <xs:appinfo source="http://www.ogf.org/dfdl/">
      <dfdl:format ref="GeneralFormat" representation="binary"/>
    </xs:appinfo>
  </xs:annotation>

  <!-- Change anything here, and the data is parsed again as you type. -->
  <xs:element name="log">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="reading" type="Reading" maxOccurs="unbounded"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>

  <xs:complexType name="Reading">
    <xs:sequence>
      <xs:element name="celsius" type="xs:short"/>
      <xs:element name="length" type="xs:unsignedByte"
                  dfdl:outputValueCalc="{ dfdl:valueLength(../station, 'bytes') }"/>
      <xs:element name="station" type="xs:string"
                  dfdl:lengthKind="explicit" dfdl:length="{ ../length }"/>
    </xs:sequence>
  </xs:complexType>
</xs:schema>
`;

const sample = "\xff\xfd\x04Oslo\x00\x11\x06Lisbon\x00\x18\x07Nairobi";
const main = "log.dfdl.xsd";

/** What a new workspace holds: a format that can be read at a glance. */
export const starter: Work = {
  project: {
    files: [{ name: main, text }],
    main,
    root: "",
    validate: false,
    options: printOptions({}),
  },
  data: { name: "log.bin", bytes: Uint8Array.from(sample, (each) => each.charCodeAt(0)) },
};
