import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { explain } from "../../generator/api/index.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { bytesOf, collect, element, many, readAll, textOf } from "../streaming/schemas.js";
import {
  binarySchema,
  compileBinary,
  counted,
  expectBothWays,
  fromHex,
  inBits,
  messagesOf,
  optionsFor,
  sized,
  toHex,
  type,
} from "./formats.js";

const byte = (name: string, attributes = "") => element(name, "xs:unsignedByte", attributes);
const calculated = (name: string, value: string) =>
  element(name, "xs:int", `dfdl:inputValueCalc="{ ${value} }"`);
const seeded = { seed: 19, numRuns: 15 };

interface Tree {
  value: number;
  count: number;
  child: Tree[];
}

const nodeType = type(
  "Node",
  byte("value") +
    byte("count", 'dfdl:outputValueCalc="{ fn:count(../child) }"') +
    element("child", "Node", counted("../count")),
);
const tree = element("tree", "Node") + nodeType;
const node = (value: number, ...child: Tree[]): Tree => ({ value, count: child.length, child });
const spell = ({ value, count, child }: Tree): number[] => [value, count, ...child.flatMap(spell)];
const trees = fc.letrec<{ tree: Tree }>((tie) => ({
  tree: fc
    .tuple(
      fc.nat(255),
      fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 3 })),
    )
    .map(([value, children]) => node(value, ...children)),
})).tree;

function chain(levels: number): Tree {
  let inner = node(0);
  for (let level = 1; level < levels; level++) inner = node(1, inner);
  return inner;
}
const chainBytes = (levels: number) => new Uint8Array(levels * 2).fill(1, 0, -2);
const limit = (words: RegExp) =>
  expect.objectContaining({ kind: "limit", reason: expect.stringMatching(words) });

describe("a type that contains itself", async () => {
  const module = await compileBinary(tree, { with: "convert" });

  it("goes through every sink, and back", () => {
    const property = fc.property(trees, (value) => {
      const bytes = new Uint8Array(spell(value));
      expectBothWays(module, bytes, value);
      expect(module.fromJson(module.toJson(value))).toEqual(value);
      expect(module.fromXml(module.toXml(value))).toEqual(value);
      expect(textOf(module.convert(bytes, "json"))).toBe(module.toJson(value));
      expect(textOf(module.convert(bytes, "xml"))).toBe(module.toXml(value));
      expect(module.validate(value)).toEqual([]);
    });
    fc.assert(property, seeded);
  });

  it("leaves nothing of a deeper message in the next", async () => {
    const values = [node(1, node(2, node(3), node(4))), node(5), node(6, node(7))];
    const bytes = new Uint8Array(values.flatMap(spell));
    expect(readAll(module, bytes, 3).records).toEqual(values);
    expect(await collect(module.stream([bytes]))).toEqual(values);
    expect(toHex(Buffer.concat(await collect(module.unparseStream(values))))).toBe(toHex(bytes));
  });

  it("reuses a cursor's objects for 12 levels", () => {
    const cursor = module.cursor(new Uint8Array([...chainBytes(20), ...chainBytes(20)]));
    const levelsOf = (each: Tree): Tree[] => [each, ...each.child.flatMap(levelsOf)];
    const next = () => (cursor.advance() ? levelsOf(cursor.current) : []);
    const [first, second] = [next(), next()];
    expect(second.map((each, at) => each === first[at])).toEqual(first.map((_, at) => at < 12));
    expect(cursor.copy()).toEqual(chain(20));
  });

  it("names the level of an error", () => {
    expect(module.safeParse(fromHex("0102 0200 0301 04")).error.path).toBe(
      "/tree/child[2]/child[1]/count",
    );
    const bad = node(1, node(2), node(3, node(256)));
    expect(module.safeUnparse(bad).error.path).toBe("/tree/child[2]/child[1]/value");
    expect(module.validate(bad).map(({ path }) => path)).toEqual(["/tree/child[2]/child[1]/value"]);
  });

  it("takes 400 levels everywhere, and no more", () => {
    const text = module.toJson(module.parse(chainBytes(400)));
    expect(toHex(module.unparse(module.fromJson(text)))).toBe(toHex(chainBytes(400)));
    const tooDeep = limit(/maxRecursionDepth/);
    expect(module.safeParse(chainBytes(401)).error).toEqual(tooDeep);
    expect(module.safeUnparse(chain(401)).error).toEqual(tooDeep);
    for (const size of [undefined, 7])
      expect(readAll(module, chainBytes(401), size).error).toEqual(tooDeep);
    expect(() => module.convert(chainBytes(401), "json")).toThrow(tooDeep);
    expect(module.safeParse(chainBytes(401), { limits: { maxRecursionDepth: 401 } }).ok).toBe(true);
    expect(module.safeParse(chainBytes(4), { limits: { maxRecursionDepth: 3 } }).error).toEqual(
      tooDeep,
    );
  });

  it("gives a limit error for an infoset that is cyclic or too deep", () => {
    const cyclic = node(1, node(2));
    cyclic.child.push(cyclic, cyclic);
    for (const value of [cyclic, chain(50_000)]) {
      expect(module.safeUnparse(value).error).toEqual(limit(/maxRecursionDepth/));
      for (const name of ["toJson", "toXml", "validate"])
        expect(() => module[name](value), name).toThrow(limit(/contains itself/));
    }
  });

  it("gives a limit error where the limits are lifted and the stack ends", () => {
    const levels = 30_000;
    const options = { limits: { maxRecursionDepth: Infinity, maxInfosetDepth: Infinity } };
    const anyLimit = limit(/./);
    expect(module.toXml(chain(1200))).toContain(`\n${" ".repeat(2400)}<value>0</value>`);
    expect(module.safeParse(chainBytes(levels), options).error).toEqual(anyLimit);
    expect(readAll(module, chainBytes(levels), undefined, options).error).toEqual(anyLimit);
    expect(readAll(module, chainBytes(levels), 1000, options).error).toEqual(anyLimit);
    expect(module.safeUnparse(chain(levels), options).error).toEqual(anyLimit);
    const json = `{"tree":${'{"value":1,"child":['.repeat(levels)}${"]}".repeat(levels)}}`;
    const xml = `<tree>${"<value>1</value><child>".repeat(levels)}${"</child>".repeat(levels)}</tree>`;
    for (const given of [undefined, options]) {
      expect(() => module.fromJson(json, given)).toThrow(anyLimit);
      expect(() => module.fromXml(xml, given)).toThrow(anyLimit);
    }
  });
});

describe("the ways to recur", () => {
  const more = byte("more");
  const next = counted("../more", "1");
  const inline = (name: string, content: string, attributes = "") =>
    `<xs:element name="${name}" ${attributes}><xs:complexType>${content}</xs:complexType></xs:element>`;
  const sequence = (members: string) => `<xs:sequence>${members}</xs:sequence>`;
  const value = { more: 1, a: { more: 1, a: { more: 0 } } };

  it.for([
    ["an element reference", inline("a", sequence(`${more}<xs:element ref="a" ${next}/>`))],
    [
      "a group",
      `${inline("r", '<xs:group ref="g"/>')}
      <xs:group name="g">${sequence(more + inline("a", '<xs:group ref="g"/>', next))}</xs:group>`,
    ],
    [
      "two types",
      element("r", "A") +
        type("A", more + element("a", "B", next)) +
        type("B", more + element("a", "A", next)),
    ],
  ])("through %s", async ([, body]) => {
    expectBothWays(await compileBinary(body!), fromHex("010100"), value);
  });

  it("at any bit", async () => {
    const bits = byte("more", inBits(3));
    const body =
      element("r", "A") +
      type(
        "A",
        bits + element("a", "A", `${next} dfdl:alignment="implicit"`) + byte("z", inBits(8)),
        "sequence",
        'dfdl:alignmentUnits="bits"',
      );
    const module = await compileBinary(body, { with: "convert" });
    const nested = { more: 1, a: { more: 1, a: { more: 0, z: 255 }, z: 0 }, z: 255 };
    expectBothWays(module, fromHex("247f807f80"), nested);
    expect(textOf(module.convert(fromHex("247f807f80"), "json"))).toBe(module.toJson(nested));
  });

  it("through delimited text, with backtracking", async () => {
    const list = element("list", "List", 'dfdl:initiator="(" dfdl:terminator=")"');
    const atom = element(
      "atom",
      "xs:string",
      'dfdl:lengthKind="pattern" dfdl:lengthPattern="[a-z]+"',
    );
    const body =
      list +
      type("List", element("item", "Item", many), "sequence", 'dfdl:separator=","') +
      type("Item", list + atom, "choice");
    const module = await compileBinary(body, { with: "convert" });
    const [a, b] = ["a", "b"].map((each) => ({ $case: "atom", atom: each }));
    const of = (...item: unknown[]) => ({ $case: "list", list: { item } });
    const nested = of(a, of(of(b), a), of(b)).list;
    expectBothWays(module, bytesOf("(a,((b),a),(b))"), nested);
    expect(textOf(module.convert(bytesOf("(a,((b),a),(b))"), "xml"))).toBe(module.toXml(nested));
    expect(module.safeParse(bytesOf("(".repeat(5000))).error).toEqual(limit(/maxRecursionDepth/));
  });

  it("counts no level that is only tried", async () => {
    const body =
      element("r", "A") +
      type("A", element("b", "B")) +
      type("B", more + element("a", "A", 'minOccurs="0"'));
    const module = await compileBinary(body);
    const options = { limits: { maxRecursionDepth: 4 } };
    expect(module.parse(fromHex("0102"), options)).toEqual({
      b: { more: 1, a: { b: { more: 2 } } },
    });
    expect(module.safeParse(fromHex("010203"), options).error).toEqual(limit(/maxRecursionDepth/));
  });

  it("stops left recursion at the limit", async () => {
    const module = await compileBinary(
      element("r", "A") + type("A", element("a", "A", 'minOccurs="0"') + more),
    );
    expect(module.safeParse(fromHex("01")).error).toEqual(limit(/maxRecursionDepth/));
    expect(toHex(module.unparse({ a: { more: 1 }, more: 2 }))).toBe("0102");
  });

  it("bounds a tree that takes no data", async () => {
    const halves = `<xs:sequence dfdl:choiceBranchKey="true">${element("a", "A") + element("b", "A")}</xs:sequence>`;
    const choice = `<xs:choice dfdl:choiceDispatchKey="{ xs:string(n gt 0) }">${halves}<xs:sequence dfdl:choiceBranchKey="false"/></xs:choice>`;
    const body =
      element("r", "R") +
      type("R", byte("n") + element("a", "A")) +
      type("A", calculated("n", "../../n - 1") + choice);
    const module = await compileBinary(body);
    const options = { limits: { maxEmptyOccurrences: 1000 } };
    expect(module.safeParse(fromHex("04"), options).ok).toBe(true);
    expect(module.safeParse(fromHex("ff"), options).error).toEqual(limit(/maxEmptyOccurrences/));
  });

  it("needs the tunable, and a way to end", async () => {
    expect(await messagesOf(tree, { tunables: {} })).toEqual([
      expect.stringContaining("allowRecursion=true"),
    ]);
    expect(await messagesOf(element("r", "A") + type("A", more + element("a", "A")))).toEqual([
      expect.stringContaining("every a must contain another"),
    ]);
    const bare = `${inline("r", '<xs:group ref="g"/>')}<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`;
    expect(await messagesOf(bare)).toContainEqual(
      expect.stringContaining("only inside one of its elements"),
    );
    expect(await messagesOf(tree, { portable: true })).toEqual(["Daffodil refuses recursion"]);
  });
});

describe.for([true, false])("paths, fast paths %s", (fastPaths) => {
  it("lead to the ancestor that they count up to", async () => {
    const link = (members: string) =>
      byte("n") + members + element("a", "A", counted("if (../n eq 0) then 0 else 1", "1"));
    const body =
      element("r", "R") +
      type("R", byte("n") + element("a", "S")) +
      type("S", link("")) +
      type(
        "A",
        link(
          calculated("parent", "../../n") +
            calculated("grandparent", "../../../n") +
            calculated("first", "/r/a/a/n"),
        ),
      );
    const module = await compileBinary(body, { fastPaths });
    const level = (n: number, parent: number, grandparent: number, a?: object) => ({
      n,
      parent,
      grandparent,
      first: 3,
      a,
    });
    const a = level(3, 2, 1, level(4, 3, 2, level(5, 4, 3, level(0, 5, 4))));
    expectBothWays(module, fromHex("010203040500"), { n: 1, a: { n: 2, a } });
  });

  it("reach the root from a node of the root's own type", async () => {
    const body =
      element("r", "A") +
      type(
        "A",
        byte("n") +
          element("s", "xs:string", sized("{ /r/n }")) +
          element("a", "A", counted("../n idiv 2", "1")),
      );
    const value = { n: 2, s: "aa", a: { n: 3, s: "bb", a: { n: 1, s: "cc" } } };
    expectBothWays(
      await compileBinary(body, { fastPaths }),
      fromHex("02 6161 03 6262 01 6363"),
      value,
    );
  });

  it("compute lengths at every level, in passes that do not double", async () => {
    const body =
      element("box", "Box") +
      type(
        "Box",
        element(
          "length",
          "xs:unsignedShort",
          `dfdl:outputValueCalc="{ dfdl:valueLength(../body, 'bytes') }"`,
        ) + element("body", "Body", sized("{ ../length }")),
      ) +
      type("Body", element("box", "Box", many));
    const module = await compileBinary(body, { fastPaths });
    const box = (length: number, ...box: object[]) => ({ length, body: { box } });
    expectBothWays(
      module,
      fromHex("0008 0002 0000 0002 0000"),
      box(8, box(2, box(0)), box(2, box(0))),
    );
    let deep = box(0);
    for (let level = 1; level < 150; level++) deep = box(level * 2, deep);
    expect(module.parse(module.unparse(deep))).toEqual(deep);
  });
});

describe("records and selections", () => {
  const value = node(1, node(2, node(3, node(4)), node(5)), node(6), node(7, node(8)));
  const bytes = new Uint8Array(spell(value));

  it.for([
    ["child", value.child],
    ["child/child", value.child.flatMap(({ child }) => child)],
  ] as const)("yields %s, and not its namesakes further in", async ([records, expected]) => {
    const module = await compileBinary(tree, { records, with: "convert" });
    for (const size of [undefined, 1])
      expect(readAll(module, bytes, size).records).toEqual(expected);
    expect(module.parse(bytes)).toEqual(value);
    expect(module.unparse(value)).toEqual(bytes);
    if (records === "child")
      expect(textOf(module.convert(bytes, "json"))).toBe(module.toJson(value));
  });

  it("writes records one by one", async () => {
    const body =
      element("r", "A") +
      type(
        "A",
        byte("value") + element("a", "A", `${many} dfdl:initiator="(" dfdl:terminator=")"`),
      );
    const module = await compileBinary(body, { records: "a" });
    const records = [{ value: 50, a: [{ value: 51 }] }, { value: 52 }];
    const chunks = await collect(module.unparseStream(records, { document: { value: 49 } }));
    expect(textOf(Buffer.concat(chunks))).toBe("1(2(3))(4)");
  });

  it("selects at each level that is named", async () => {
    const module = await compileBinary(tree, { select: "child/value,child/child/child" });
    expect(module.parse(bytes)).toEqual({
      child: [
        { value: 2, child: [{ child: [node(4)] }, { child: [] }] },
        { value: 6, child: [] },
        { value: 7, child: [{ child: [] }] },
      ],
    });
  });

  it("makes a table only of what does not recur", async () => {
    const options = { records: "child", only: "columns" };
    await expect(compileBinary(tree, options)).rejects.toThrow(
      /a table cannot hold child, which is recursive/,
    );
    const batches = (await compileBinary(tree, { ...options, select: "value" })).columns(bytes);
    expect(batches.advance()).toBe(true);
    expect([...batches.current.columns.value.values.subarray(0, 3)]).toEqual([2, 6, 7]);
  });

  it("explains every level", async () => {
    const { root } = await explain(bytes, optionsFor(tree));
    const outline = ({ name, value, children }) =>
      name === "value" ? [value] : children.flatMap(outline);
    expect(outline(root.children[2])).toEqual([2, 3, 4, 5]);
    expect((await explain(chainBytes(401), optionsFor(tree))).error).toEqual(
      limit(/maxRecursionDepth/),
    );
  });
});

it("the command takes the limit, and shortens the path of an error", async () => {
  const folder = folderWith({ "tree.dfdl.xsd": binarySchema(tree) });
  const line = "parse -s tree.dfdl.xsd -TallowRecursion=true -I json --limit maxRecursionDepth=100";
  const { stderr } = await runIn(folder, line, [chainBytes(101)]);
  expect(stderr).toMatch(
    /^limit error at \/tree(\/child\[1\]){15}\/… 69 more …(\/child\[1\]){16}, /,
  );
});
