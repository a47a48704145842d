import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { compile } from "../../generator/api/compile.js";
import { samples, schema } from "../exi/every-kind.js";
import { folderWith } from "../schema/schema-text.js";
import { classPathOf, jarsOf, jvmFlags } from "./engines/jvm.js";

/*
 * EXIficient reads ours and we read its, alone and joined to Daffodil's SAX interface. The formats
 * are the real ones of the public corpus, and a schema with every datatype.
 */

interface Target {
  readonly name: string;
  readonly source: { schema: string; root?: string; paths?: string[] };
  readonly samples: readonly Uint8Array[];
}

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const maxSamples = 4;

async function prepare({ name, source, samples }: Target, stem: string) {
  const module = await compile({ ...source, only: "parse,unparse,xml,exi" });
  const good = samples.filter((data) => module.safeParse(data).ok);
  const cases = good.slice(0, name === "own" ? undefined : maxSamples).map((data, at) => {
    const [own, value] = [`${stem}-${at}`, module.parse(data)];
    writeFileSync(`${own}.data`, data);
    writeFileSync(`${own}.xml`, module.toXml(value));
    writeFileSync(`${own}.exi`, module.toExi(value));
    writeFileSync(`${own}.exisa`, module.toExi(value, { schemaInformed: true }));
    return { stem: own, xml: module.toXml(value) };
  });
  const line = [source.schema, source.root ?? "", ...cases.map(({ stem }) => stem)].join("\t");
  return { name, module, cases, line };
}

it("exchanges infosets with EXIficient and Daffodil", async () => {
  const { targetGroups } = await import(here("../../scripts/fuzz/targets.js"));
  const { classPath, installDaffodil } = await import(here("../../bench/daffodil/install.js"));
  const own = Object.values(samples).map((text) => Buffer.from(text));
  const all: Target[] = [
    { name: "own", source: { schema }, samples: own },
    ...(await targetGroups.formats()),
  ];
  const wanted = new RegExp(process.env.DFDLC_FORMATS ?? "");
  const targets = all.filter(
    ({ name, source }) => typeof source.schema === "string" && wanted.test(name),
  );
  const folder = folderWith({});
  const prepared = [];
  for (const [at, target] of targets.entries())
    prepared.push(await prepare(target, join(folder, String(at))));
  const jobs = prepared.filter(({ cases }) => cases.length > 0);
  writeFileSync(join(folder, "jobs"), jobs.map(({ line }) => `${line}\n`).join(""));

  installDaffodil();
  const paths = new Set(targets.flatMap(({ source }) => source.paths ?? []));
  const jars = classPathOf(jarsOf("exi", here("exi/pom.xml")), ...classPath, ...paths);
  const peer = [here("exi/Peer.java"), join(folder, "jobs")];
  // EXIficient recurses once for each occurrence that a maxOccurs allows.
  execFileSync("java", [...jvmFlags, "-Xss64m", ...jars, ...peer], { stdio: "inherit" });

  const counts = { streams: 0, identical: 0, throughDaffodil: 0 };
  for (const { name, module, cases } of jobs) {
    for (const { stem, xml } of cases) {
      for (const type of ["exi", "exisa"]) {
        const [file, options] = [`${stem}.${type}`, { schemaInformed: type === "exisa" }];
        const check = (step: string, read: (bytes: Buffer) => unknown, expected: unknown) => {
          const [result, error] = [`${file}.${step}`, `${file}.${step}.error`];
          let found;
          try {
            found = existsSync(error) ? readFileSync(error, "utf8") : read(readFileSync(result));
          } catch (thrown) {
            found = String(thrown);
          }
          expect.soft(found, `${name}: ${result}`).toEqual(expected);
        };
        const fromExi = (bytes: Buffer) => module.toXml(module.fromExi(bytes, options));
        check("decoded", (bytes) => module.toXml(module.fromXml(bytes)), xml);
        check("encoded", fromExi, xml);
        counts.streams++;
        if (!existsSync(`${file}.encoded`)) continue;
        if (readFileSync(file).equals(readFileSync(`${file}.encoded`))) counts.identical++;
        // Some formats need a plug-in or a tunable, without which Daffodil does not run them.
        if (!existsSync(`${file}.parsed`) && name !== "own") continue;
        counts.throughDaffodil++;
        // Daffodil writes a line feed for a carriage return.
        check("parsed", fromExi, xml.replace(/&#xD;\n?/g, "\n"));
        if (existsSync(`${file}.again`) && !xml.includes("&#xD;"))
          check("unparsed", (bytes) => bytes, readFileSync(`${file}.again`));
      }
    }
  }
  console.log({ formats: jobs.length, ...counts });
  expect(counts.throughDaffodil).toBeGreaterThan(0);
});
