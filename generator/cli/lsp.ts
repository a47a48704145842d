import { createConnection } from "vscode-languageserver/node";
import { serve } from "../lsp/server.js";
import type { CommonFlags } from "./flags.js";
import { settingsOf } from "./settings.js";

/** The connection ends the process, when the editor says so or goes away. */
export function runLsp(flags: CommonFlags): void {
  const { paths, plugins, tunables } = settingsOf(flags);
  // Standard output is the protocol's, and a configuration or a plug-in may print.
  globalThis.console = new console.Console(process.stderr);
  serve(createConnection(process.stdin, process.stdout), { paths, plugins, tunables });
}
