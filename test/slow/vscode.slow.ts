import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../schema/schema-text.js";
import { launchChromium } from "./chromium.js";

/*
 * The packaged extension in a real VS Code: code-server, from PATH or from CODE_SERVER. It needs
 * Node.js 22 first on PATH.
 */

const codeServer = process.env.CODE_SERVER ?? "code-server";

const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
<dfdl:format ref="GeneralFormat" lengthKind="explicit"/>
</xs:appinfo></xs:annotation>
<xs:element name="note" dfdl:lengthKind="implicit"><xs:complexType><xs:sequence>
<xs:element name="size" type="xs:int" dfdl:length="1"/>
<xs:element name="words" type="xs:string" dfdl:length="{ xs:int(../size) }">
<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
<dfdl:assert>{ if (. eq 'no') then 1 eq 2 else 1 eq 1 }</dfdl:assert>
</xs:appinfo></xs:annotation>
</xs:element>
</xs:sequence></xs:complexType></xs:element>
</xs:schema>
`;

const suite = `<testSuite xmlns="http://www.ibm.com/xmlns/dfdl/testData">
<parserTestCase name="greeting" root="note" model="note.dfdl.xsd">
<document>2hi</document>
<infoset><dfdlInfoset><note xmlns=""><size>2</size><words>hi</words></note></dfdlInfoset></infoset>
</parserTestCase>
</testSuite>
`;

const settings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "telemetry.telemetryLevel": "off",
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "extensions.autoCheckUpdates": false,
};

/** The editor with the extension, on a project that has dfdlc. */
async function startEditor(): Promise<Page> {
  const project = folderWith({ "note.dfdl.xsd": schema, "note.tdml": suite, "note.txt": "5hello" });
  const home = folderWith({
    "data/User/settings.json": JSON.stringify(settings),
    "data/Machine/settings.json": JSON.stringify(settings),
  });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(resolve(), join(project, "node_modules/dfdlc"));
  const vsix = join(home, "dfdlc.vsix");
  execFileSync(process.execPath, ["scripts/vscode-extension.js", vsix]);
  // The editor is given no gallery to ask, and is told to send no telemetry.
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const flags = [
    "--user-data-dir",
    join(home, "data"),
    "--extensions-dir",
    join(home, "extensions"),
    "--disable-telemetry",
    "--disable-update-check",
  ];
  execFileSync(codeServer, [...flags, "--install-extension", vsix], { env });
  const serving = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-workspace-trust"];
  const server = spawn(codeServer, [...flags, ...serving], { env, detached: true });
  // It starts processes of its own, which are in its group.
  onTestFinished(() => void process.kill(-server.pid!, "SIGKILL"));
  const address = await new Promise<string>((found, fail) => {
    server.once("exit", () => fail(new Error("code-server has ended")));
    server.stdout.on("data", (text) => {
      const match = /http:\/\/127\.0\.0\.1:\d+/.exec(String(text));
      if (match) found(match[0]);
    });
  });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  page.setDefaultTimeout(90_000);
  await page.goto(`${address}/?folder=${project}`);
  return page;
}

async function open(page: Page, name: string): Promise<void> {
  await page.getByRole("treeitem", { name }).dblclick();
  await page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().click();
}

async function runCommand(page: Page, title: string): Promise<void> {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
}

/** The classes that colour a piece of the open file. */
const classesOf = (page: Page, text: string) =>
  page
    .locator(".view-line span span")
    .getByText(text, { exact: true })
    .first()
    .getAttribute("class");

test("the extension highlights, checks, runs a TDML case and explains data", async () => {
  const page = await startEditor();
  await open(page, "note.dfdl.xsd");
  const colours = await Promise.all(["xs:int", "if", "'no'"].map((text) => classesOf(page, text)));
  expect(new Set(colours).size).toBe(3);
  await page
    .locator(".view-line", { hasText: 'name="size"' })
    .click({ position: { x: 800, y: 5 } });
  await page.keyboard.insertText('<xs:element name="a" type="Nowhere"/>');
  await page.locator(".squiggly-error").first().waitFor({ state: "attached" });
  await page.keyboard.press("F8");
  await page.locator(".marker-widget", { hasText: "no type named Nowhere" }).waitFor();
  await runCommand(page, "Revert File");
  await page.locator(".squiggly-error").first().waitFor({ state: "detached" });

  await open(page, "note.tdml");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await runCommand(page, "Run a TDML Case");
  await page.locator(".view-line", { hasText: /1\spassed/ }).waitFor();

  await open(page, "note.dfdl.xsd");
  await runCommand(page, "Explain a Data File");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "note.txt" }).click();
  const view = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await view.getByText("hello").first().waitFor();
});
