import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { annotation, complex, folderWith, record, simpleType } from "../schema/schema-text.js";
import { binarySchema, byte } from "./schemas.js";
import { resolutions, typeErrors } from "./type-errors.js";

const fixed = (length: number) =>
  `dfdl:representation="text" dfdl:lengthKind="explicit" dfdl:length="${length}"`;
const sequence = (members: string) => `<xs:sequence>${members}</xs:sequence>`;

const message = binarySchema(
  record(`
    ${byte("count", 'dfdl:outputValueCalc="{ xs:unsignedByte(fn:count(../item)) }" xmlns:fn="http://www.w3.org/2005/xpath-functions"')}
    ${byte("item", 'minOccurs="0" maxOccurs="unbounded" dfdl:occursCountKind="expression" dfdl:occursCount="{ ../count }"')}
    <xs:element name="wide" type="xs:long"/>
    <xs:element name="colour" type="Colour"/>
    <xs:element name="price" type="xs:decimal" ${fixed(4)}/>
    <xs:element name="note" type="xs:string" nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-" ${fixed(1)}/>
    <xs:choice dfdl:choiceDispatchKey="{ xs:string(./count) }">
      ${byte("ping", 'dfdl:choiceBranchKey="0"')}
      <xs:element name="text" type="xs:string" dfdl:choiceBranchKey="1" ${fixed(2)}/>
    </xs:choice>
    ${["record", "Date", "cursor", "Root", "limits"].map((name) => complex(sequence(byte("x-y")), name).replace(">", ' minOccurs="0">')).join("")}`) +
    simpleType("Code", "xs:unsignedByte") +
    `<xs:simpleType name="Colour" dfdlx:repType="Code"><xs:restriction base="xs:string">
      <xs:enumeration value="red" dfdlx:repValues="0"/><xs:enumeration value="blue" dfdlx:repValues="1"/>
    </xs:restriction></xs:simpleType>`,
  '<dfdl:defineVariable name="level" type="xs:int" external="true" defaultValue="0"/>',
);

/** tsc reports each expectation of an error that is not met. */
const usage = `
import { cursor, DfdlError, parse, safeParse, unparse, type Outcome, type RootInput } from "./out/index.js";
type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;
const root = parse(new Uint8Array(), { variables: { level: 1 } });
export const mapping: Same<
  [typeof root.item, typeof root.wide, typeof root.colour, typeof root.price, typeof root.note, typeof root.Date],
  [number[], bigint, "red" | "blue", string, string | null, { "x-y": number } | undefined]
> = true;
export const narrowed: string = root.$case === "text" ? root.text : root.ping.toFixed();
// @ts-expect-error: not narrowed
void root.text;
unparse(root);
const least: RootInput = { wide: 1, colour: "red", price: "1.5", note: null, ping: 1 };
const common = { wide: 1n, colour: "red", price: "1.5", note: null } as const;
unparse({ ...least, item: [1, 2] as const });
// @ts-expect-error: no branch
unparse(common);
// @ts-expect-error: the wrong branch
unparse({ ...common, $case: "text", ping: 1 });
// @ts-expect-error: not in the enumeration
unparse({ ...least, colour: "green" });
// @ts-expect-error: not nillable
unparse({ ...least, price: null });
// @ts-expect-error: a required element is missing
unparse({ colour: "red", price: "1.5", note: null, ping: 1 });
// @ts-expect-error: no such element
unparse({ ...common, ping: 1, itme: [] });
// @ts-expect-error: no such variable
parse(new Uint8Array(), { variables: { levle: 1 } });
const outcome: Outcome<{ value: RootInput }> = safeParse(new Uint8Array());
export const error: DfdlError = outcome.ok ? new DfdlError("parse", "") : outcome.error;
export const current: bigint = cursor().current.wide;
`;

it.each([false, true])(
  "narrows choices and refuses wrong infosets, with bundle %s",
  async (bundle) => {
    const folder = folderWith({
      "a.xsd": message,
      "usage.ts": usage,
      "package.json": '{"type":"module"}',
    });
    await generate({ schema: join(folder, "a.xsd"), out: join(folder, "out"), bundle });
    for (const each of Object.values(resolutions))
      expect(typeErrors([join(folder, "usage.ts")], each)).toEqual([]);
  },
);

it("passes tsc where it knows less, or more, than the schema says", async () => {
  const members = `
    <xs:sequence>${annotation('<dfdl:setVariable ref="next" value="{ xs:int(dfdlx:lookAhead(0, 8)) }"/>')}</xs:sequence>
    <xs:element name="constant" type="xs:int" dfdl:inputValueCalc="{ 1 }">${annotation('<dfdl:assert test="{ . eq 2 }"/>')}</xs:element>
    <xs:element name="n" type="xs:int" maxOccurs="unbounded" dfdl:representation="text" dfdl:lengthKind="delimited" dfdl:terminator=";"/>`;
  const folder = folderWith({
    "a.xsd": binarySchema(record(members), '<dfdl:defineVariable name="next" type="xs:int"/>'),
  });
  await generate({ schema: join(folder, "a.xsd"), out: folder });
  expect(typeErrors([join(folder, "index.ts")])).toEqual([]);
});

it("stays within what TypeScript can represent for many choices in one type", async () => {
  const choices = Array.from(
    { length: 20 },
    (_, at) => `<xs:choice>${byte(`a${at}`)}${byte(`b${at}`)}</xs:choice>`,
  );
  const folder = folderWith({ "a.xsd": binarySchema(record(choices.join(""))) });
  await generate({ schema: join(folder, "a.xsd"), out: folder });
  const source = `import { parse, unparse } from "./index.js";
    const root = parse(new Uint8Array());
    export const values: [number, number | undefined] = [root.$case === "a0" ? root.a0 : root.b0, root.b19];
    unparse(root);`;
  writeFileSync(join(folder, "usage.ts"), source);
  expect(typeErrors([join(folder, "usage.ts")])).toEqual([]);
});

it("generates source that passes the strictest flags for every example", async () => {
  const examples = fileURLToPath(new URL("../../examples", import.meta.url));
  const names = readdirSync(examples, { recursive: true, encoding: "utf8" }).filter((name) =>
    /^(\w+)[\\/](\1|terminal)\.dfdl\.xsd$/.test(name),
  );
  const folder = folderWith({ "package.json": '{"type":"module"}' });
  const entries: string[] = [];
  const tunables = { allowRecursion: true };
  for (const name of names) {
    const siblings = readdirSync(join(examples, name, ".."));
    const plugins = siblings
      .filter((each) => /^plugins?\.ts$/.test(each))
      .map((each) => join(examples, name, "..", each));
    await generate({ schema: join(examples, name), out: join(folder, name), plugins, tunables });
    entries.push(join(folder, name, "index.ts"));
  }
  expect(entries.length).toBe(8);
  expect(typeErrors(entries, resolutions.nodenext)).toEqual([]);
});
