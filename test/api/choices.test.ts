import { join } from "node:path";
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  check,
  compile,
  generate,
  generateProject,
  type CompileOptions,
} from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { runIn } from "../cli/in-process.js";
import { annotation, folderWith } from "../schema/schema-text.js";
import { binarySchema, filesIn } from "./schemas.js";
import { typeErrors } from "./type-errors.js";

const sequence = (content: string, attributes = "") =>
  `<xs:sequence ${attributes}>${content}</xs:sequence>`;
const complex = (name: string, content: string, attributes = "", statement = "") =>
  `<xs:element name="${name}" ${attributes}>${statement}<xs:complexType>${sequence(content)}</xs:complexType></xs:element>`;
const choice = (branches: readonly string[], attributes = "") =>
  `<xs:choice ${attributes}>${branches.join("")}</xs:choice>`;
const letter = (name: string, statement = "", attributes = "", type = "xs:string") =>
  `<xs:element name="${name}" type="${type}" dfdl:representation="text" dfdl:lengthKind="explicit" dfdl:length="1" ${attributes}>${statement}</xs:element>`;
const holds = (kind: string, test: string) => annotation(`<dfdl:${kind} test="{ ${test} }"/>`);
const fileOf = (row: string, types = "") =>
  binarySchema(complex("file", complex("row", row, 'minOccurs="0" maxOccurs="unbounded"')) + types);
const compiled = (schema: string, options: Partial<CompileOptions> = {}) =>
  compile({ schema: readXml(schema, "test.dfdl.xsd"), records: "row", ...options });
const bytes = (text: string) => Buffer.from(text, "latin1");

const names = ["a", "b", "c"];
const body = (name: string) => complex(`${name}Body`, letter(`${name}Field`));
const anyTwo = complex("other", letter("first") + letter("second"));
const withFallback = (branch: (name: string) => string) => choice([...names.map(branch), anyTwo]);

/** In each, a row is the letter of its branch and one more. Only the schema tells them apart. */
const rows: Record<string, string> = {
  "a dispatch key, inside a choice with a fallback": choice([
    complex(
      "known",
      letter("kind") +
        choice(
          names.map((name) => complex(name, body(name), `dfdl:choiceBranchKey="${name}"`)),
          'dfdl:choiceDispatchKey="{ ./kind }"',
        ),
    ),
    complex("unknown", letter("first") + letter("second")),
  ]),
  "a discriminator on what came before":
    letter("kind") +
    choice([
      ...names.map((name) =>
        complex(name, body(name), "", holds("discriminator", `../kind eq '${name}'`)),
      ),
      letter("other"),
    ]),
  "a discriminator on the first field": withFallback((name) =>
    complex(name, letter("kind", holds("discriminator", `. eq '${name}'`)) + body(name)),
  ),
  "a discriminator that reads a child": withFallback((name) =>
    complex(name, letter("kind") + body(name), "", holds("discriminator", `./kind eq '${name}'`)),
  ),
  "a pattern": withFallback((name) =>
    complex(
      name,
      letter("kind") + body(name),
      "",
      annotation(`<dfdl:discriminator testKind="pattern" testPattern="${name}"/>`),
    ),
  ),
  "an assert": withFallback((name) =>
    complex(name, letter("kind", holds("assert", `. eq '${name}'`)) + body(name)),
  ),
  "an initiator": withFallback((name) => complex(name, body(name), `dfdl:initiator="${name}"`)),
  initiatedContent: choice(
    [
      ...names.map((name) => complex(name, body(name), `dfdl:initiator="${name}"`)),
      letter("other", "", 'dfdl:initiator="z"'),
    ],
    'dfdl:initiatedContent="yes"',
  ),
  "a field that the branches share": withFallback((name) =>
    sequence(
      letter("kind") +
        sequence(holds("discriminator", `./kind eq '${name}'`)) +
        complex(name, body(name)),
    ),
  ),
};

describe.each(Object.entries(rows))("branches told by %s", (title, row) => {
  const schema = fileOf(row);
  const hasOther = !title.includes("dispatch");
  const options = { branches: hasOther ? "b,other" : "b", caseNames: "distinct" } as const;
  const good = bytes("b1z2b3");

  it("parse as in the whole schema, or are refused by name", async () => {
    const whole = await compiled(schema, { caseNames: "distinct", only: "parse" });
    const part = await compiled(schema, { ...options, with: "convert,columns" });
    const value = part.parse(good);
    expect(value).toEqual(whole.parse(good));
    expect(Buffer.from(part.unparse(part.fromJson(part.toJson(value))))).toEqual(good);
    expect(JSON.parse(Buffer.from(part.convert(good, "json")).toString())).toEqual(
      JSON.parse(part.toJson(value)),
    );
    for (const name of ["a", "c"]) {
      const bad = bytes(`b1${name}2`);
      const refusal = `the branch ${name} was left out`;
      expect(part.safeParse(bad)).toMatchObject({ ok: false, error: { kind: "unsupported" } });
      expect(() => part.parse(bad)).toThrow(refusal);
      expect(() => part.unparse(whole.parse(bad))).toThrow(refusal);
      expect(() => part.convert(bad, "xml")).toThrow(refusal);
      expect(() => part.columns(bad).advance() && part.columns(bad.subarray(2)).advance()).toThrow(
        refusal,
      );
      const cursor = part.cursor();
      const trickle = () => {
        for (const each of bad) for (cursor.push(Uint8Array.of(each)); cursor.advance(););
        for (cursor.end(); cursor.advance(););
      };
      expect(trickle).toThrow(refusal);
    }
  });
});

describe("the option branches", () => {
  const keyed = (name: string, content: string) =>
    complex(name, content, `dfdl:choiceBranchKey="${name}"`);
  const fn = 'xmlns:fn="http://www.w3.org/2005/xpath-functions"';
  const computed =
    "if (fn:exists(../a/aBody/aField)) then 'a' else if (fn:exists(../b)) then 'b' else 'c'";
  const referring = fileOf(
    letter("kind", "", `${fn} dfdl:outputValueCalc="{ ${computed} }"`) +
      choice(
        [
          keyed("a", body("a")),
          keyed("b", body("b")),
          keyed("c", choice([letter("x", holds("discriminator", ". eq 'x'")), letter("y")])),
        ],
        'dfdl:choiceDispatchKey="{ ./kind }"',
      ) +
      `<xs:element name="isA" type="xs:boolean" ${fn} dfdl:inputValueCalc="{ fn:exists(../a/aBody) }"/>`,
  );
  const messagesOf = async (schema: string, branches: string) =>
    (await check({ schema: readXml(schema, "test.dfdl.xsd"), branches })).map(
      (each) => each.message,
    );

  it("keeps the expressions that name a branch which is left out", async () => {
    const part = await compiled(referring, { branches: "b,c" });
    const b = { bBody: { bField: "1" } };
    expect(part.parse(bytes("b1"))).toEqual({ row: [{ kind: "b", $case: "b", b, isA: false }] });
    const written = part.unparse({ row: [{ b }, { c: { y: "y" } }] });
    expect(Buffer.from(written).toString()).toBe("b1cy");
  });

  it("parses all of a branch that nothing else tells from a later one, and says so", async () => {
    const digit = letter("digit", "", "", "xs:int");
    const schema = fileOf(choice([complex("number", digit), letter("word")]));
    expect(await messagesOf(schema, "word")).toEqual([
      expect.stringMatching(/number .*still parsed/),
    ]);
    const part = await compiled(schema, { branches: "word" });
    expect(part.parse(bytes("w"))).toEqual({ row: [{ $case: "word", word: "w" }] });
    expect(() => part.parse(bytes("w1"))).toThrow("the branch number was left out");
  });

  it("does not take an initiator for a mark if a branch that stays starts alike", async () => {
    const initiated = (name: string, type: string) =>
      complex(name, letter("value", "", "", type), 'dfdl:initiator="#"');
    const schema = fileOf(choice([initiated("number", "xs:int"), initiated("word", "xs:string")]));
    const part = await compiled(schema, { branches: "word" });
    expect(part.parse(bytes("#w"))).toEqual({ row: [{ $case: "word", word: { value: "w" } }] });
    expect(() => part.parse(bytes("#1"))).toThrow("the branch number was left out");
  });

  it("cuts a choice in a type that contains itself", async () => {
    const branches = [
      keyed("a", body("a")),
      keyed("b", body("b")),
      keyed("n", '<xs:element name="inner" type="Tree"/>'),
    ];
    const tree = sequence(
      letter("kind") +
        choice(branches, 'dfdl:choiceDispatchKey="{ ./kind }"') +
        `<xs:element name="nests" type="xs:boolean" ${fn} dfdl:inputValueCalc="{ fn:exists(../n/inner) }"/>`,
    );
    const schema = fileOf(
      '<xs:element name="tree" type="Tree"/>',
      `<xs:complexType name="Tree">${tree}</xs:complexType>`,
    );
    const tunables = { allowRecursion: true };
    const part = await compiled(schema, { branches: "b,n", tunables, enumerations: "checked" });
    expect(Buffer.from(part.unparse(part.parse(bytes("nnb1")))).toString()).toBe("nnb1");
    expect(() => part.parse(bytes("nna1"))).toThrow("the branch a was left out");
    const flat = await compiled(schema, { branches: "b", tunables });
    expect(flat.parse(bytes("b1"))).toMatchObject({ row: [{ tree: { nests: false } }] });
    expect(() => flat.parse(bytes("nb1"))).toThrow("the branch n was left out");
  });

  it("lets a cursor pass over bad records, and over left-out ones whose length is known", async () => {
    const digit = letter("digit", "", "", "xs:int");
    const row =
      letter("kind") +
      choice(
        [keyed("a", body("a") + letter("more")), keyed("b", digit)],
        'dfdl:choiceDispatchKey="{ ./kind }"',
      );
    const part = await compiled(fileOf(row), { branches: "b" });
    const bad: unknown[] = [];
    const cursor = part.cursor(bytes("b?b1a22b3"), { onBadRecord: (each) => void bad.push(each) });
    expect(cursor.advance() && cursor.copy()).toMatchObject({ b: { digit: 1 } });
    expect(bad).toHaveLength(1);
    expect(cursor.advance() && cursor.copy()).toMatchObject({ b: { digit: 3 } });
    expect(bad).toMatchObject([{ error: { kind: "parse" } }, { error: { kind: "unsupported" } }]);
  });

  it("combines with select", async () => {
    const part = await compiled(referring, { branches: "b", select: "b" });
    expect(part.parse(bytes("b1"))).toEqual({
      row: [{ $case: "b", b: { bBody: { bField: "1" } } }],
    });
    expect(() => part.parse(bytes("a1"))).toThrow("the branch a was left out");
  });

  it.each([
    ["q", 'branches "q": no choice has this branch'],
    ["b,x", 'branches "x": it lies inside a branch that is left out; name that branch too'],
    ["file/b", 'branches "file/b": no element file has a choice'],
  ])("refuses %s", async (branches, message) => {
    expect(await messagesOf(referring, branches)).toEqual([expect.stringContaining(message)]);
  });

  it("makes no code and no type for the others, from the command and from a configuration", async () => {
    const folder = folderWith({
      "rows.dfdl.xsd": fileOf(rows["a discriminator on the first field"]!),
      "referring.dfdl.xsd": referring,
      "dfdlc.config.js": `export default { schemas: [{ schema: "referring.dfdl.xsd", out: "two", branches: ["row/b"] }] };`,
    });
    await runIn(folder, "generate -s rows.dfdl.xsd -o one --branches b --branches other");
    await generateProject({ project: join(folder, "dfdlc.config.js") });
    const one = Object.values(filesIn(join(folder, "one"))).join();
    expect(one).toContain("bField");
    expect(one).not.toMatch(/[ac](Field|Body)/);
    expect(filesIn(join(folder, "two"))["types.ts"]).not.toMatch(/aBody|"a"|"c"/);
    expect(typeErrors(["one", "two"].map((out) => join(folder, out, "index.ts")))).toEqual([]);
  });
});

describe("distinct case names", () => {
  const marked = (name: string) => letter(name, holds("discriminator", `. eq '${name}'`));
  const enveloped = fileOf(
    choice([
      sequence(letter("start") + choice([marked("a"), marked("b")]) + letter("end")),
      sequence(letter("start") + letter("other")),
    ]),
  );
  const casesIn = (value: unknown) =>
    (value as { row: { $case: string }[] }).row.map((each) => each.$case);

  it("come from a choice inside the branch, or from the element that the others lack", async () => {
    const data = bytes("<b><z<a>");
    expect(casesIn((await compiled(enveloped)).parse(data))).toEqual(["start", "start_2", "start"]);
    const format = await compiled(enveloped, { caseNames: "distinct" });
    const row = [
      { $case: "b", start: "<", b: "b", end: ">" },
      { $case: "other", start: "<", other: "z" },
      { $case: "a", start: "<", a: "a", end: ">" },
    ];
    expect(format.parse(data)).toEqual({ row });
    expect(format.fromXml(format.toXml({ row: [row[0]] }))).toEqual({ row: [row[0]] });
    const untagged = row.map((each) => ({ ...each, $case: undefined }));
    for (const given of [row, untagged])
      expect(Buffer.from(format.unparse({ row: given }))).toEqual(data);
    const copies = [];
    for (const cursor = format.cursor(data); cursor.advance();) copies.push(cursor.copy());
    expect(copies).toEqual(row);
  });

  it("come from the key where the elements do not differ", async () => {
    const branches = [
      sequence("", 'dfdl:choiceBranchKey="ping"'),
      sequence(letter("value"), 'dfdl:choiceBranchKey="s"'),
      sequence(letter("value"), 'dfdl:choiceBranchKey="t"'),
    ];
    const key = `dfdl:choiceDispatchKey="{ if (./kind eq 'p') then 'ping' else ./kind }"`;
    const format = await compiled(fileOf(letter("kind") + choice(branches, key)), {
      caseNames: "distinct",
    });
    expect(casesIn(format.parse(bytes("ps1t2")))).toEqual(["ping", "value_s", "value_t"]);
  });
});

describe("enumerations", () => {
  const listing = (name: string, base: string, values: readonly string[]) =>
    `<xs:simpleType name="${name}"><xs:restriction base="xs:${base}">${values.map((each) => `<xs:enumeration value="${each}"/>`).join("")}</xs:restriction></xs:simpleType>`;
  const side = (name: string, statement = "") => letter(name, statement, "", "Side");
  const schema = fileOf(
    side("asserted", holds("assert", "dfdl:checkConstraints(.)")) +
      side("compared") +
      sequence(holds("assert", "./compared eq 'L' or ./compared eq 'R'")) +
      side("loose", holds("assert", ". eq 'L' or . eq 'X'")) +
      letter("size", "", "", "Size") +
      letter("key", "", "", "Size") +
      choice(
        [sequence("", 'dfdl:choiceBranchKey="1"'), letter("more", "", 'dfdl:choiceBranchKey="2"')],
        'dfdl:choiceDispatchKey="{ xs:string(./key) }"',
      ),
    listing("Side", "string", ["L", "R"]) + listing("Size", "int", ["1", "2"]),
  );

  it("are checked while parsing only on request", async () => {
    const [plain, checked] = [
      await compiled(schema),
      await compiled(schema, { enumerations: "checked" }),
    ];
    expect(checked.parse(bytes("LRL21"))).toEqual(plain.parse(bytes("LRL21")));
    for (const [data, reason] of [
      ["LRX21", 'expected a value of the enumeration ("L", "R"), found "X"'],
      ["LRL71", 'expected a value of the enumeration ("1", "2"), found "7"'],
    ] as const) {
      expect(plain.safeParse(bytes(data)).ok).toBe(true);
      expect(() => checked.parse(bytes(data))).toThrow(reason);
    }
  });

  it("are unions where they are proved, and by default still take any value", async () => {
    const folder = folderWith({ "rows.dfdl.xsd": schema });
    const modes = ["open", "proved", "checked"] as const;
    for (const enumerations of modes) {
      const out = join(folder, enumerations);
      await generate({
        schema: join(folder, "rows.dfdl.xsd"),
        out,
        enumerations,
        only: "parse,unparse",
        bundle: enumerations !== "checked",
      });
    }
    writeFileSync(
      join(folder, "user.ts"),
      `${modes.map((mode) => `import type * as ${mode} from "./${mode}/index.js";`).join("\n")}
      type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;
      type Side = "L" | "R";
      export const facts: true[] = [
        true as Same<open.Row["asserted"], string>,
        true as Same<Extract<open.Row["asserted"], Side>, Side>,
        true as Same<proved.Row["asserted"], Side>,
        true as Same<proved.Row["compared"], Side>,
        true as Same<proved.Row["key"], 1 | 2>,
        true as Same<proved.Row["loose"], string>,
        true as Same<proved.Row["size"], number>,
        true as Same<checked.Row["loose"], Side>,
        true as Same<checked.Row["size"], 1 | 2>,
        true as Same<checked.RowInput["loose"], string>,
      ];`,
    );
    expect(typeErrors([join(folder, "user.ts")])).toEqual([]);
  });
});
