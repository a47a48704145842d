import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compile, generate, type CompiledModule } from "../generator/api/index.js";

const example = (name: string) =>
  fileURLToPath(new URL(`../examples/plugins/${name}`, import.meta.url));
const schema = example("terminal.dfdl.xsd");
const plugins = ["slip.ts", "luhn.ts", "din-66003.ts"].map(example);
const options = { schema, plugins: [example("plugins.ts")], records: "payment" };
const sample = new Uint8Array(readFileSync(example("sample.slip")));

// 448 and 1243 end in the two bytes that SLIP escapes.
const payment = [
  { cents: 448, card: "7992739871", check: 3, payee: "Bäckerei Süß", wireLength: 29 },
  { cents: 1243, card: "1234567890", check: 3, payee: "Ölmühle", wireLength: 24 },
];

const folder = mkdtempSync(join(tmpdir(), "dfdlc-plugins-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "package.json"), '{"type":"module"}');

async function generated(bundle: boolean): Promise<CompiledModule> {
  const out = join(folder, bundle ? "bundle" : "source");
  await generate({ ...options, out, bundle });
  const outfile = join(out, "index.js");
  if (!bundle) {
    buildSync({ entryPoints: [join(out, "index.ts")], outfile, bundle: true, format: "esm" });
  }
  return import(pathToFileURL(outfile).href);
}

describe.each([
  ["compile", () => compile(options)],
  ["generate", () => generated(false)],
  ["generate with bundle", () => generated(true)],
])("the example plug-ins through %s", (_, load) => {
  let module: CompiledModule;
  beforeAll(async () => {
    module = await load();
  });

  it("parse the sample", () => {
    expect(module.parse(sample)).toEqual({ payment });
  });

  it("unparse it, computing the check digits", () => {
    const given = payment.map(({ cents, card, payee }) => ({ cents, card, payee }));
    expect(module.unparse({ payment: given })).toEqual(sample);
  });

  it("stream it a byte at a time", async () => {
    async function* bytes() {
      for (const byte of sample) yield Uint8Array.of(byte);
    }
    const records = [];
    for await (const record of module.stream(bytes())) records.push(record);
    expect(records).toEqual(payment);
  });

  it.each([
    ["layer slip: Error: byte 4 of the frame cannot follow an escape", sample.with(4, 0)],
    ["the frame has no end", sample.subarray(0, 28)],
    ["wrong check digit", sample.with(15, 0x34)],
    ['"x992739871" is not all digits', sample.with(5, 0x78)],
    ["DIN_66003", sample.with(17, 0xe4)],
  ])("refuse data with: %s", (message, data) => {
    expect(() => module.parse(data)).toThrow(message);
  });

  it.each([
    ["the frame is too long", { payee: "a".repeat(1000) }],
    ["is not all digits", { card: "ten digits" }],
    ["DIN_66003", { payee: "[a]" }],
  ])("refuse an infoset with: %s", (message, change) => {
    expect(module.safeUnparse({ payment: [{ ...payment[0], ...change }] })).toMatchObject({
      error: { kind: "unparse", message: expect.stringContaining(message) },
    });
  });

  it("take a layer's parameter from its variable", () => {
    expect(module.safeParse(sample, { variables: { maxWireLength: 29 } }).ok).toBe(true);
    expect(module.safeParse(sample, { variables: { maxWireLength: 28 } }).ok).toBe(false);
  });
});

it.each([
  ["slip.ts", "slip"],
  ["luhn.ts", "luhn"],
  ["din-66003.ts", "DIN_66003"],
])("without %s, the schema is refused for lack of %s", async (file, name) => {
  const others = plugins.filter((each) => each !== example(file));
  await expect(compile({ schema, plugins: others })).rejects.toThrow(name);
});
