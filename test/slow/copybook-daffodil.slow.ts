import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { cases } from "../copybooks/cases.js";
import { imported } from "../copybooks/imported.js";
import { folderWith } from "../schema/schema-text.js";

/* Released Daffodil must read the same values with the schemas that the importer writes. */

const portable = Object.entries(cases).filter(([, { unportable }]) => !unportable);

it("writes schemas that give the same values in Daffodil", async () => {
  const { classPath, installDaffodil } = await import(
    new URL("../../bench/daffodil/install.js", import.meta.url).href
  );
  installDaffodil();
  const schemas = await Promise.all(
    portable.map(([, { source, options }]) => imported(source, options)),
  );
  const folder = folderWith(
    Object.fromEntries(schemas.map(({ text }, at) => [`${at}.dfdl.xsd`, text])),
  );
  const input = portable.map(
    ([, { data }], at) =>
      `${join(folder, `${at}.dfdl.xsd`)}\t${Buffer.from(data).toString("hex")}\n`,
  );
  const flags = [
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-cp",
    classPath.join(delimiter),
    "Verdicts",
  ];
  const verdicts = execFileSync("java", flags, { input: input.join(""), encoding: "utf8" }).match(
    /(?<=^= ).*/gm,
  )!;
  portable.forEach(([name, { data }], at) => {
    const [step, json, bytes] = verdicts[at]!.split("\t");
    expect.soft(step, `${name}: ${json}`).toBe("runs");
    if (step !== "runs") return;
    const { module } = schemas[at]!;
    const theirs = module.fromJson(Buffer.from(json!, "hex"));
    expect.soft(theirs, name).toEqual(module.parse(data));
    if (bytes !== Buffer.from(data).toString("hex"))
      console.log(`Daffodil unparses ${name} otherwise: ${bytes}`);
  });
});
