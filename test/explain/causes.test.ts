import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  compile,
  explain,
  type CompiledModule,
  type DfdlError,
  type Step,
} from "../../generator/api/index.js";
import { annotation } from "../schema/schema-text.js";
import { binary, delimited, element, many, parent, schemaFile, sequence } from "./formats.js";

/* Every way to parse blames the same place, and it is the one that is wrong. */

function thrownBy(work: () => void): DfdlError {
  try {
    work();
  } catch (error) {
    return error as DfdlError;
  }
  throw new Error("the data parsed");
}

function causesIn({ failure, children }: Step): DfdlError[] {
  return [...(failure?.isCause ? [failure.error] : []), ...children.flatMap(causesIn)];
}

function errorOfCursor(format: CompiledModule, data: Uint8Array, chunkLength: number): DfdlError {
  return thrownBy(() => {
    const cursor = format.cursor();
    for (let at = 0; at < data.length; at += chunkLength) {
      cursor.push(data.subarray(at, at + chunkLength));
      while (cursor.advance());
    }
    cursor.end();
    while (cursor.advance());
  });
}

/** Gives a function from data to the tree's error, which checks the others against that. */
async function blaming(schema: string, records: string) {
  const format = await compile({ schema, records, only: ["parse", "cursor", "convert"] });
  return async (text: string): Promise<DfdlError> => {
    const data = Buffer.from(text, "latin1");
    const error = thrownBy(() => format.parse(data));
    const { root } = await explain(data, { schema });
    const others = [
      errorOfCursor(format, data, 1),
      errorOfCursor(format, data, data.length),
      thrownBy(() => format.convert(data, "json")),
      ...causesIn(root),
    ];
    const gist = ({ path, byteOffset, schemaLine, expected, reason }: DfdlError) => {
      return { path, byteOffset, schemaLine, expected, isCutShort: reason.includes("cut short") };
    };
    expect(others.map(gist)).toEqual(Array(4).fill(gist(error)));
    return error;
  };
}

const fixed = (length: number) => `dfdl:lengthKind="explicit" dfdl:length="${length}"`;
const tag = (letter: string, kind = "discriminator") =>
  element("tag", "string", fixed(1), `<dfdl:${kind} test="{ . eq '${letter}' }"/>`);
const line = (name: string, letter: string, attributes = "", kind?: string) =>
  parent(name, sequence(tag(letter, kind) + element("n", "int", fixed(2))), attributes);
const text = 'lengthKind="implicit" textNumberPattern="0"';

/** Batches of a header, items and a footer, and then a trailer. */
const batches = (kind: string) =>
  sequence(
    parent(
      "batch",
      sequence(
        element("head", "string", fixed(1), `<dfdl:assert test="{ . eq 'H' }"/>`) +
          line("item", "I", many, kind) +
          line("foot", "F", "", kind),
      ),
      many,
    ) + line("trailer", "T", "", kind),
  );

describe("a failure that backtracking hid", () => {
  it("is the cause, although a required element fails after it", async () => {
    const blame = await blaming(schemaFile(text, batches("assert")), "batch");
    expect(await blame("HI01F01HI02X03F02T02")).toMatchObject({
      path: "/r/batch[2]/foot/tag",
      byteOffset: 11,
      leftOver: false,
    });
    // The footer's assert has read as far as this field starts.
    expect(await blame("HI01IxxF01T01")).toMatchObject({
      path: "/r/batch[1]/item[2]/n",
      byteOffset: 5,
    });
    expect(await blame("HI01F01Txx")).toMatchObject({ path: "/r/trailer/n", byteOffset: 8 });
  });

  it("is not in content that a discriminator refused", async () => {
    const kind = (name: string, length: number) =>
      parent(
        name,
        sequence(
          annotation(`<dfdl:discriminator test="{ tag eq '${name}' }"/>`) +
            element("tag", "string", fixed(1)) +
            element("n", name === "a" ? "string" : "int", fixed(length)) +
            element("more", "string", `${fixed(1)} dfdl:initiator="+" minOccurs="0"`),
        ),
      );
    const rows = parent("row", `<xs:choice>${kind("a", 4)}${kind("b", 2)}</xs:choice>`, many);
    const blame = await blaming(schemaFile(text, sequence(rows)), "row");
    expect(await blame("a1234bxxb12")).toMatchObject({ path: "/r/row[2]/b/n", byteOffset: 6 });
  });

  it("is found inside a layer", async () => {
    const gzip =
      '<xs:import namespace="urn:org.apache.daffodil.layers.gzip" schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>';
    const layer = 'xmlns:gz="urn:org.apache.daffodil.layers.gzip" dfdlx:layer="gz:gzip"';
    const schema = schemaFile(text, sequence(batches("assert"), layer));
    writeFileSync(schema, readFileSync(schema, "utf8").replace("<xs:include", `${gzip}$&`));
    const { safeParse } = await compile({ schema, only: ["parse"] });
    expect(safeParse(gzipSync("HI01IxxF01T01"))).toMatchObject({
      error: { path: "/r/batch[1]/item[2]/n" },
    });
  });
});

describe("a cursor that cannot parse a failure again", () => {
  /** Whatever the chunks, it has the tree's error, with the end of its path. */
  async function expectEndOfPath(
    content: string,
    records: string | undefined,
    cases: Record<string, string>,
  ) {
    const format = await compile({
      schema: schemaFile(text, content),
      records,
      only: ["parse", "cursor"],
    });
    for (const [input, path] of Object.entries(cases)) {
      const data = Buffer.from(input);
      const { byteOffset, schemaLine, expected } = thrownBy(() => format.parse(data));
      for (const chunkLength of [1, 5, data.length]) {
        const error = errorOfCursor(format, data, chunkLength);
        expect(error).toMatchObject({ byteOffset, schemaLine, expected, path });
      }
    }
  }
  const group = sequence(
    line("head", "H") + line("item", "I", many, "assert") + line("note", "N", many, "assert"),
  );

  it("has kept that of a record which it has delivered", () =>
    expectEndOfPath(sequence(parent("group", group, many)), "group", {
      H01I01H02I02H03I03IxxH04: "//item/n",
      H01I01H02I02H03I03NxxH04: "//note/n",
    }));

  it("has kept that of an earlier message", () =>
    expectEndOfPath(group, undefined, { H01I01IxxH02: "//item/n" }));

  it("has kept that of a block", async () => {
    const head = "HI01I02F01";
    await expectEndOfPath(batches("assert"), "batch/item", {
      [`${head}HI03IxxF02T02`]: "//item/n",
      [`${head}HI03FxxT02`]: "/r/batch[2]/foot/n",
      [`${head}HX04F02T02`]: "//batch/foot/tag",
    });
  });
});

describe("an assert that fails", () => {
  const check = (test: string, more = "") => `<dfdl:assert test="{ ${test} }" ${more}/>`;

  it("points at its own bytes, with or without a message", async () => {
    const content =
      annotation(check("a ne b")) +
      element("a", "short", "", check(". ne 0")) +
      element("b", "short", 'dfdl:leadingSkip="1"', check(". ne 0", 'message="no b"')) +
      element("more", "byte", 'dfdl:initiator="+" minOccurs="0"');
    const blame = await blaming(
      schemaFile(binary, sequence(parent("row", sequence(content), many))),
      "row",
    );
    expect(await blame("aa-bb\0\0-bb")).toMatchObject({ path: "/r/row[2]/a", byteOffset: 5 });
    expect(await blame("aa-bbaa-\0\0")).toMatchObject({
      reason: "data is left over, because: no b",
      byteOffset: 8,
    });
    expect(await blame("aa-bbcc-ccaa-bb")).toMatchObject({
      expected: "the assert { a ne b } to hold",
      byteOffset: 5,
    });
  });

  it("does so too if it is recoverable", async () => {
    const content =
      element("a", "byte") +
      element("b", "int", "", check(". eq 0", 'failureType="recoverableError"'));
    const { safeParse } = await compile({
      schema: schemaFile(binary, sequence(content)),
      only: ["parse"],
    });
    expect(safeParse(Buffer.from("abcde"))).toMatchObject({
      validationErrors: [{ byteOffset: 1 }],
    });
  });
});

describe("data that is cut short", () => {
  const cutShort = expect.stringMatching(/^the data is cut short: expected/);

  it("is called that wherever it ends", async () => {
    const blame = await blaming(schemaFile(text, batches("discriminator")), "batch");
    const whole = "HI01F01T01";
    for (let length = 1; length < whole.length; length++)
      expect(await blame(whole.slice(0, length))).toMatchObject({ reason: cutShort });
  });

  it("is called that in a delimiter or before one, unlike data that is wrong at its end", async () => {
    const row = parent(
      "row",
      sequence(element("a", "int") + element("b", "int"), 'dfdl:separator=","'),
      `${many} dfdl:initiator="ROW" dfdl:terminator=";"`,
    );
    const blame = await blaming(schemaFile(delimited, sequence(row)), "row");
    for (const rest of ["RO", "ROW", "ROW1", "ROW1,", "ROW1,2"])
      expect(await blame(`ROW1,2;${rest}`)).toMatchObject({ reason: cutShort, leftOver: true });
    for (const rest of ["X", "ROW1;", "ROW1,x"])
      expect((await blame(`ROW1,2;${rest}`)).reason).toMatch(/^data is left over, because/);
  });

  it("is not an element that overruns the length of its parent", async () => {
    const box = parent("box", sequence(element("a", "int")), `${fixed(2)} ${many}`);
    const blame = await blaming(schemaFile(binary, sequence(box)), "box");
    expect((await blame("ab")).reason).toMatch(/^data is left over, because: expected 4 byte/);
  });
});

it("shows a delimiter that is an expression by its value", async () => {
  const marks = 'dfdl:initiator="{ ../open }" dfdl:terminator="{ $close }"';
  const fields = sequence(
    element("a", "int", fixed(1)) + element("b", "int", fixed(1)),
    'dfdl:separator="{ $comma }"',
  );
  const content = sequence(
    element("open", "string", fixed(1)) + parent("row", fields, `${many} ${marks}`),
  );
  const variables = ["comma", "close"].map(
    (name, at) =>
      `<dfdl:defineVariable name="${name}" type="xs:string" defaultValue="${"+)"[at]}"/>`,
  );
  const blame = await blaming(schemaFile(text, content, annotation(variables.join(""))), "row");
  expect((await blame("((1+2)[1+2)")).expected).toBe('the initiator "("');
  expect((await blame("((1-2)")).expected).toBe('the separator "+" before b');
  expect((await blame("((1+2]")).expected).toBe('the terminator ")"');
});
