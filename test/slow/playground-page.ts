import { readFileSync } from "node:fs";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

const patienceMilliseconds = 120_000;

/** The playground in a browser with no history, as a user works it. */
export class Playground {
  readonly page: Page;

  private constructor(page: Page) {
    this.page = page;
  }

  /** The test fails if the page reports an error, or asks for anything that is not beside it. */
  static async open(browser: Browser, url: string, options: BrowserContextOptions = {}) {
    const context = await browser.newContext({
      viewport: { width: 1400, height: 900 },
      ...options,
    });
    const faults: string[] = [];
    context.setDefaultTimeout(patienceMilliseconds);
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      const isOwn =
        request.url().startsWith(new URL(".", url).href) || /^(?:blob|data):/.test(request.url());
      if (!isOwn || request.method() !== "GET") faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    return new Playground(await context.newPage()).#visit(url);
  }

  async inAnotherTab(): Promise<Playground> {
    return new Playground(await this.page.context().newPage()).#visit(this.page.url());
  }

  async #visit(url: string): Promise<Playground> {
    await this.page.goto(url);
    await this.verdict();
    return this;
  }

  /** What the page says of the parse, once that is over. */
  async verdict(): Promise<string> {
    await this.page.waitForSelector("[data-state=current], [data-state=stale]");
    return this.page.locator("#verdict button:visible").first().innerText();
  }

  /** Waits until an element has a text. */
  async sees(selector: string, text: string | RegExp): Promise<void> {
    const read = async () => (await this.page.locator(selector).allInnerTexts()).join("\n");
    await expect.poll(read, { timeout: patienceMilliseconds }).toMatch(text);
  }

  async isAt(path: string): Promise<void> {
    await this.sees("#detail .path", new RegExp(`^${path.replace(/[[\]]/g, "\\$&")}$`));
  }

  press(name: string): Promise<void> {
    const { page } = this;
    const [button, tab] = (["button", "tab"] as const).map((role) =>
      page.getByRole(role, { name }).filter({ hasText: new RegExp(`^\\s*${name}`) }),
    );
    return button!.or(tab!).last().click();
  }

  async keys(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  row(text: string) {
    return this.page.getByRole("treeitem").filter({ hasText: text }).first();
  }

  line(text: string) {
    return this.page.locator("#editor .cm-line", { hasText: text }).first();
  }

  /** Replaces all the text of an editor. */
  async write(editor: string, text: string): Promise<void> {
    await this.page.locator(`${editor} .cm-content`).focus();
    await this.keys("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async choose(example: string): Promise<void> {
    await this.page.selectOption("#workspace", `example/${example}`);
    await this.page.waitForFunction((name) => document.title.startsWith(name), example);
  }

  /** Drops files on the schema's editor, and waits until the name of the last shows. */
  async drop(files: Record<string, string | Uint8Array>): Promise<void> {
    const entries = Object.entries(files).map(([name, content]) => [
      name,
      Buffer.from(content).toString("base64"),
    ]);
    const dataTransfer = await this.page.evaluateHandle((entries) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of entries) {
        const bytes = Uint8Array.from(atob(base64!), (each) => each.charCodeAt(0));
        transfer.items.add(new File([bytes], name!));
      }
      return transfer;
    }, entries);
    await this.page.dispatchEvent("#editor .cm-content", "drop", { dataTransfer });
    await this.sees("#files, #data-name", Object.keys(files).at(-1)!);
  }

  async download(entry: string): Promise<{ name: string; bytes: Buffer }> {
    await this.press("Download");
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(entry)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** With a character for each byte. */
  async data(): Promise<string> {
    return (await this.download("Data")).bytes.toString("latin1");
  }
}
