/*
 * Packages generator/vscode as a .vsix: node scripts/vscode-extension.js [FILE]
 * Only this needs the extension's own packages, so it installs them in a temporary folder.
 */
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const target = resolve(process.argv[2] ?? "dfdlc.vsix");
const folder = mkdtempSync(join(tmpdir(), "dfdlc-vscode-"));
const options = { cwd: folder, stdio: "inherit" };
const runScript = (...args) => execFileSync(process.execPath, args, options);

try {
  cpSync(new URL("../generator/vscode", import.meta.url), folder, { recursive: true });
  cpSync(new URL("../LICENSE", import.meta.url), join(folder, "LICENSE"));
  execFileSync(
    "npm",
    ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"],
    {
      ...options,
      shell: process.platform === "win32",
    },
  );
  const checks = "--noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
  runScript(require.resolve("typescript/bin/tsc"), ...checks, "extension.ts");
  await build({
    absWorkingDir: folder,
    entryPoints: ["extension.ts"],
    outfile: "extension.cjs",
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
  const flags = ["--no-dependencies", "--allow-missing-repository", "--out", target];
  runScript("node_modules/@vscode/vsce/vsce", "package", ...flags);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
