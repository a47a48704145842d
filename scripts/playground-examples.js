import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import config from "../examples/dfdlc.config.js";

const examples = new URL("../examples/", import.meta.url);

/** The playground parses one message, and these samples have several. */
const firstMessageBytes = { "hl7/sample.mllp": 339, "mqtt/sample.mqtt": 21 };

/** An example's data is its sample.*, or else a file that is named as its schema is. */
function sampleAmong(names, main) {
  const stem = main.split(".")[0];
  return (
    names.find((name) => name.startsWith("sample.")) ??
    names.find((name) => name !== main && name.startsWith(`${stem}.`))
  );
}

function exampleOf({ schema, out, root = "", plugins, ...options }) {
  const { dir, base: main } = posix.parse(posix.normalize(schema));
  const folder = new URL(`${dir}/`, examples);
  const names = readdirSync(folder).sort();
  const sample = sampleAmong(names, main);
  if (!sample) return [];
  const isSource = (name) => /\.(?:xsd|cpy)$/.test(name) || (plugins && name.endsWith(".ts"));
  const files = [main, ...names.filter((name) => name !== main && isSource(name))].map((name) => ({
    name,
    text: readFileSync(new URL(name, folder), "utf8"),
  }));
  const bytes = readFileSync(new URL(sample, folder)).subarray(
    0,
    firstMessageBytes[`${dir}/${sample}`],
  );
  return {
    name: posix.basename(out),
    files,
    root,
    options: { ...options, plugins: plugins?.map((file) => posix.relative(dir, file)) },
    sample: { name: sample, base64: bytes.toString("base64") },
  };
}

/** Every example of examples/dfdlc.config.js that has data, as the playground's page takes it. */
export function playgroundExamples() {
  return config.schemas.flatMap(exampleOf);
}
