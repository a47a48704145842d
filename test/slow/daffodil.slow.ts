import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readTunables } from "../../generator/schema/read-tunables.js";
import {
  counting,
  holder,
  markups,
  notMarkups,
  project,
} from "../compatibility/daffodil-projects.js";

/* Released Daffodil must find the same schemas, know the same tunables and write the same XML. */

interface Question {
  readonly direction: "parse" | "unparse";
  readonly schema: string;
  readonly tunables: Record<string, string>;
  readonly input: string;
}

/** The output, or the step that refused. */
async function ourAnswer({ direction, schema, tunables, input }: Question, paths: string[]) {
  const module = await compile({ schema, tunables, paths }).catch(() => undefined);
  if (!module) return "schema";
  try {
    if (direction === "unparse")
      return Buffer.from(module.unparse(module.fromXml(input))).toString();
    // Daffodil uses this prefix without declaring it.
    return module.toXml(module.parse(Buffer.from(input))).replace(/ xmlns:xs="[^"]*"/, "");
  } catch {
    return "data";
  }
}

function questionsIn(folder: string): Question[] {
  const questions: Question[] = [];
  const ask = (
    text: string,
    input: string,
    tunables = {},
    direction: Question["direction"] = "parse",
  ) => {
    const schema = join(folder, `${questions.length}.xsd`);
    writeFileSync(schema, text);
    questions.push({ direction, schema, tunables, input });
  };
  for (const name of ["jar", "resources", "namespace"]) {
    const schema = join(folder, `src/main/resources/com/app/${name}.xsd`);
    questions.push({ direction: "parse", schema, tunables: {}, input: "7" });
  }
  for (const text of [...markups, ...notMarkups]) ask(holder, text);
  for (const text of [
    `\n<!--x-->\n<a b='1"'><e></e>&gt;x&gt;&#65;<stringAsXml/></a>\n<?p d?>\n`,
    "t",
    "",
  ])
    ask(holder, `<r><x> <stringAsXml>${text}</stringAsXml> </x></r>`, {}, "unparse");
  ask(counting("1"), "1|2", { infosetIncludeDataType: "true" });
  for (const expression of ["fn:count(..)", "fn:exists(..)", "../v"])
    for (const value of ["true", "false"])
      ask(counting(expression), "1|2", { allowLastUpStepToResolveToArray: value });
  return questions;
}

it("answers as Daffodil does", async () => {
  const { classPath, installDaffodil } = await import(
    new URL("../../bench/daffodil/install.js", import.meta.url).href
  );
  installDaffodil();
  const folder = project();
  const jar = join(folder, "lib/types.jar");
  const questions = questionsIn(folder);
  const lines = questions.map(({ direction, schema, tunables, input }) => {
    const settings = Object.entries(tunables).map((pair) => pair.join("="));
    return `${[direction, schema, settings.join(","), Buffer.from(input).toString("hex")].join("\t")}\n`;
  });
  const paths = [join(folder, "src/main/resources"), jar, ...classPath].join(delimiter);
  const source = fileURLToPath(new URL("daffodil/Answers.java", import.meta.url));
  const flags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", paths, source];
  const output = execFileSync("java", flags, { input: lines.join(""), encoding: "utf8" });

  const names = output.match(/(?<=^tunable ).*/gm)!;
  expect(names.length).toBeGreaterThan(40);
  for (const name of names) {
    // A known tunable may still refuse the value.
    expect.soft(() => readTunables({ [name]: "1" })).not.toThrow("there is no tunable");
  }
  const answers = output.match(/(?<=^= ).*/gm)!;
  for (const [at, question] of questions.entries()) {
    const [step, hex] = answers[at]!.split("\t");
    const text = Buffer.from(hex!, "hex").toString();
    expect
      .soft(await ourAnswer(question, [jar]), `${JSON.stringify(question)}: ${text}`)
      .toBe(step === "ok" ? text : step);
  }
});
