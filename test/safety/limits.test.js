import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compileText } from "../properties/settings.js";
import {
  binary,
  choice,
  counted,
  element,
  group,
  many,
  recordOf,
  sequence,
  sized,
  zipped,
} from "./schemas.js";

const pattern = 'dfdl:lengthKind="pattern" dfdl:lengthPattern="a*"';
const packed = 'dfdl:representation="binary" dfdl:binaryNumberRep="bcd"';
const digits = "123456789".repeat(4).slice(0, 30);
const text = element("s", "string");

/** Each has a member, and data that needs the limit to be 30. */
const runTimeLimits = [
  ["maxOccurrences", element("n", "byte", `${binary} ${many}`), digits],
  [
    "maxEmptyOccurrences",
    element("s", "string", `${sized(0)} ${counted("{ 30 }")}`) + element("t", "string"),
    "x",
  ],
  ["maxTextBytes", text, digits],
  ["maxTextBytes", element("s", "string", 'dfdl:encoding="UTF-16BE" ' + sized(30)), digits],
  ["maxTextBytes", element("t", "string", sized(1)) + text, `x${digits}`],
  ["maxLayerBytes", zipped(text), gzipSync(digits)],
];

const tunables = [
  ["maxNumberDigits", element("n", "integer"), digits],
  ["maxNumberDigits", element("n", "decimal"), `1.${digits.slice(1)}`],
  [
    "maxNumberDigits",
    element("n", "nonNegativeInteger", 'dfdl:textStandardBase="16"'),
    "F".repeat(30),
  ],
  [
    "maxNumberDigits",
    element("n", "integer", `${packed} ${sized("{ 7 + 8 }")}`),
    Buffer.from(digits, "hex"),
  ],
  ["maxImpliedZeros", element("n", "decimal"), "1E30"],
  ["maxOccursBounds", element("n", "byte", `${binary} ${many}`), digits],
  ["maximumSimpleElementSizeInCharacters", text, "é".repeat(30)],
  ["maximumRegexMatchLengthInCharacters", element("s", "string", pattern), "a".repeat(30)],
];

/** The second branch takes any data, so it would hide a limit that was taken for bad data. */
const withFallback = (member) =>
  recordOf(
    choice(
      group("first", sequence(member)),
      element("rest", "hexBinary", 'dfdl:encoding="ISO-8859-1"'),
    ),
  );

function expectLimit(module, data, name, options) {
  const error = expect.objectContaining({ kind: "limit", reason: expect.stringContaining(name) });
  expect(module.safeParse(data, options)).toEqual({ ok: false, error });
  expect(() => module.cursor(data, options).advance()).toThrow(error);
  const cursor = module.cursor(undefined, options);
  expect(() => {
    for (const byte of data) {
      cursor.push(Uint8Array.of(byte));
      cursor.advance();
    }
    cursor.end();
    cursor.advance();
  }).toThrow(error);
  expect(() => cursor.advance()).toThrow(error);
}

describe("a limit can be set, is named, and is not backtracked from", () => {
  test.for(runTimeLimits)("%s, case %#", async ([name, member, content]) => {
    const [module, data] = [await compileText(withFallback(member)), Buffer.from(content)];
    expect(module.parse(data, { limits: { [name]: 30 } }).$case).toBe("first");
    expectLimit(module, data, name, { limits: { [name]: 29 } });
  });

  test.for(tunables)("%s, case %#", async ([name, member, content]) => {
    const limited = (most) => compileText(withFallback(member), { tunables: { [name]: most } });
    expect((await limited(30)).parse(Buffer.from(content)).$case).toBe("first");
    expectLimit(await limited(29), Buffer.from(content), name);
  });
});

test("maxLayerRatio counts all the layers of a document", async () => {
  const module = await compileText(
    recordOf(group("part", zipped(text), `${many} dfdl:initiator="+"`)),
  );
  const data = Buffer.concat(
    Array(5)
      .fill([Buffer.from("+"), gzipSync(Buffer.alloc(0x100000, "a"))])
      .flat(),
  );
  expect(module.safeParse(data).error.message).toMatch(/^limit .*part\[5\].*maxLayerRatio/);
  expect(module.parse(data, { limits: { maxLayerRatio: 1000 } }).part).toHaveLength(5);
});

test("maxOutputBytes holds for short output too", async () => {
  const module = await compileText(recordOf(text));
  const limits = { maxOutputBytes: 3 };
  expect(module.unparse({ s: "abc" }, { limits })).toHaveLength(3);
  expect(() => module.unparse({ s: "abcd" }, { limits })).toThrow(/^limit .*maxOutputBytes/);
});

test("maxSchemaTerms can be set", async () => {
  const limited = (maxSchemaTerms) => compileText(recordOf(text), { tunables: { maxSchemaTerms } });
  await expect(limited(3)).resolves.toHaveProperty("parse");
  await expect(limited(2)).rejects.toThrow("maxSchemaTerms (2)");
});

test("the engine's refusal of a huge value is a limit", async () => {
  const blob = element("b", "anyURI", `dfdlx:objectKind="bytes" ${sized(1)}`);
  const module = await compileText(withFallback(blob));
  expectLimit(module, Buffer.from("x"), "RangeError", {
    blobs: { write: () => "x".repeat(2 ** 31) },
  });
});
