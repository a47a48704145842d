import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

it("keeps the parser of a 30-field record within 4 KB", () => {
  const script = fileURLToPath(new URL("../../scripts/sizes.js", import.meta.url));
  const table = execFileSync(process.execPath, [script], { encoding: "utf8" });
  const [, size] = /^\| telemetry \| ([\d,]+)/m.exec(table)!;
  expect(Number(size!.replace(",", ""))).toBeLessThanOrEqual(4096);
});
