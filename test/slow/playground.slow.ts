import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { starter } from "../../generator/playground/page/starter.js";
import { playgroundExamples } from "../../scripts/playground-examples.js";
import { delimited, element, hostileText, sequence, table } from "../explain/formats.js";
import { schemaText } from "../playground/work.js";
import { folderWith, schema, simpleType } from "../schema/schema-text.js";
import { launchChromium } from "./chromium.js";
import { Playground } from "./playground-page.js";

/* These run the built package. */

const command = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const run = (cwd: string, ...words: string[]) =>
  spawnSync(process.execPath, [command, ...words], { cwd, encoding: "utf8" });

const parses = "The data parses.";
const starterSchema = starter.project.files[0]!.text;
const starterData = Buffer.from(starter.data.bytes).toString("latin1");
const tableText = schemaText(delimited, table);

let server: ChildProcess;
let browser: Browser;
let address: string;

beforeAll(async () => {
  server = spawn(process.execPath, [command, "playground", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  address = /http:\S+/.exec(String(await once(server.stdout!, "data")))![0];
  browser = await launchChromium();
});
afterAll(async () => {
  server.kill();
  await browser.close();
});

const open = (options?: BrowserContextOptions) => Playground.open(browser, address, options);

describe("the site", () => {
  it("parses every example", async () => {
    const ground = await open();
    expect(await ground.verdict()).toBe(parses);
    for (const { name, sample } of playgroundExamples()) {
      await ground.choose(name);
      expect(await ground.verdict(), name).toBe(parses);
      await ground.sees("#data-name", sample.name);
    }
  });

  it("works from a folder, and replaces no file of the user's", async () => {
    const folder = folderWith({ "mine/index.html": "mine" });
    expect(run(folder, "playground", "-o", "site").status).toBe(0);
    const ground = await Playground.open(
      browser,
      pathToFileURL(join(folder, "site/index.html")).href,
    );
    expect(await ground.verdict()).toBe(parses);
    expect(run(folder, "playground", "-o", "mine").stderr).toContain("will not overwrite");
    expect(readdirSync(join(folder, "mine"))).toEqual(["index.html"]);
  });

  it("fits a window of 400 pixels, also with a long error", async () => {
    const ground = await open({ viewport: { width: 400, height: 800 }, colorScheme: "dark" });
    await ground.drop({
      "a-name-that-is-far-too-long-for-the-room-that-it-has.bin": "\0\0\x09cut",
    });
    expect(await ground.verdict()).toContain("parse error");
    const outside = await ground.page.evaluate(() =>
      [...document.querySelectorAll("button, select, input, section")]
        .filter((each) => each.getBoundingClientRect().right > 400)
        .map((each) => each.outerHTML),
    );
    expect(outside).toEqual([]);
  });
});

describe("the schema", () => {
  it("shows an error as it is typed, and parses again once that is undone", async () => {
    const ground = await open();
    await ground.write("#editor", starterSchema.replace("lengthKind", "lenghtKind"));
    expect(await ground.verdict()).toContain("The schema has 1 error.");
    await ground.sees("#problems", /log.dfdl.xsd:\d+ .*did you mean lengthKind/);
    await ground.sees(".cm-lintRange-error", /^dfdl:lenghtKind="explicit"$/);
    await ground.keys("Control+z");
    expect(await ground.verdict()).toBe(parses);
    await ground.sees("#problems", /^$/);
    await ground.write("#editor", starterSchema.replace('"/org/', '"org/'));
    expect(await ground.verdict()).toBe(parses);
    await ground.page.getByText("1 warning").click();
    await ground.sees("#problems", "log.dfdl.xsd:3");
  });

  it("takes several files, and leads to an error in one that is not shown", async () => {
    const ground = await open();
    const main = schemaText(delimited, sequence('<xs:element name="n" type="Small"/>')).replace(
      "<xs:include",
      '<xs:include schemaLocation="types/small.xsd"/>$&',
    );
    await ground.drop({ "small.xsd": schema(simpleType("Small", "xs:itn")), "main.xsd": main });
    expect(await ground.verdict()).toContain("1 error");
    await ground.press("The schema has");
    await ground.sees("#files [aria-selected=true]", "small.xsd");
    await ground.write("#editor", schema(simpleType("Small", "xs:int", "maxInclusive=5")));
    expect(await ground.verdict()).toContain("There is no data yet");
    await ground.drop({ "n.txt": "7" });
    expect(await ground.verdict()).toBe(parses);
    await ground.page.getByLabel("Validate").check();
    expect(await ground.verdict()).toContain("1 validation error");
  });

  it("adds, renames and removes a file, and takes another root and variables", async () => {
    const ground = await open();
    await ground.choose("csv");
    await ground.page.getByLabel("Add a file").click();
    await ground.keys("x", "Enter");
    await ground.sees("#files [aria-selected=true]", "x.dfdl.xsd");
    await ground.press("Rename");
    await ground.keys("y", "Enter");
    await ground.sees("#files [aria-selected=true]", "y.dfdl.xsd");
    await ground.press("Remove");
    await ground.press("Remove");
    await ground.sees("#files", /^csv.dfdl.xsd\s+options.json$/);
    await ground.drop({ "semicolons.csv": "a;b\n" });
    await ground.press("options.json");
    await ground.write("#editor", '{ "variables": { "separator": ";" } }');
    await ground.sees("#tree", '"b"');
    await ground.drop({ "two.xsd": schemaText(delimited, table, element("all", "string")) });
    expect(await ground.verdict()).toContain("parse error");
    await ground.page.getByLabel("Root").selectOption("all");
    await ground.sees("#tree", /all\s*"a;b\\n"/);
  });

  it("highlights the tree, the bytes and the schema from one another", async () => {
    const ground = await open();
    await ground.row("Lisbon").click();
    await ground.sees(".line-chosen", 'name="station"');
    await ground.sees(".character.chosen", /^L\ni\ns\nb\no\nn$/);
    await ground.page.click('.byte[data-at="16"]');
    await ground.isAt("/log/reading[3]/celsius");
    await ground.sees(".line-chosen", 'name="celsius"');
    await ground.line("dfdl:outputValueCalc").click();
    await ground.isAt("/log/reading[1]/length");
    await ground.line('name="station"').hover();
    await ground.sees("#tree .near", /Oslo[^]*Lisbon[^]*Nairobi/);
  });

  it("shows markup in data and in a file's name as text", async () => {
    const ground = await open();
    await ground.drop({
      "r.xsd": schemaText(delimited, sequence(element("a", "string"))),
      "<img src=x>.txt": hostileText,
    });
    await ground.sees("#detail .selection", hostileText);
    expect(await ground.page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);
  });
});

describe("the data", () => {
  it("is typed over, lengthened and shortened by keyboard, and each change is undone", async () => {
    const ground = await open();
    await ground.keys("Alt+Shift+Digit3", "0", "1", "0", "2");
    await ground.sees("#tree", /celsius\s*258/);
    await ground.keys("Delete");
    expect(await ground.verdict()).toContain("parse error");
    await ground.keys("i", "0", "4");
    expect(await ground.verdict()).toBe(parses);
    expect(await ground.data()).toBe(`\x01\x02${starterData.slice(2)}`);
    await ground.keys(...Array<string>(5).fill("Control+z"));
    expect(await ground.data()).toBe(starterData);
  });

  it("takes pasted hex", async () => {
    const ground = await open({ permissions: ["clipboard-read", "clipboard-write"] });
    await ground.page.evaluate(() => navigator.clipboard.writeText("00 05 0x02,41 42"));
    await ground.keys("Alt+Shift+Digit3", "End", "Control+v");
    await ground.sees("#tree", '"AB"');
  });

  it("is edited as text, with its line ends kept", async () => {
    const ground = await open();
    await ground.drop({ "r.xsd": tableText, "rows.txt": "a,1,2\r\nb,3,4\n" });
    await ground.press("Text");
    await ground.keys("Alt+Shift+Digit3");
    await ground.page.keyboard.type("z,8,9\n");
    await ground.sees("#tree", /"z"[^]*"a"/);
    expect(await ground.data()).toBe("z,8,9\r\na,1,2\r\nb,3,4\n");
  });

  it("is unparsed from a value, or says why not", async () => {
    const ground = await open();
    await ground.row("Oslo").dblclick();
    await ground.page.keyboard.type("A%#x0D;B\n");
    await ground.sees("#notice", "25 bytes in place of 26");
    expect(await ground.data()).toBe(starterData.replace("\x04Oslo", "\x03A\rB"));
    await ground.row("celsius").click();
    await ground.keys("Enter");
    await ground.page.keyboard.type("70000\n");
    await ground.sees("#notice", "70000 is out of range");
  });

  it("is unparsed from an edited infoset, which a mistake does not lose", async () => {
    const ground = await open();
    await ground.press("JSON");
    await ground.sees("#output-text", '"Lisbon"');
    const infoset = '{"log":{"reading":[{"celsius":1,"station":"Rome"}]}}';
    await ground.write("#output-text", infoset.replace("celsius", "kelvin"));
    await ground.keys("Control+Enter");
    await ground.sees("#notice", "kelvin");
    await ground.sees("#output-text", "Rome");
    await ground.write("#output-text", infoset);
    await ground.press("Unparse");
    await ground.sees("#output-text", '"length": 4');
    expect(await ground.data()).toBe("\0\x01\x04Rome");
  });
});

it("steps through a parse, and runs to a line and to a byte", async () => {
  const ground = await open();
  const rows = ground.page.getByRole("treeitem");
  await ground.keys("F8", "F8", "F8");
  await ground.isAt("/log/reading[1]/celsius");
  expect(await rows.count()).toBe(3);
  await ground.keys("Shift+F8", "F10");
  await ground.isAt("/log/reading[2]");
  await ground.line('name="station"').click();
  await ground.keys("F9");
  await ground.isAt("/log/reading[2]/station");
  await ground.page.click('.byte[data-at="18"]');
  await ground.press("To byte");
  await ground.isAt("/log/reading[3]/length");
  expect(await rows.count()).toBe(12);
  await ground.keys("F9");
  await ground.isAt("/log/reading[3]/station");
  await ground.keys("F9");
  await ground.sees("#notice", "does not come again");
  await ground.press("To end");
  await ground.sees("#tree", "reading[4]");
});

it("loads the steps that were left out, as a step or a click gets to them", async () => {
  const ground = await open();
  await ground.drop({ "r.xsd": tableText, "rows.txt": "a,1,2\n".repeat(4000) });
  await ground.sees("#tree", "row[1]");
  await ground.keys("Alt+Shift+Digit2", "-", "End");
  await ground.row("left out").click();
  // A row is five steps, so the first window ends with row 1000.
  await ground.isAt("/r/row[1001]");
  await ground.page.reload();
  await ground.verdict();
  await ground.page.getByLabel("Go to byte").fill(`${998 * 6}`);
  await ground.keys("Enter", "Shift+F9");
  await ground.sees("#step-place", "paused");
  await ground.keys("Shift+F8");
  for (const row of [1000, 1001, 1002]) {
    await ground.keys("F10");
    await ground.isAt(`/r/row[${row}]`);
  }
  await ground.press("Restart");
  await ground.press("To end");
  await ground.keys("Shift+F8");
  await ground.sees("#step-place", "paused");
  for (let count = 0; count < 16; count++) {
    const before = await ground.page.innerText("#tree [role=tree]");
    await ground.press("Back");
    await expect
      .poll(() => ground.page.innerText("#tree [role=tree]"), { timeout: 60_000 })
      .not.toBe(before);
  }
  await ground.sees("#detail .path", "/r/row[399");
  expect(await ground.row("left out").count()).toBe(0);
});

describe("downloads", () => {
  it("have the module that generate writes, which the page also shows", async () => {
    const ground = await open();
    await ground.press("TypeScript");
    await ground.sees("#output-text", "Generated by dfdlc as parse.ts");
    const zipped = Object.entries(unzipSync((await ground.download("TypeScript module")).bytes));
    const folder = folderWith({ "log.dfdl.xsd": starterSchema });
    const { files } = await generate({
      schema: join(folder, "log.dfdl.xsd"),
      out: join(folder, "log"),
    });
    expect(
      Object.fromEntries(zipped.map(([name, bytes]) => [join(folder, name), strFromU8(bytes)])),
    ).toEqual(Object.fromEntries(files.map((file) => [file, readFileSync(file, "utf8")])));
  });

  it("have the command's infosets, and a TDML case that passes beside the schemas", async () => {
    const ground = await open();
    await ground.choose("hl7");
    const folder = folderWith({});
    const all = unzipSync((await ground.download("Schemas and data")).bytes);
    const tdml = await ground.download("TDML case");
    for (const [name, bytes] of Object.entries({ ...all, [tdml.name]: tdml.bytes }))
      writeFileSync(join(folder, name), bytes);
    expect(run(folder, "test", tdml.name)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 passed"),
    });
    for (const syntax of ["xml", "json"]) {
      const { bytes } = await ground.download(`Infoset as ${syntax.toUpperCase()}`);
      const { stdout } = run(folder, "parse", "-s", "hl7.dfdl.xsd", "-I", syntax, "sample.mllp");
      expect(String(bytes).trim()).toBe(stdout.trim());
    }
  });
});

it("keeps work over a reload, a change of workspace and in another tab, until it is reset", async () => {
  const ground = await open();
  await ground.choose("csv");
  await ground.drop({ "mine.csv": "x,y\n" });
  await ground.choose("first steps");
  const other = await ground.inAnotherTab();
  await ground.write("#editor", starterSchema.replace("celsius", "warmth"));
  await ground.page.reload();
  await ground.sees("#tree", "warmth");
  await ground.keys("Alt+Shift+Digit3", "0", "0");
  await other.sees("#tree", /warmth\s*253/);
  await ground.press("Reset");
  await ground.press("Reset");
  await ground.sees("#tree", /celsius\s*-3/);
  await ground.choose("csv");
  expect(await ground.data()).toBe("x,y\n");
});

it("shows, edits and steps through any part of a file of 5 MB", async () => {
  const ground = await open();
  const row = "name,123456,7890123\n";
  await ground.drop({ "r.xsd": tableText, "large.txt": row.repeat(250_000) });
  expect(await ground.verdict()).toBe(parses);
  await ground.page.getByLabel("Go to byte").fill(`${200_000 * row.length + 5}`);
  await ground.keys("Enter");
  await ground.isAt("/r/row[200001]/count");
  await ground.keys("3", "9");
  await ground.sees("#detail", "923456");
  await ground.keys("Shift+F9");
  await ground.sees("#step-place", "paused");
  await ground.keys("F8", "F8");
  await ground.isAt("/r/row[200002]");
  expect(await ground.page.locator("body *").count()).toBeLessThan(3000);
});

it("stops a parse that runs away, and can be edited meanwhile", async () => {
  const ground = await open();
  const plugin = (body: string) =>
    `export const f = { kind: "function", namespace: "urn:a", name: "f", parameters: ["string"], result: "int", evaluate() { ${body} } };`;
  const members =
    element("s", "string") + element("n", "int", 'dfdl:inputValueCalc="{ a:f(../s) }"');
  await ground.drop({
    "r.xsd": schemaText(delimited, sequence(members)),
    "f.ts": plugin("for (;;);"),
    "options.json": '{ "plugins": ["f.ts"] }',
    "s.txt": "text",
  });
  await ground.sees("#root", "r");
  await ground.press("Stop");
  expect(await ground.verdict()).toContain("Stopped.");
  await ground.press("Stopped.");
  await ground.page.waitForSelector("#stop");
  await ground.press("f.ts");
  await ground.write("#editor", plugin("return 42;"));
  await ground.sees("#tree", /n\s*42/);
});
