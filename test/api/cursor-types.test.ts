import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { binarySchema } from "./schemas.js";
import { typeErrors } from "./type-errors.js";

const schemaWith = (type: string) =>
  binarySchema(`<xs:element name="r" type="${type}"/>
    <xs:complexType name="${type}"><xs:sequence>
      <xs:element name="data" type="xs:hexBinary" dfdl:lengthKind="explicit" dfdl:length="2"/>
    </xs:sequence></xs:complexType>`);

it("exports the types of a cursor's record and span, but takes no name from a schema", async () => {
  const folder = folderWith({ "a.xsd": schemaWith("Packet"), "b.xsd": schemaWith("ByteSpan") });
  for (const name of ["a", "b"]) {
    const [schema, out] = [join(folder, `${name}.xsd`), join(folder, name)];
    await generate({ schema, out, only: "cursor", bundle: name === "a" });
  }
  writeFileSync(
    join(folder, "user.ts"),
    `import { cursor, type ByteSpan, type CursorRecord, type Packet, type Reused } from "./a/index.js";
    import type * as b from "./b/index.js";
    export const record: CursorRecord = cursor().current;
    export const part: Reused<Packet> = record;
    export const span: ByteSpan = record.data;
    export const own: b.ByteSpan = { data: span.view() };`,
  );
  expect(typeErrors([join(folder, "user.ts")])).toEqual([]);
});
