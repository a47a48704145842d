import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { explain, type ExplainOptions } from "../../generator/api/index.js";
import { formatPage } from "../../generator/cli/explain/page.js";
import {
  binary,
  bits,
  delimited,
  element,
  faceted,
  hostileCase,
  hostileText,
  many,
  parent,
  schemaFile,
  sequence,
  table,
} from "../explain/formats.js";
import { folderWith } from "../schema/schema-text.js";
import { launchChromium } from "./chromium.js";

/* The page takes its script from dist/, so `npm run build` comes first. */

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

async function open(html: string, width = 1200): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const errors: unknown[] = [];
  page.on("pageerror", (error) => errors.push(error));
  page.on("console", (message) => errors.push(message.text()));
  onTestFinished(() => expect(errors).toEqual([]));
  page.setDefaultTimeout(20_000);
  await page.goto(pathToFileURL(join(folderWith({ "page.html": html }), "page.html")).href);
  return page;
}

async function openData(
  schema: string,
  data: string | number[] | Buffer,
  options: Partial<ExplainOptions> = {},
  width?: number,
) {
  return open(formatPage(await explain(Buffer.from(data), { schema, ...options }), "t"), width);
}

const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();
const pathOf = (page: Page) => page.textContent("#detail .path");

async function marked(page: Page, mark = "chosen") {
  return {
    tree: (await texts(page, `.row.${mark} .name`)).join(),
    text: (await texts(page, `.character.${mark}`)).join(""),
    element: /name="(\w+)"/.exec((await texts(page, `.line.${mark}`)).join())?.[1],
  };
}

async function press(page: Page, keys: string): Promise<void> {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

const openTable = (width?: number) =>
  openData(schemaFile(delimited, table), "ab,#cd,1\nef,23,x\n", {}, width);

it("lets the tree, the bytes and the schema highlight one another", async () => {
  const page = await openTable();
  const tree = expect.stringContaining("xs:int");
  expect(await marked(page)).toEqual({ tree, text: "x", element: "last" });

  await page.click('.row .value:text-is("\\"cd\\"")');
  expect(await marked(page)).toEqual({ tree: "word", text: "cd", element: "word" });
  await page.click('.character:text-is("3")');
  expect(await marked(page)).toEqual({ tree: "count", text: "23", element: "count" });
  for (const text of ["ab", "ef"]) {
    await page.click(`.line:has-text('name="name"')`);
    expect(await marked(page)).toEqual({ tree: "name", text, element: "name" });
  }
  await page.hover('.byte:text-is("31")');
  expect(await marked(page, "near")).toEqual({ tree: "last", text: "1", element: "last" });
  expect(await pathOf(page)).toBe("/r/row[2]/name");

  await page.click('.row:has-text("row[1]") .fold');
  expect(await texts(page, ".row .value")).toEqual(['"ef"', "23"]);
});

it.each([1200, 400])("works by keyboard alone in %i pixels", async (width) => {
  const page = await openTable(width);
  await press(page, "Home ArrowDown ArrowRight");
  expect(await pathOf(page)).toBe("/r/row[1]/name");
  await press(page, "n");
  expect(await page.textContent("#detail .reason")).toContain('found "#cd"');
  await press(page, "n");
  expect(await page.textContent("#detail .reason.cause")).toContain('found "x"');
  await press(page, "-");
  expect(await texts(page, ".row .name")).toEqual(["r", "row[1]", "row[2]"]);

  await press(page, "/ C D");
  expect(await page.textContent("#tree .note")).toBe("1 of 2");
  await press(page, "Enter Escape");
  expect(await marked(page)).toMatchObject({ tree: "word", text: "cd" });

  await press(page, "Tab ArrowLeft ArrowLeft ArrowLeft");
  expect(await pathOf(page)).toBe("/r/row[1]/name");
  await press(page, "Tab Enter");
  expect(await pathOf(page)).toBe("/r/row[2]/name");
  await press(page, "ArrowDown");
  expect(await marked(page)).toMatchObject({ element: "count" });

  const overflows = await page.evaluate(
    `["html", "#bytes .list", "#tree .list", "#tree .bar", "#detail"].filter((name) => {
      const { scrollWidth, clientWidth } = document.querySelector(name);
      return scrollWidth > clientWidth;
    })`,
  );
  expect(overflows).toEqual([]);
});

it("shows every field of a byte, and the exact bits of each", async () => {
  const fields = bits("a", 3) + bits("b", 1) + bits("c", 2) + bits("d", 29) + bits("e", 5);
  const page = await openData(schemaFile(binary, sequence(fields)), [0xb6, 1, 2, 3, 0xe1]);
  await page.click('.byte[data-at="0"]');
  expect(await texts(page, "button.field")).toEqual([
    "101.....a5",
    "...1....b1",
    "....01..c1",
    "......10d268963871",
  ]);
  await page.click('button.field:has-text("d")');
  expect(await page.textContent(".entry .bits")).toBe(
    "......10 00000001 00000010 00000011 111.....",
  );
  await page.focus("#bytes .list");
  await press(page, "Enter");
  expect(await pathOf(page)).toBe("/r/a");
});

it("gives a field that is cut short the bytes that it has", async () => {
  const page = await openData(
    schemaFile(binary, sequence(element("a", "byte") + element("b", "int"))),
    "abcd",
  );
  await page.click('.character:text-is("d")');
  expect(await marked(page)).toEqual({ tree: "b", text: "bcd", element: "b" });
  expect(await page.textContent("#status")).toContain("the data is cut short");
});

it("shows a long value whole", async () => {
  const value = `${"long ".repeat(6000)}end`;
  const page = await openData(schemaFile(delimited, sequence(element("a", "string"))), value);
  await page.click("#detail .value button");
  expect(await page.textContent(".entry .value")).toBe(value);
});

it("goes to validation errors on their fields, also in an array that is shortened", async () => {
  const check = '<dfdl:assert failureType="recoverableError" test="{ . ne 7 }" message="no 7"/>';
  const pair = parent("pair", sequence(faceted("a", 5) + element("b", "byte", "", check)), many);
  const data = Buffer.alloc(400_000, 1).fill(9, 100_000, 100_001).fill(7, 300_001, 300_002);
  const page = await openData(schemaFile(binary, sequence(pair)), data, {
    validate: true,
    maxSteps: 30,
  });
  expect(await page.textContent("#status .bad")).toBe(
    "The data is not valid: 2 validation errors.",
  );
  expect(await pathOf(page)).toBe("/r/pair[50001]/a");
  expect(await texts(page, ".byte.invalid.chosen")).toEqual(["09"]);
  await page.click("#status button");
  expect(await pathOf(page)).toBe("/r/pair[150001]/b");
  expect(await texts(page, "#detail .reason.invalid, .byte.invalid.chosen")).toEqual([
    "07",
    "no 7",
  ]);
});

it("shows hostile data and schemas as text", async () => {
  const { schema, data } = hostileCase();
  const page = await open(formatPage(await explain(data, { schema }), hostileText));
  expect(await page.evaluate("[document.title, document.images.length]")).toEqual([hostileText, 0]);
  for (const selector of ["#status", "#tree", "#schema", "#detail"]) {
    const text = await page.textContent(selector);
    expect(text).toContain("</script><img src=x onerror=");
    expect(text).not.toContain("\u202e");
  }
});
