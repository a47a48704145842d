import { inspect } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import { loadCompiler } from "../compiler.js";
import { Fuzzer } from "./fuzzer.js";
import { targetGroups } from "./targets.js";

const { groups, match, seed, inputs, interval, schemas, pulse } = workerData;
const { compile } = await loadCompiler();
const fuzzer = new Fuzzer(compile, () => Atomics.add(pulse, 0, 1));

function describe({ target, kind, input, error }) {
  const shown = input instanceof Uint8Array ? Buffer.from(input).toString("hex") : input;
  const text = typeof shown === "string" ? shown : inspect(shown, { depth: null });
  return { target, kind, input: text, message: String(error?.stack ?? inspect(error)) };
}

const found = (await Promise.all(groups.map((name) => targetGroups[name]()))).flat();
const targets = found.filter(({ name }) => name.includes(match));
const inFiles = targets.filter(({ source }) => typeof source.schema === "string");
for (const target of targets) {
  parentPort.postMessage({ starting: target.name });
  try {
    await fuzzer.data(target, seed, Math.ceil(inputs / targets.length), interval);
    if (inFiles.includes(target))
      await fuzzer.schemas(target, seed, Math.ceil(schemas / inFiles.length));
  } catch (error) {
    if (error?.name !== "DfdlError") throw error;
    parentPort.postMessage({ refused: error.message.split("\n")[0] });
  }
  parentPort.postMessage({
    counts: fuzzer.counts,
    findings: fuzzer.findings.splice(0).map(describe),
  });
}
