import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { explain } from "../../generator/api/index.js";
import { compileText, sourceOf } from "../properties/settings.js";
import { annotation, folderWith } from "../schema/schema-text.js";
import { chunksOf, collect, readAll } from "../streaming/schemas.js";
import { runCapped } from "./command.js";
import {
  choice,
  element,
  group,
  many,
  recordOf,
  sequence,
  sized,
  textSchema,
  zipped,
} from "./schemas.js";

const digit = (name, more = "") => element(name, "int", `${sized(1)} ${more}`);
const digits = digit("n", many);
const letter = (name, more = "") => element(name, "string", `${sized(1)} ${more}`);
const box = (content, length = sized(5), name = "box") => group(name, content, length);
const five = (...members) => box(sequence(...members));
const prefixType = `<xs:simpleType name="Size" ${sized(1)}><xs:restriction base="xs:int"/></xs:simpleType>`;

const summary = ({ path, byteOffset, droppedBytes, cause }) =>
  `${path} ${byteOffset}+${droppedBytes}` + (cause ? ` ${cause.path} ${cause.byteOffset}` : "");

/** Each has the root's members, the data, and the warnings. */
const cases = {
  "an explicit length": [five(digits), "12x45", "/r/box 2+3 /r/box/n[3] 2"],
  "a prefixed length": [
    box(
      sequence(digits),
      'dfdl:lengthKind="prefixed" dfdl:prefixLengthType="Size" dfdl:prefixIncludesPrefixLength="no"',
    ),
    "31x3",
    "/r/box 2+2 /r/box/n[2] 2",
  ],
  "a pattern": [
    box(
      sequence(digits),
      'dfdl:lengthKind="pattern" dfdl:lengthPattern="[^;]*" dfdl:terminator=";"',
    ),
    "1x3;",
    "/r/box 1+2 /r/box/n[2] 1",
  ],
  "the end of the parent": [
    five(letter("a"), box(sequence(digits), 'dfdl:lengthKind="endOfParent"', "rest")),
    "a1x34",
    "/r/box/rest 2+3 /r/box/rest/n[2] 2",
  ],
  "the length of a choice": [
    `<xs:choice dfdl:choiceLengthKind="explicit" dfdl:choiceLength="3">${group("list", sequence(digits))}</xs:choice>`,
    "1x3",
    "/r 1+2 /r/list/n[2] 1",
  ],
  "a layer": [
    letter("a") + zipped(digits),
    Buffer.concat([Buffer.from("a"), gzipSync("12x45")]),
    "/r 1+3 /r/n[3] 1",
  ],
  "a failure deep in an occurrence": [
    five(
      group(
        "list",
        sequence(
          group(
            "pair",
            sequence(digit("a"), group("in", sequence(digits, digit("b", 'dfdl:initiator="="')))),
            many,
          ),
        ),
      ),
    ),
    "1=23x",
    "/r/box 3+2 /r/box/list/pair[2]/in/b 4",
  ],
  "a missing separator": [
    box(`<xs:sequence dfdl:separator=",">${digits}</xs:sequence>`),
    "1,2;3",
    "/r/box 3+2 /r/box/n[3] 3",
  ],
  "an optional element": [
    five(letter("a"), digit("n", 'minOccurs="0"')),
    "axyz.",
    "/r/box 1+4 /r/box/n 1",
  ],
  "an unordered sequence": [
    box(
      `<xs:sequence dfdl:sequenceKind="unordered">${["a", "b"].map((name) => digit(name, `minOccurs="0" dfdl:occursCountKind="parsed" dfdl:initiator="${name}"`)).join("")}</xs:sequence>`,
    ),
    "b1ax.",
    "/r/box 2+3 /r/box/a 3",
  ],
  "a trailer that takes the start of the bad occurrence": [
    five(digits, letter("z")),
    "1x345",
    "/r/box 2+3 /r/box/n[2] 1",
  ],
  "a box after the array": [
    five(digits, box(sequence(digit("m", many)), sized(2), "in")),
    "1x2y.",
    "/r/box/in 1+2 /r/box/in/m[1] 1",
    "/r/box 3+2 /r/box/n[2] 1",
  ],
  "each of several boxes": [
    box(sequence(digits), `${sized(2)} ${many}`),
    "1x223y",
    "/r/box 1+1 /r/box/n[2] 1",
    "/r/box 5+1 /r/box/n[2] 5",
  ],
  "fill that other bytes follow": [five(digits), "12  5", "/r/box 2+3 /r/box/n[3] 2"],
  "no warning for fill": [five(digits), "12   "],
  "no warning for the box's own fill": [
    box(sequence(digits), `${sized(3)} dfdl:fillByte="*"`),
    "1**",
  ],
  "no warning for a full box": [five(digits), "12345"],
  "no warning for an array at its maxOccurs": [
    five(digit("n", 'minOccurs="0" maxOccurs="2"')),
    "12xyz",
  ],
  "no warning for a branch that failed": [box(choice(digit("n"), letter("a"))), "abcde"],
  "no warning for an absent element before one that is read": [
    five(digit("n", 'minOccurs="0"'), letter("a")),
    "abcde",
  ],
  "no warning for a box that is taken back": [
    choice(sequence(five(digits), digit("z")), element("all", "string")),
    "12x45y",
  ],
  "no warning for an array that is taken back": [
    box(choice(sequence(digits, digit("z")), letter("a"))),
    "12x45",
  ],
  "zeros after gzip": [zipped(digits), Buffer.concat([gzipSync("12"), Buffer.alloc(5000)])],
};

const schemaOf = (members) => textSchema(group("r", sequence(members)) + prefixType);

async function warningsOf(run) {
  const warnings = [];
  await run({ onWarning: (warning) => warnings.push(summary(warning)) });
  return warnings;
}

describe.each(Object.entries(cases))("%s", (_, [members, text, ...expected]) => {
  const data = Buffer.from(text);
  test("in a tree, a cursor, a stream and an explanation", async () => {
    const format = await compileText(schemaOf(members));
    const runs = [
      (options) => format.parse(data, options),
      (options) => expect(readAll(format, data, undefined, options).error).toBeUndefined(),
      (options) => expect(readAll(format, data, 1, options).error).toBeUndefined(),
      (options) => collect(format.stream(chunksOf(data, 2), options)),
    ];
    for (const run of runs) expect(await warningsOf(run)).toEqual(expected);
    const { warnings } = await explain(data, sourceOf(schemaOf(members)));
    expect(warnings.map(summary)).toEqual(expected);
  });
});

const boxes = recordOf(box(sequence(digits), `${sized(2)} ${many}`));

test.each(["box", "box/n"])(
  "a cursor over the records %s warns once for each box",
  async (records) => {
    const format = await compileText(boxes, { records });
    for (const chunkBytes of [undefined, 1]) {
      const warnings = await warningsOf((options) =>
        readAll(format, Buffer.from("1x22yy3z"), chunkBytes, options),
      );
      expect(warnings.map((each) => each.split(" ")[1])).toEqual(["1+1", "4+2", "7+1"]);
    }
  },
);

test("bits are compared with the fill that an unparser writes", async () => {
  const bits = (count) => `${sized(count)} dfdl:lengthUnits="bits" dfdl:alignmentUnits="bits"`;
  const isSmall = annotation('<dfdl:assert test="{ . lt 3 }"/>');
  const item = `<xs:element name="n" type="xs:unsignedByte" dfdl:representation="binary" ${bits(3)} ${many}>${isSmall}</xs:element>`;
  const format = await compileText(
    recordOf(box(sequence(item), `${bits(16)} dfdl:fillByte="%#rE7;"`)),
  );
  const data = format.unparse({ box: { n: [1] } });
  expect(await warningsOf((options) => format.parse(data, options))).toEqual([]);
  data[1] ^= 1;
  expect(await warningsOf((options) => format.parse(data, options))).toEqual([
    "/r/box 0+2 /r/box/n[3] 0",
  ]);
});

test("the command prints the first ten warnings", () => {
  const folder = folderWith({ "s.xsd": boxes });
  for (const command of ["parse", "explain"]) {
    const { status, stderr } = runCapped(
      folder,
      [command, "-s", "s.xsd", "-o", "out"],
      "1x".repeat(5000),
    );
    const lines = stderr.trim().split("\n");
    expect({ status, count: lines.length }).toEqual({ status: 0, count: 11 });
    expect(lines[0]).toMatch(
      /^warning: (in record 1 )?at \/r\/box, byte 1: 1 byte\(s\) were dropped unread, since \/r\/box\/n\[2\] failed at byte 1: expected .*, found "x"/,
    );
    expect(lines[10]).toContain("more warnings");
  }
});

describe("after gzip", () => {
  const followed = (rest) => Buffer.concat([gzipSync("12"), Buffer.from(rest)]);

  test("a few stray bytes at the end of a document get a warning, and many an error", async () => {
    const format = await compileText(recordOf(zipped(digits)));
    expect(await warningsOf((options) => format.parse(followed("\r\n"), options))).toEqual([
      "/r 22+2",
    ]);
    expect(format.safeParse(followed("x".repeat(512))).error.leftOver).toBe(true);
  });

  test("zeros are left to an element that follows", async () => {
    const format = await compileText(recordOf(zipped(digits), element("rest", "string")));
    expect(format.parse(followed("\0\0"))).toEqual({ n: [1, 2], rest: "\0\0" });
  });

  test("the next message is left to a cursor", async () => {
    const format = await compileText(recordOf(letter("a"), zipped(digits)));
    const message = Buffer.concat([Buffer.from("a"), followed("")]);
    expect(readAll(format, Buffer.concat([message, message]), 1).records).toHaveLength(2);
  });
});
