import fc from "fast-check";
import iconv from "iconv-lite";
import { Message } from "node-hl7-client";
import simpleHl7 from "simple-hl7";
import { describe, expect, it } from "vitest";
import { collect, readAll } from "../streaming/schemas.js";
import { compileExample, cursorRecords, sampleOf } from "./example.js";

const sample = sampleOf("hl7/sample.mllp");
const header = "MSH|^~\\&|DESK|EAST|WARD|WEST|2025||ADT^A04|7|P|2.5";
const named = (characterSet: string) => `${header}||||||${characterSet}`;

/** Each character of the text is a byte. */
const bytesOf = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
const frameOf = (...segments: string[]) => bytesOf(`\v${segments.join("\r")}\r\x1c\r`);

/** A `Field` as nested lists of strings. */
const partsOf = (field) =>
  field?.repetition.map((each) => each?.component.map((part) => part?.subcomponent) ?? null) ??
  null;

const batches = [
  "FHS|^~\\&|DESK||||||||F1",
  "BHS#:*\\&#DESK########B1",
  `${named("8859/1")}\rPID|1||||S\xf6ren`,
  "MSH!^~\\&!DESK\rPID!1!!!!S\xc3\xb6ren|",
  "BTS#2",
  "BHS|^~\\&",
  "BTS|0",
  "FTS|2",
];

describe.for([true, false])("the HL7 example, fast paths %s", async (fastPaths) => {
  const module = await compileExample("hl7", undefined, fastPaths);

  /** Parses a frame, and checks that a cursor agrees and that each form unparses to the same bytes. */
  function messageOf(...segments: string[]) {
    const data = frameOf(...segments);
    const value = module.parse(data);
    expect(readAll(module, data, 1)).toEqual({ records: [value] });
    expect(module.unparse(value)).toEqual(data);
    expect(module.unparse(module.fromXml(module.toXml(value)))).toEqual(data);
    expect(module.unparse(module.fromJson(module.toJson(value)))).toEqual(data);
    return value;
  }

  const withName = (name: object, first = header) => ({
    ...module.parse(frameOf(first)),
    segment: [{ PID: { names: { name: [name] }, sex: "F" } }],
  });

  it("parses each message with its own delimiters, and writes it back", async () => {
    const messages = await collect(module.stream([sample]));
    expect(messages.map(({ MSH }) => MSH.type.event)).toEqual(["A01", "A02", "A03"]);
    expect(partsOf(messages[0].segment[4].other.more[4])).toEqual([[["Rash & fever"]]]);
    expect(messages[2].segment[1].PID).toMatchObject({
      names: { name: [{ given: "TWO" }, { family: "ÉCHANTILLON" }] },
      address: { street: "Flat 2|4 Example Road", city: "Exampleton" },
    });
    expect(new Uint8Array(Buffer.concat(await collect(module.unparseStream(messages))))).toEqual(
      sample,
    );
  });

  it("keeps repetitions in place, empty ones too", () => {
    const { PID } = messageOf(header, "PID|1||~a~~b~||x~y||||||1 Road^^^^111~~Box 9^^^^222||p~~q~")
      .segment[0];
    expect(PID).toMatchObject({
      identifiers: { identifier: [null, { id: "a" }, null, { id: "b" }, null] },
      names: { name: [{ family: "x" }, { family: "y" }] },
      address: { street: "1 Road", postcode: "111" },
      otherAddress: [null, { street: "Box 9", postcode: "222" }],
    });
    expect(PID.more.map(partsOf)).toEqual([null, [[["p"]], null, [["q"]], null]]);
  });

  it("keeps the further parts of a named string beside it", () => {
    const { MSH, segment } = messageOf(`${header}^AUS&Australia`, "PID|1||||van Aa&van&Aa^Jo");
    expect(MSH).toMatchObject({
      version: "2.5",
      versionRest: { component: [{ subcomponent: ["AUS", "Australia"] }] },
    });
    expect(segment[0].PID.names.name).toMatchObject([
      { family: "van Aa", familyRest: { subcomponent: ["van", "Aa"] }, given: "Jo" },
    ]);
  });

  it("splits any field as simple-hl7 does, and loses no part of it", () => {
    const field = fc.stringOf(fc.constantFrom(..."ab~^&"), { maxLength: 7 });
    const property = fc.property(fc.array(field, { minLength: 1, maxLength: 14 }), (fields) => {
      const line = `|${fields.join("|")}`;
      const { more } = messageOf(header, `ZZZ${line}`).segment[0].other;
      const texts = more.map((each) =>
        (partsOf(each) ?? [])
          .map((repetition) => (repetition ?? []).map((part) => (part ?? []).join("&")).join("^"))
          .join("~"),
      );
      expect(texts).toEqual(fields);
      const peer = new simpleHl7.Parser().parse(`${header}\rZZZ${line}`).segments[0];
      expect(more.map((each) => each?.repetition.length ?? 1)).toEqual(
        peer.fields.map(({ value }) => value.length),
      );
      // Where a named element is the last and is empty, only its separator is left out.
      const trimmed = (bytes: Uint8Array) =>
        Buffer.from(bytes)
          .toString()
          .replace(/[&^~]+(?=[|\r])|[&^]+(?=~)|&+(?=\^)/g, "")
          .replace(/\|+\r/, "\r");
      for (const name of ["PID", "PV1", "EVN", "MSA"]) {
        const data = frameOf(header, name + line);
        const value = module.parse(data);
        expect(value.segment[0].$case).toBe(name);
        expect(trimmed(module.unparse(value))).toBe(trimmed(data));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it.for([
    ["a\\F\\b\\S\\c\\R\\d\\E\\e\\T\\f", "a|b^c~d\\e&f"],
    ["\\E\\F\\E\\", "\\F\\"],
    ["a\\X0D\\\\X0A\\\\X0B\\\\X1C\\", "a\r\n\v\x1c"],
    ["\\H\\a\\N\\\\.br\\b", "␛H␛a␛N␛␛.br␛b"],
    ["Jo & Al", "Jo ␛&␛ Al"],
    ['""', '""'],
    ["No. #1 #", "No. #1 #"],
  ])("reads and writes the text %s", ([data, given]) => {
    const { PID } = messageOf(header, `PID|||||^${data}`).segment[0];
    expect(PID.names.name).toEqual([{ given, more: [] }]);
  });

  it("escapes with the message's own characters", () => {
    const { PID } = messageOf("MSH%:*{!", "PID%%%%%a{F{{S{{E{|^\\").segment[0];
    expect(PID.names.name[0].family).toBe("a%:{|^\\");
  });

  it("makes no field and no segment of what a name holds", () => {
    const text = fc.stringOf(fc.constantFrom(..."aFX0D|^~\\&\r\n\v\x1c#é"), { minLength: 1 });
    const property = fc.property(text, text, (family, given) => {
      const bytes = module.unparse(withName({ family, given }));
      const [, segment, ...rest] = Buffer.from(bytes)
        .toString()
        .split(/[\r\n]/);
      expect(rest).toEqual(["\x1c", ""]);
      expect(segment).toMatch(/^PID\|{5}[^|^~&]+\^[^|^~&]+\|{3}F$/);
      expect(module.parse(bytes).segment[0].PID.names.name).toEqual([{ family, given, more: [] }]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("agrees with node-hl7-client on escapes, in both directions", () => {
    const family = "a|b^c~d\\e&f";
    const text = Buffer.from(module.unparse(withName({ family })))
      .toString()
      .slice(1, -3);
    expect(new Message({ text }).get("PID.5.1").toString()).toBe(family);
    const theirs = new Message({ text: header });
    theirs.addSegment("PID").set("5.1", family);
    expect(module.parse(frameOf(theirs.toString())).segment[0].PID.names.name[0].family).toBe(
      family,
    );
  });

  it("reads the fifth encoding character, and tells a cut value from one that ends with it", () => {
    const { MSH } = messageOf("MSH|^~\\&#|No. #4|cut#|sign\\P\\");
    expect(MSH).toMatchObject({
      delimiters: { truncation: "#" },
      sendingApplication: "No. #4",
      sendingFacility: "cut␛#␛",
      receivingApplication: "sign#",
    });
  });

  it.for([
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 15].map((part) => [`8859/${part}`, `ISO-8859-${part}`]),
    ["UNICODE UTF-8", "UTF-8"],
    ["", "UTF-8"],
  ])("reads and writes the character set %j, in the header too", ([name, encoding]) => {
    const bytes = "\xe0\xa4\xa4";
    const first = `${named(name!).replace("EAST", bytes)}|en`;
    const { MSH, segment } = messageOf(first, `PID|||||${bytes}`);
    const text = iconv.decode(Buffer.from(bytes, "latin1"), encoding!);
    expect([MSH.sendingFacility, segment[0].PID.names.name[0].family]).toEqual([text, text]);
  });

  it("takes a character set from MSH-18 alone, and for one message alone", () => {
    const frames = [named("8859/1"), `${header}|8859/1`, `${named("")}|8859/1`].map((first) =>
      frameOf(first, "PID|\xc3\xa9"),
    );
    const messages = cursorRecords(module, Buffer.concat(frames));
    expect(messages.map(({ segment }) => segment[0].PID.setId)).toEqual(["Ã©", "é", "é"]);
  });

  it("finds the character set after a long field", () => {
    const first = named("8859/1").replace("EAST", "\xe9".repeat(100_000));
    expect(module.parse(frameOf(first)).MSH.sendingFacility).toBe("é".repeat(100_000));
  });

  it("refuses to write what the character set lacks, and a character set that it lacks", () => {
    expect(() => module.unparse(withName({ family: "Łoś" }, named("8859/1")))).toThrow(
      "has no code",
    );
    const message = withName({ family: "a" });
    message.MSH.characterSet = "BIG-5";
    expect(() => module.unparse(message)).toThrow("not supported");
  });

  it.for(["\r", "\n", "\r\n", "\r\n\r\n"])("takes %j for the end of a segment", (end) => {
    const segments = [header, "PID|1||42", "ZZZ", "PV1|1|I"];
    for (const last of [end, ""]) {
      const data = bytesOf(`\v${segments.join(end)}${last}\x1c\r`);
      expect(module.parse(data)).toEqual(messageOf(...segments));
    }
  });

  it.for([
    ["not UTF-8", [header, "PID|1||||Pr\xfcf^Jo"]],
    ["not UTF-8", [header.replace("EAST", "K\xf6ln")]],
    ["expected well-formed UTF-8", [header, "OBX|1|a~b^c&\xc3"]],
    ["not US-ASCII", [named("ASCII"), "PID|\xc3\xa9"]],
    ["not ISO-8859-3", [named("8859/3"), "PID|\xa5"]],
    ["not supported", [named("BIG-5")]],
    ["not supported", [named("8859/1~ISO IR87")]],
    ["a broken escape sequence", [header, "OBX|C:\\temp|D:\\temp"]],
    ["a stray delimiter", [header, `PID|1\v${header}`]],
    ["segment[2]", [header, "NTE|1||a line\nand another"]],
    ["segment[1]", [header, "OBXX|1"]],
    ["the terminator", [header, header]],
    ["must differ", ["MSH|^^\\&|DESK"]],
    ["five delimiters", ["MSH|^~|DESK"]],
    ["BTS-1 is not the number", ["BHS|^~\\&", header, "BTS|2"]],
    ["FTS-1 is not the number", ["FHS|^~\\&", header, "FTS|2"]],
    ["the trailer BTS", ["BHS|^~\\&", header]],
    ["the trailer FTS", ["FHS|^~\\&", header]],
    ["not UTF-8", ["BHS|^~\\&", header, "PID|\xff", "BTS|1"]],
  ] as const)("says %j of bad frame %#", ([message, segments]) => {
    const { error } = module.safeParse(frameOf(...segments));
    expect(error.kind).toBe("parse");
    expect(error.message).toContain(message);
  });

  it("reads batches, whose headers each have their own delimiters and character set", () => {
    const { FHS, batch, FTS } = messageOf(...batches).file;
    expect([FHS.controlId, batch[0].BHS.controlId, FTS.count]).toEqual(["F1", "B1", "2"]);
    const families = batch.map(({ message }) =>
      message.map(({ segment }) => segment[0].PID.names.name[0].family),
    );
    expect(families).toEqual([["Sören", "Sören|"], []]);
  });
});

describe("a file of HL7 without a frame", async () => {
  const module = await compileExample("hl7", "batch/message", true, "file");

  it.for([
    ["batches", batches],
    ["messages alone", [header, "PID|1", header]],
  ] as const)("is read whole and by message, with %s", ([, segments]) => {
    const data = bytesOf(`${segments.join("\r")}\r`);
    const value = module.parse(data);
    expect(value.batch[0].message).toHaveLength(2);
    expect(cursorRecords(module, data)).toEqual(value.batch[0].message);
    expect(module.unparse(value)).toEqual(data);
    expect(module.parse(bytesOf(segments.join("\n")))).toEqual(value);
  });
});
