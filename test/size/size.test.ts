import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

it("keeps the parser of a binary record under 4 KB, and that of a CSV under 10", () => {
  const script = fileURLToPath(new URL("../../scripts/sizes.js", import.meta.url));
  const table = execFileSync(process.execPath, [script, "--budgeted"], { encoding: "utf8" });
  const sizeOf = (name: string) =>
    Number(new RegExp(`^\\| ${name} \\| ([\\d,]+)`, "m").exec(table)![1]!.replace(",", ""));
  expect(sizeOf("telemetry")).toBeLessThan(4000);
  expect(sizeOf("packet")).toBeLessThan(4000);
  expect(sizeOf("sales")).toBeLessThan(10_000);
});
