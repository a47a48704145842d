import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { chromium, chromiumFlags } from "./chromium.js";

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

/** Serves the files on the loopback address, opens the page, and returns what it posts. */
async function visit(files: ReadonlyMap<string, Uint8Array | string>): Promise<unknown> {
  const server = createServer((request, response) => {
    if (request.method === "POST")
      return void json(request).then((report) => server.emit("report", report));
    const name = request.url!.slice(1);
    response.writeHead(files.has(name) ? 200 : 404, {
      "Content-Type": name.endsWith(".html") ? "text/html" : "text/javascript",
      "Content-Security-Policy": "default-src 'self'",
    });
    response.end(files.get(name));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`;
  const browser = spawn(chromium, [...chromiumFlags(), url], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  browser.stderr.resume();
  const closed = once(browser, "close");
  onTestFinished(async () => {
    browser.kill();
    server.closeAllConnections();
    server.close();
    await closed;
  });
  const failed = closed.then(() =>
    Promise.reject(new Error("the browser ended before the page reported")),
  );
  const [report] = await Promise.race([once(server, "report"), failed]);
  return report;
}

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
