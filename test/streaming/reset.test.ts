import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import {
  binary,
  bytesOf,
  element,
  group,
  ledger,
  ledgerText,
  line,
  list,
  many,
  moduleOf,
  numbers,
} from "./schemas.js";

/** All that a cursor tells, up to the end of its input or an error. */
function drain(cursor) {
  const records = [];
  try {
    while (cursor.advance()) records.push([cursor.copy(), cursor.count, cursor.byteOffset]);
  } catch (error) {
    return { records, error: { ...error, message: error.message } };
  }
  return { records, document: cursor.document, end: [cursor.byteOffset, cursor.advance()] };
}

const example = (file: string) => fileURLToPath(new URL(`../../examples/${file}`, import.meta.url));
const test = (kind: string, expression: string, attributes = "") =>
  `<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:${kind} test="{ ${expression} }" ${attributes}/></xs:appinfo></xs:annotation>`;
const digit = 'dfdl:lengthKind="explicit" dfdl:length="1"';
const counted = 'minOccurs="0" maxOccurs="9" dfdl:occursCountKind="expression"';
const lines = element("n", "xs:int", `${many} ${line}`);
const alike = (name: string) => element(name, "xs:int", `${many} ${line} dfdl:initiator="+"`);

const documents: [string, string, string | undefined, string][] = [
  ["messages", numbers, undefined, "1$22$333$"],
  ["a header and a trailer", ledger, "body/entry", ledgerText],
  ["separators", list, "n", "1,22,333,4"],
  [
    "a count in the header",
    group(
      "r",
      element("count", "xs:int", digit) +
        element("n", "xs:int", `${counted} dfdl:occursCount="{ ../count }" ${line}`),
    ),
    "n",
    "31\n22\n333\n",
  ],
  [
    "a fixed number of bytes",
    group("r", element("n", "xs:unsignedByte", `minOccurs="3" maxOccurs="3" ${binary(8)}`)),
    "n",
    "abc",
  ],
  [
    "a count in the trailer",
    group("r", lines + element("count", "xs:int", 'dfdl:inputValueCalc="{ fn:count(../n) }"')),
    "n",
    "1\n2\n3\n",
  ],
  [
    "other elements that are declared alike",
    group(
      "r",
      [..."abcdnefgh"].map((name) => `${alike(name)}<xs:sequence dfdl:initiator=";"/>`).join(""),
    ),
    "n",
    "+1\n;;;;+2\n+3\n;+4\n;;;;",
  ],
  [
    "records that read one another",
    group(
      "r",
      group(
        "n",
        element("value", "xs:int", line) +
          element("place", "xs:int", 'dfdl:inputValueCalc="{ fn:count(/r/n) + /r/n[1]/value }"'),
        "",
        many,
      ),
    ),
    "n",
    "1\n2\n3\n",
  ],
  [
    "a choice around the records",
    `<xs:element name="r"><xs:complexType><xs:choice>
      ${group("a", lines + element("end", "xs:int", 'dfdl:initiator="="'))}
      ${element("b", "xs:string")}</xs:choice></xs:complexType></xs:element>`,
    "a/n",
    "1\n2\n=3",
  ],
  [
    "recoverable asserts",
    group(
      "r",
      `<xs:element name="n" type="xs:int" ${many} ${line}>
        ${test("assert", ". lt 3", 'failureType="recoverableError"')}</xs:element>`,
    ),
    "n",
    "1\n2\n3\n",
  ],
];

/** One cursor reads input after input, and must tell of each what a new cursor does. */
function expectLikeNew(module, sample: Uint8Array, handlers: string[]): void {
  const place = fc.nat(sample.length - 1);
  const input = fc.tuple(place, fc.array(fc.tuple(place, place), { maxLength: 1 }), fc.nat(4));
  const open = (data?: Uint8Array) => {
    const told: unknown[] = [];
    const tell = (each) => told.push((each.error ?? each).message, each.bytes);
    const options = Object.fromEntries(handlers.map((name) => [name, tell]));
    return { cursor: module.cursor(data, options), told };
  };
  const { cursor, told } = open();
  cursor.push(sample.subarray(0, -1));
  cursor.advance();
  const property = fc.property(input, ([cut, moves, mood]) => {
    const data = Buffer.from(sample.slice(0, cut % 3 ? undefined : cut));
    for (const [to, from] of moves) data[to] = sample[from]!;
    const fresh = open(new Uint8Array(data));
    if (mood === 0) {
      cursor.reset(sample);
      cursor.advance();
    }
    told.length = 0;
    cursor.reset(data);
    data.fill(0xee);
    expect([drain(cursor), told]).toEqual([drain(fresh.cursor), fresh.told]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
}

describe("a cursor that is reset reads as a new one does", () => {
  it.each(documents)("with %s", async (_, body, records, text) => {
    const module = await moduleOf(body, records);
    expect(drain(module.cursor(bytesOf(text))).error).toBeUndefined();
    expectLikeNew(module, bytesOf(text), ["onInvalid", "onWarning"]);
    expectLikeNew(module, bytesOf(text), ["onBadRecord"]);
  });

  it("with variables and spans", async () => {
    const schema = example("capture/capture.dfdl.xsd");
    const sample = new Uint8Array(readFileSync(example("capture/sample.pcap")));
    expectLikeNew(await compile({ schema, records: "packet" }), sample, []);
  });
});

describe("reset", async () => {
  const module = await moduleOf(numbers);

  it("leaves the first input as it was, and reads one that is too long to copy", () => {
    const first = bytesOf("7$");
    const cursor = module.cursor(first);
    for (const count of [1, 50_000, 2]) {
      cursor.reset(Buffer.from("5$".repeat(count)));
      expect(drain(cursor).end).toEqual([count * 2, false]);
    }
    expect(first).toEqual(bytesOf("7$"));
  });

  it("refuses what is no bytes, and a push after it", () => {
    const cursor = module.cursor();
    expect(() => cursor.reset("1$")).toThrow("must be a Uint8Array");
    cursor.reset(bytesOf("1$"));
    expect(() => cursor.push(bytesOf("2$"))).toThrow("after the end of the input");
  });
});
