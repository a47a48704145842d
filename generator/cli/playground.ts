import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { syncFolders } from "../api/output-folder.js";
import { signature } from "../modules/signature.js";
import { serve } from "../playground/server.js";
import { makeSite, type Site } from "../playground/site.js";
import { CommandError } from "./exit-codes.js";
import { printError, reportError } from "./report.js";

export interface PlaygroundFlags {
  readonly output?: string;
  readonly port?: number;
}

/** A browser keeps work by the page's port, so that is the same each time where it can be. */
const usualPort = 3335;

async function writeSite(site: Site, path: string): Promise<void> {
  const files = new Map<string, string>();
  for (const [name, make] of site) {
    const [open, close] = name.endsWith(".html") ? ["<!--", "-->"] : ["/*", "*/"];
    files.set(name, `${open} ${signature(name)} ${close}\n${await make()}`);
  }
  syncFolders([{ path, files, sweep: "none" }], false);
  printError(
    `Wrote the playground. Open ${join(path, "index.html")}, or put the folder on a web server.`,
  );
}

async function listen(site: Site, port: number | undefined): Promise<Server> {
  try {
    return await serve(site, port ?? usualPort, reportError);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    if (port !== undefined)
      throw new CommandError("usage", `cannot listen on port ${port}: ${reason}`);
    printError(
      `warning: port ${usualPort} cannot be had (${reason}), and saved work shows only on its own port`,
    );
    return listen(site, 0);
  }
}

/** Without `output`, it serves until the process is ended. */
export async function runPlayground({ output, port }: PlaygroundFlags): Promise<number> {
  const site = makeSite();
  if (output !== undefined) {
    await writeSite(site, output);
    return 0;
  }
  const server = await listen(site, port);
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`The playground is at ${address} until you press Ctrl+C.\n`);
  await once(server, "close");
  return 0;
}
