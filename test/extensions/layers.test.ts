import { deflateRawSync, deflateSync, inflateRawSync, inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { bytesOf, element, group, many, readAll, textOf } from "../streaming/schemas.js";
import {
  compileBinary,
  counted,
  expectBothWays,
  fromHex,
  messagesOf,
  sized,
  toHex,
} from "./formats.js";

const layer = (name: string, members: string, attributes = "") =>
  `<xs:sequence dfdlx:layer="dfdlc:${name}" ${attributes}>${members}</xs:sequence>`;
const rest = element("s", "xs:string", 'dfdl:lengthKind="endOfParent"');
const digits = element("s", "xs:string", sized(9));
const digitBytes = toHex(bytesOf("123456789"));

describe.for([
  ["deflate", deflateRawSync, inflateRawSync],
  ["zlib", deflateSync, inflateSync],
] as const)("%s", async ([name, compress, expand]) => {
  const members = (attributes = "") => layer(name, rest, attributes) + element("z", "xs:byte");
  const module = await compileBinary(group("r", members()));
  const s = Array.from({ length: 4000 }, (_, at) => `~${(at * at) % 977}`).join("");
  const bytes = new Uint8Array([...compress(s), 7]);

  it("reads what zlib wrote, up to its end", () => {
    expect(module.parse(bytes)).toEqual({ s, z: 7 });
    expect(readAll(module, bytes, 100).records).toEqual([{ s, z: 7 }]);
  });

  it("writes what zlib reads, at any level", async () => {
    const stored = await compileBinary(group("r", members('dfdlc:compressionLevel="0"')));
    const [short, long] = [module, stored].map((each) => each.unparse({ s, z: 7 }).subarray(0, -1));
    for (const each of [short, long]) expect(textOf(expand(each))).toBe(s);
    expect([short.length < s.length / 2, long.length > s.length]).toEqual([true, true]);
  });

  it("refuses data that is cut, damaged or too large", () => {
    expect(module.safeParse(bytes.subarray(0, -3)).error.reason).toMatch(/cut short/);
    expect(module.safeParse(bytes.with(0, 0xff)).error.kind).toBe("parse");
    expect(module.safeParse(bytes, { limits: { maxLayerBytes: 100 } }).error.kind).toBe("limit");
    if (name === "zlib")
      expect(module.safeParse(bytes.with(-2, bytes.at(-2)! ^ 1)).error.reason).toMatch(/checksum/);
  });
});

describe("checksums", () => {
  it("have the check values of the catalogue of CRCs", async () => {
    const checks = Object.entries({
      crc32: "cbf43926",
      crc32c: "e3069283",
      crc16Arc: "bb3d",
      crc16Modbus: "4b37",
      crc16Usb: "b4c8",
      crc16Kermit: "2189",
      crc16X25: "906e",
      crc16Dnp: "ea82",
      crc16Xmodem: "31c3",
      crc16CcittFalse: "29b1",
    });
    const module = await compileBinary(
      group("r", checks.map(([name]) => group(name, layer(name, digits))).join("")),
    );
    const bytes = fromHex(checks.map(([, sum]) => digitBytes + sum).join(""));
    expectBothWays(
      module,
      bytes,
      Object.fromEntries(checks.map(([name]) => [name, { s: "123456789" }])),
    );
    expect(module.safeParse(bytes.with(12, 0)).error).toMatchObject({
      path: "/r/crc32",
      byteOffset: 9,
      reason: "the crc32 of the data is 0xcbf43926, but 0xcbf43900 is stored",
    });
    expect(module.safeParse(bytes.subarray(0, 11)).error.reason).toMatch(/4 byte\(s\) of crc32/);
  });

  it("end a message as soon as they have come", async () => {
    const fields = element("word", "xs:unsignedShort", 'minOccurs="3" maxOccurs="3"');
    const module = await compileBinary(
      group("r", layer("crc16Modbus", fields, 'dfdl:byteOrder="littleEndian"')),
    );
    const [request, value] = [fromHex("0103 0000 000a c5cd"), { word: [0x103, 0, 10] }];
    expectBothWays(module, request, value);
    const cursor = module.cursor();
    cursor.push(request);
    expect(cursor.advance() && cursor.copy()).toEqual(value);
  });

  it.for([
    ["the rest", rest, { s: "123456789" }],
    ["an open array", element("b", "xs:byte", many), { b: [...bytesOf("123456789")] }],
  ] as const)("leave room for themselves after %s", async ([, members, value]) => {
    const module = await compileBinary(group("r", layer("crc16Xmodem", members), "", sized(11)));
    expectBothWays(module, fromHex(`${digitBytes}31c3`), value);
  });

  it("cover records that a cursor yields", async () => {
    const module = await compileBinary(
      group("r", layer("crc16Xmodem", element("b", "xs:byte", counted("9")))),
      { records: "b" },
    );
    for (const size of [undefined, 2]) {
      const { records, error } = readAll(module, fromHex(`${digitBytes}31c3`), size);
      expect([records, error]).toEqual([[...bytesOf("123456789")], undefined]);
      expect(readAll(module, fromHex(`${digitBytes}31c4`), size).error.reason).toMatch(
        /0x31c4 is stored/,
      );
    }
  });

  it.for([
    ["constant", digits, (text: string) => ({ s: text })],
    [
      "stated",
      element("n", "xs:byte") + element("s", "xs:string", sized("{ ../n }")),
      (s: string) => ({ n: 9, s }),
    ],
  ] as const)("make a bad record of one whose length is %s", async ([, members, valueOf]) => {
    const module = await compileBinary(group("r", layer("crc32", members)));
    const values = ["123456789", "abcdefghi", "ABCDEFGHI"].map(valueOf);
    const bytes = Buffer.concat(values.map((each) => module.unparse(each)));
    bytes[bytes.indexOf("c")]! ^= 1;
    const reasons: string[] = [];
    const onBadRecord = ({ error }) => void reasons.push(error.reason);
    expect(readAll(module, bytes, 5, { onBadRecord }).records).toEqual([values[0], values[2]]);
    expect(reasons).toEqual([expect.stringContaining("the crc32 of the data is")]);
  });

  it("cover a length that is computed later, and can go to a variable", async () => {
    const computed = (name: string, value: string) =>
      element(name, "xs:unsignedShort", `dfdl:outputValueCalc="{ ${value} }"`);
    const body = group("body", layer("crc16Arc", digits, 'dfdlc:checksumVariable="sum"'));
    const header =
      computed("sum", "$sum") + computed("length", "dfdl:valueLength(../body, 'bytes')");
    const module = await compileBinary(group("r", layer("crc32", header) + body), {
      definitions: '<dfdl:defineVariable name="sum" type="xs:unsignedShort"/>',
    });
    // The CRC-32 is from Python's zlib.
    expectBothWays(module, fromHex(`bb3d 0009 be58d8e0 ${digitBytes}`), {
      sum: 0xbb3d,
      length: 9,
      body: { s: "123456789" },
    });
  });
});

it("lists the layers for a name that is none, and reports its own as unportable", async () => {
  const [message] = await messagesOf(group("r", layer("crc23", digits)));
  expect(message).toMatch(/The layers are .*crc32, .*zlib in urn:dfdlc:extensions; .*gzip in urn:/);
  expect(
    await messagesOf(group("r", layer("zlib", layer("crc32", digits))), { portable: true }),
  ).toEqual(["Daffodil lacks the layer dfdlc:zlib", "Daffodil lacks the layer dfdlc:crc32"]);
});
