import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { visit } from "./visit.js";

const examples = [
  { name: "capture", sample: "sample.pcap", records: "packet" },
  { name: "csv", sample: "sample.csv", records: "row" },
];
const example = (path: string) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

const site = {
  "package.json": '{"type":"module"}',
  "index.html":
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="page.js"></script>',
  "exercise.js": `export async function exercise(format, open) {
      const root = format.parse(new Uint8Array(await (await open()).arrayBuffer()));
      const xml = format.toXml(root);
      let records = 0;
      for await (const record of format.stream((await open()).body)) records++;
      return { xml, records, bytes: [...format.unparse(format.fromXml(xml))] };
    }`,
  "scope.js": `import { exercise } from "./exercise.js";
    export async function results() {
      const results = { canEval: true };
      try { new Function(""); } catch { results.canEval = false; }
      for (const name of ${JSON.stringify(examples.map(({ name }) => name))}) {
        results[name] = await exercise(await import("./" + name + "/index.js"), () => fetch(name + ".data"));
      }
      return results;
    }`,
  "worker.js": 'import { results } from "./scope.js"; postMessage(await results().catch(String));',
  "page.js": `import { results } from "./scope.js";
    const thread = new Worker("worker.js", { type: "module" });
    const worker = await new Promise((resolve) => (thread.onmessage = thread.onerror = ({ data }) => resolve(data)));
    await fetch("report", { method: "POST", body: JSON.stringify({ worker, page: await results().catch(String) }) });`,
};

it(
  "gives the results of Node.js in a page and a worker that may not use eval",
  { timeout: 120_000 },
  async () => {
    const folder = folderWith(site);
    const load = (name: string) => import(pathToFileURL(join(folder, name)).href);
    const files = new Map<string, Uint8Array | string>(Object.entries(site));
    const expected: Record<string, unknown> = { canEval: false };
    for (const { name, sample, records } of examples) {
      await generate({
        schema: example(`${name}/${name}.dfdl.xsd`),
        out: join(folder, name),
        records,
        bundle: true,
      });
      const data = readFileSync(example(`${name}/${sample}`));
      files
        .set(`${name}.data`, data)
        .set(`${name}/index.js`, readFileSync(join(folder, name, "index.js")));
      const results = await (
        await load("exercise.js")
      ).exercise(await load(`${name}/index.js`), () => new Response(data));
      expect(results.records).toBeGreaterThan(1);
      expected[name] = results;
    }
    expect(await visit(files)).toEqual({ page: expected, worker: expected });
  },
);
