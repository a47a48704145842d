import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/* The tools that only these tests need. They are installed once, outside the project. */

export const toolsFolder = process.env.DFDLC_TOOLS ?? join(tmpdir(), "dfdlc-environments");
const modules = join(toolsFolder, "node_modules");

const packages = `deno@2 bun@1 jest@30 jest-environment-jsdom@30 babel-jest@30 @babel/core@7
  @babel/preset-env@7 @babel/preset-typescript@7 webpack@5 ts-loader@9 typescript@5 rollup@4`.split(
  /\s+/,
);

const quiet = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

/** Returns what the program prints, and throws with all of it if it fails. */
export function run(cwd: string, program: string, ...operands: string[]): string {
  const env = { ...process.env, ...quiet, NODE_OPTIONS: "" };
  try {
    return execFileSync(program, operands, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout?: string }).stdout ?? ""}`);
  }
}

/** One that strips types. It comes from conda-forge, unless NEW_NODE names another. */
export const newNode = process.env.NEW_NODE ?? join(toolsFolder, "node/bin/node");

export function installTools(): void {
  mkdirSync(toolsFolder, { recursive: true });
  if (!packages.every((each) => existsSync(join(modules, each.replace(/@\d+$/, ""))))) {
    writeFileSync(join(toolsFolder, "package.json"), '{"private":true}');
    run(toolsFolder, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", ...packages);
  }
  if (existsSync(newNode)) return;
  const prefix = join(toolsFolder, "node");
  run(toolsFolder, "micromamba", "create", "-y", "-p", prefix, "-c", "conda-forge", "nodejs>=24");
}

/** Deno and Bun come as a package for each platform, of which npm installs those that fit. */
export function binaryOf(scope: "@deno" | "@oven", path: string): string {
  return join(modules, scope, readdirSync(join(modules, scope)).sort()[0]!, path);
}

/** Its install script, where that has run, moves the binary. */
export function bunBinary(): string {
  const own = binaryOf("@oven", "bin/bun");
  return existsSync(own) ? own : join(modules, "bun/bin/bun.exe");
}
