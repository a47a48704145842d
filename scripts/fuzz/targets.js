import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { corpusFolder, inProject } from "../../bench/places.js";
import examples from "../../examples/dfdlc.config.js";
import { loadCompiler } from "../compiler.js";

/* A target has a `name`, the options that compile it as `source`, and `samples` of its data. */

/** Longer samples are cut, since short inputs try more in the same time. */
const maxSampleBytes = 4096;

export function exampleTargets() {
  const inExamples = (path) => inProject(`examples/${path}`);
  return examples.schemas.map(({ schema, records, copybook, tunables, plugins = [] }) => {
    const folder = dirname(inExamples(schema));
    const files = readdirSync(folder).filter((name) => /^sample|\.dat$/.test(name));
    return {
      name: basename(folder),
      source: {
        schema: inExamples(schema),
        records,
        copybook,
        tunables,
        plugins: plugins.map(inExamples),
      },
      samples: files.map((name) => readFileSync(join(folder, name))),
    };
  });
}

/** A target for each root that the good cases of a TDML file parse. */
async function tdmlTargets(file, paths, isWanted = () => true) {
  const modules = ["suite", "resources", "document", "embedded-schema", "../api/config-file"];
  const tdml = Object.assign(
    {},
    ...(await Promise.all(modules.map((name) => loadCompiler(`tdml/${name}.js`)))),
  );
  const suite = tdml.readSuite(file);
  const resources = new tdml.Resources(file, paths);
  const tunablesOf = (name) => {
    const definition = tdml.findDefinition(suite, "defineConfig", name);
    return (definition ? tdml.readConfig(definition) : tdml.readConfigFile(resources.locate(name)))
      .tunables;
  };
  const targets = new Map();
  for (const each of suite.cases) {
    if (!isWanted(each.name) || each.child("errors") || !each.child("document")) continue;
    const [model, root, config] = ["model", "root", "config"].map((name) => each.setting(name));
    const name = `${basename(file)} ${basename(model)} ${root ?? ""}`;
    if (!targets.has(name)) {
      const definition = tdml.findDefinition(suite, "defineSchema", model);
      const schema = definition ? tdml.embeddedSchema(definition) : resources.locate(model);
      const source = { schema, root, paths, tunables: config ? tunablesOf(config) : {} };
      targets.set(name, { name, source, samples: [] });
    }
    const { bytes } = tdml.readDocument(each.child("document"), resources);
    targets.get(name).samples.push(bytes.subarray(0, maxSampleBytes));
  }
  return [...targets.values()];
}

async function conformanceTargets() {
  const folder = inProject("test/conformance");
  const files = readdirSync(folder).filter((name) => name.endsWith(".tdml"));
  return (await Promise.all(files.map((name) => tdmlTargets(join(folder, name), [])))).flat();
}

async function corpusTargets(isWanted) {
  const list = join(corpusFolder, "suites.json");
  if (!existsSync(list)) throw new Error(`There is no ${list}. Set DFDLC_CORPUS.`);
  const targets = [];
  for (const { paths, cases } of JSON.parse(readFileSync(list, "utf8")).filter(isWanted)) {
    const folders = paths.map((path) => join(corpusFolder, path));
    for (const [file, names] of Object.entries(cases)) {
      targets.push(
        ...(await tdmlTargets(join(corpusFolder, file), folders, (name) => names.includes(name))),
      );
    }
  }
  return targets;
}

export const targetGroups = {
  examples: exampleTargets,
  conformance: conformanceTargets,
  formats: () => corpusTargets(({ name }) => name !== "daffodil"),
  daffodil: () => corpusTargets(({ name }) => name === "daffodil"),
};
