import { encodingKeyOf, encodingKeysOf } from "../../runtime-min/charsets/by-name.js";
import type { Charset } from "../../runtime-min/charsets/charset.js";
import { codePages, type CodePage } from "./code-page-index.js";

/*
 * The code pages of runtime-min/charsets/pages are too large to load at every start. The stages do
 * not wait, so one that meets a page that is not loaded gives up, and all run again once it is.
 */

/** A page's encoding, and the name by which generated code imports it. */
export interface LoadedCodePage {
  readonly charset: Charset;
  readonly symbol: string;
}

const loaded = new Map<CodePage, LoadedCodePage>();
let pagesByKey: Map<string, CodePage> | undefined;

/** Thrown by work that needs pages which are not loaded yet. */
export class CodePagesNeeded extends Error {
  readonly pages: readonly CodePage[];

  constructor(pages: readonly CodePage[]) {
    super(`not loaded: ${pages.map(({ name }) => name).join(", ")}`);
    this.pages = pages;
  }
}

async function load(page: CodePage): Promise<void> {
  const exports = Object.entries(await page.load()) as [string, Charset][];
  const [symbol, charset] = exports.find(([name]) => name.endsWith("Charset"))!;
  loaded.set(page, { charset, symbol });
}

/** Runs `work`, and again whenever it stops for want of code pages. */
export async function withCodePages<T>(work: () => T): Promise<T> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CodePagesNeeded)) throw error;
      await Promise.all(error.pages.map(load));
    }
  }
}

export function findCodePage(name: string): CodePage | undefined {
  pagesByKey ??= new Map(
    codePages.flatMap((page) => encodingKeysOf(page).map((key) => [key, page] as const)),
  );
  return pagesByKey.get(encodingKeyOf(name));
}

/** Must run inside `withCodePages`. */
export function requireCodePages(pages: readonly CodePage[]): LoadedCodePage[] {
  const missing = pages.filter((page) => !loaded.has(page));
  if (missing.length > 0) throw new CodePagesNeeded(missing);
  return pages.map((page) => loaded.get(page)!);
}

/** The loaded page that has this encoding, or exports this name. */
export function loadedCodePage(key: unknown): LoadedCodePage | undefined {
  return [...loaded.values()].find(({ charset, symbol }) => key === charset || key === symbol);
}
