import { spawnSync } from "node:child_process";
import type { Browser } from "playwright-core";
import { folderWith } from "../schema/schema-text.js";

/** Comes from `apt-get install chromium`, unless CHROMIUM names another binary. */
export const chromium = process.env.CHROMIUM ?? "chromium";

if (spawnSync(chromium, ["--version"]).error) {
  throw new Error(`Cannot start "${chromium}". Install Chromium, or set CHROMIUM to its path.`);
}

/** With these, the browser can reach only the loopback address. */
const offlineFlags = [
  "--headless",
  // Chromium refuses to start its sandbox as root.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  "--disable-background-networking",
  "--disable-component-update",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** For a browser with a fresh profile, inside a test. */
export function chromiumFlags(): string[] {
  return [...offlineFlags, `--user-data-dir=${folderWith({})}`];
}

/** The same browser under Playwright, which makes the profile itself and wants a whole path. */
export async function launchChromium(): Promise<Browser> {
  const playwright = await import("playwright-core");
  const executablePath = spawnSync("which", [chromium], { encoding: "utf8" }).stdout.trim();
  return playwright.chromium.launch({ executablePath, args: offlineFlags });
}
