import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "./jvm.js";

export const clientName = "@confluentinc/kafka-javascript";
const version = "1.11.1";

/** The node_modules that has the client. The first call compiles it, so that it needs only the npm registry. */
export function installClient(): string {
  const folder = join(cacheFolder, "kafka", `client-${version}`);
  if (!existsSync(folder)) {
    const cwd = `${folder}.incoming`;
    mkdirSync(cwd, { recursive: true });
    writeFileSync(
      join(cwd, "package.json"),
      JSON.stringify({ dependencies: { [clientName]: version } }),
    );
    const env = { ...process.env, CKJS_LINKING: "dynamic", npm_config_build_from_source: "true" };
    execFileSync("npm", ["install", "--prefix", cwd], { cwd, env, stdio: "pipe" });
    renameSync(cwd, folder);
  }
  return join(folder, "node_modules");
}
