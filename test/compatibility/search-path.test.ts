import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runIn } from "../cli/in-process.js";
import { layouts, project } from "./daffodil-projects.js";

const parse = (folder: string, flags: string) => runIn(folder, `parse -I jsonl ${flags}`, "7");
const seven = { status: 0, stdout: '{"r":7}\n', stderr: "" };

it.each(Object.keys(layouts))("finds a schema by %s", async (name) => {
  const flags = `--path lib/* -s src/main/resources/com/app/${name}.xsd`;
  expect(await parse(project(), flags)).toEqual(seven);
});

it("takes -s as a location in the project or in a JAR", async () => {
  const folder = project();
  expect(await parse(folder, "-s /com/app/resources.xsd")).toEqual(seven);
  expect(await parse(folder, "-s /com/lib/whole.xsd --path lib/types.jar")).toEqual(seven);
  expect(await parse(join(folder, "src/main/resources/com/app"), "-s resources.xsd")).toEqual(
    seven,
  );
});

it("shows the line of a schema in a JAR, and does not write over the JAR", async () => {
  const [folder, flags] = [project(), "-s lib/types.jar/com/lib/whole.xsd"];
  expect((await runIn(folder, `parse ${flags}`, "x")).stderr).toContain("line 5 | ");
  expect((await parse(folder, `${flags} -o lib/types.jar`)).stderr).toContain("it is a schema");
});

it("says what is wrong with a JAR or a catalog", async () => {
  const folder = project();
  const jar = join(folder, "lib/types.jar");
  const bytes = readFileSync(jar);
  const errorOf = async (name: string, flags = "") => {
    const { status, stderr } = await parse(folder, `-s /com/app/${name}.xsd ${flags}`);
    expect(status).toBe(4);
    return stderr;
  };
  bytes[100]! ^= 1;
  writeFileSync(jar, bytes);
  expect(await errorOf("jar", "--path lib/*")).toContain("its checksum is wrong");
  writeFileSync(jar, bytes.subarray(0, 200));
  expect(await errorOf("jar", "--path lib/*")).toContain("the JAR cannot be read: it is no ZIP");
  const catalog = join(folder, "catalog.xml");
  writeFileSync(catalog, readFileSync(catalog, "utf8").replace("kept/n.xsd", "gone.xsd"));
  expect(await errorOf("system")).toContain('the catalog gives "gone.xsd" for "urn:example:n"');
});
