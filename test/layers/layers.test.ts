import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtInLayers } from "../../generator/codecs/built-in-layers.js";
import * as layers from "../../runtime-min/layers/index.js";
import { decodeText, encodeText, outcomeOf } from "./applying.js";

test("every layer of the runtime is offered to schemas", () => {
  const exported = Object.entries(layers).filter(([, value]) => Object(value).kind === "layer");
  expect(Object.fromEntries(builtInLayers.map(({ symbol, layer }) => [symbol, layer]))).toEqual(
    Object.fromEntries(exported),
  );
});

describe("base64_MIME", () => {
  const layer = layers.base64MimeLayer;

  test("writes lines of 76 characters and reads them back", () => {
    const property = fc.property(fc.uint8Array({ maxLength: 240, size: "max" }), (bytes) => {
      const text = Buffer.from(bytes).toString("latin1");
      const lines = btoa(text).replace(/.{76}(?=.)/g, "$&\r\n");
      expect(encodeText(layer, text)).toBe(lines);
      expect(decodeText(layer, lines).content).toBe(text);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test("ends after its padding, or else with the input", () => {
    expect(decodeText(layer, "Y Q=\r\n=Yg")).toEqual({
      content: "a",
      rest: "Yg",
      reachedEnd: false,
    });
    expect(decodeText(layer, "YWI\r\n")).toEqual({ content: "ab", rest: "", reachedEnd: true });
  });

  test.each([
    ["YWJjZ", "short"],
    ["YQ=", "short"],
    ["YQ=Y", "processing"],
    ["YWJj=", "processing"],
    ["Y=", "processing"],
  ])("rejects %s", (text, outcome) => {
    expect(outcomeOf(() => decodeText(layer, text))).toBe(outcome);
  });

  test("honours maxLayerBytes", () => {
    expect(decodeText(layer, "YWJj\r\n\r\n", {}, 3).content).toBe("abc");
    expect(outcomeOf(() => decodeText(layer, "YWJj", {}, 2))).toBe("limit");
  });
});

describe("line folding", () => {
  const { lineFoldedImfLayer: imf, lineFoldedICalendarLayer: iCalendar } = layers;
  const run = (length: number) => "x".repeat(length);

  test("IMF keeps the blank of a fold, and iCalendar drops it", () => {
    const folded = "a\r\n b\r\n\tc\r\nd\n e\r\n";
    expect(decodeText(imf, folded)).toEqual({
      content: "a b\tc\r\nd\n e\r\n",
      rest: "",
      reachedEnd: true,
    });
    expect(decodeText(iCalendar, folded).content).toBe("abc\r\nd\n e\r\n");
  });

  test("IMF folds a line of over 78 bytes at its last blank that fits", () => {
    expect(encodeText(imf, `a ${run(76)}`)).toBe(`a ${run(76)}`);
    expect(encodeText(imf, `a ${run(75)} b`)).toBe(`a ${run(75)}\r\n b`);
    expect(encodeText(imf, `a\t${run(76)} b`)).toBe(`a\r\n\t${run(76)}\r\n b`);
    expect(encodeText(imf, run(200))).toBe(run(200));
  });

  test("iCalendar folds after each 75 bytes", () => {
    expect(encodeText(iCalendar, `${run(151)}\r\n${run(75)}`)).toBe(
      `${run(75)}\r\n ${run(75)}\r\n x\r\n${run(75)}`,
    );
  });

  test("every line ending becomes CRLF", () => {
    expect(encodeText(imf, "a\nb\rc\r\n\n")).toBe("a\r\nb\r\nc\r\n\r\n");
  });
});

describe("byte swapping", () => {
  const { twoByteSwapLayer: two, fourByteSwapLayer: four } = layers;
  const whole = (requireLengthInWholeWords: string) => ({ requireLengthInWholeWords });

  test("reverses each word, and a last partial one", () => {
    expect(decodeText(two, "abcde", whole("no")).content).toBe("badce");
    expect(encodeText(four, "abcdefg", whole("no"))).toBe("dcbagfe");
  });

  test("can insist on whole words", () => {
    expect(encodeText(two, "ab", whole("yes"))).toBe("ba");
    expect(outcomeOf(() => decodeText(two, "abc", whole("yes")))).toBe("short");
    expect(outcomeOf(() => encodeText(four, "ab", whole("yes")))).toBe("processing");
    expect(outcomeOf(() => encodeText(four, "", whole("true")))).toBe("schema");
  });
});

describe("boundaryMark", () => {
  const layer = layers.boundaryMarkLayer;
  const mark = (boundaryMark: string, layerEncoding = "ascii") => ({ boundaryMark, layerEncoding });

  test("ends at the first mark, or else with the input", () => {
    expect(decodeText(layer, "a-\xff--.b--.", mark("--."))).toEqual({
      content: "a-\xff",
      rest: "b--.",
      reachedEnd: false,
    });
    expect(decodeText(layer, "a--", mark("--."))).toEqual({
      content: "a--",
      rest: "",
      reachedEnd: true,
    });
    expect(encodeText(layer, "a", mark("|", "UTF-16LE"))).toBe("a|\0");
  });

  test("does not find a mark inside a character", () => {
    expect(decodeText(layer, "\x01\0|\x01\0|", mark("|", "UTF-16BE")).content).toBe("\x01\0|\x01");
    expect(decodeText(layer, "\x83||", mark("|", "Shift_JIS")).content).toBe("\x83|");
  });

  test.each([mark(""), mark("é"), mark("|", "klingon"), mark("A", "X-DFDL-HEX-MSBF")])(
    "rejects %j",
    (parameters) => {
      expect(outcomeOf(() => decodeText(layer, "a", parameters))).toBe("processing");
    },
  );

  test("needs its variables", () => {
    expect(outcomeOf(() => decodeText(layer, "a"))).toBe("schema");
  });
});

describe("fixedLength", () => {
  const layer = layers.fixedLengthLayer;

  test("takes exactly its length in both directions", () => {
    const two = { fixedLength: 2 };
    expect(decodeText(layer, "abc", two)).toEqual({ content: "ab", rest: "c", reachedEnd: false });
    expect(outcomeOf(() => decodeText(layer, "a", two))).toBe("short");
    expect(["a", "ab", "abc"].map((text) => outcomeOf(() => encodeText(layer, text, two)))).toEqual(
      ["processing", "accepted", "processing"],
    );
  });

  test("is at most 32767 bytes", () => {
    expect(outcomeOf(() => decodeText(layer, "", { fixedLength: 32768n }))).toBe("processing");
  });
});

describe("IPv4Checksum", () => {
  const layer = layers.ipv4ChecksumLayer;
  const header = (checksum: string) =>
    Buffer.from(`45000073000040004011${checksum}c0a80001c0a800c7`, "hex");

  test("computes the checksum whatever the field holds", () => {
    const decoded = layer.decode(
      Buffer.concat([header("1234"), Buffer.of(1)]),
      {},
      { maxLayerBytes: 20 },
    );
    expect(decoded.results).toEqual({ IPv4Checksum: 0xb861 });
    expect([...decoded.bytes]).toEqual([...header("1234")]);
    expect(decoded.consumed(4)).toBe(20);
  });

  test("writes the checksum into a copy", () => {
    const content = header("0000");
    const encoded = layer.encode(content, {});
    expect([...encoded.bytes]).toEqual([...header("b861")]);
    expect(encoded.results).toEqual({ IPv4Checksum: 0xb861 });
    expect(content).toEqual(header("0000"));
  });

  test("needs 20 bytes", () => {
    expect(outcomeOf(() => decodeText(layer, "short"))).toBe("short");
    expect(outcomeOf(() => encodeText(layer, "short"))).toBe("processing");
  });
});
