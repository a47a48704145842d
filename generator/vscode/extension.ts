import { commands, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { launchOf } from "./command.js";
import { explainData, runCase } from "./jobs.js";

/* All that knows DFDL is in the dfdlc command. This only starts it, and shows what it says. */

let client: LanguageClient | undefined;

async function restart(): Promise<void> {
  await deactivate();
  const documentSelector = [{ scheme: "file", pattern: "**/*.xsd" }];
  client = new LanguageClient("dfdlc", "DFDL server", launchOf("lsp", "--stdio"), {
    documentSelector,
  });
  await client.start();
}

function reporting(job: () => Promise<void>): () => Promise<void> {
  return () =>
    job().catch((error: unknown) => {
      void window.showErrorMessage(error instanceof Error ? error.message : String(error));
    });
}

export function activate({ subscriptions }: ExtensionContext): void {
  const output = window.createOutputChannel("DFDL");
  const start = reporting(restart);
  // Other XML is no reason to look for dfdlc, or to complain that it is missing.
  let isStarted = false;
  const startIfWanted = () => {
    const isWanted = workspace.textDocuments.some(
      (each) =>
        each.fileName.endsWith(".xsd") &&
        /ogf\.org\/dfdl|\.dfdl\.xsd$/.test(each.getText() + each.fileName),
    );
    if (isStarted || !isWanted) return;
    isStarted = true;
    void start();
  };
  subscriptions.push(
    output,
    commands.registerCommand(
      "dfdlc.explain",
      reporting(() => explainData(output)),
    ),
    commands.registerCommand(
      "dfdlc.runCase",
      reporting(() => runCase(output)),
    ),
    commands.registerCommand("dfdlc.restart", start),
    workspace.onDidOpenTextDocument(startIfWanted),
    workspace.onDidSaveTextDocument(startIfWanted),
    workspace.onDidChangeConfiguration((change) => {
      if (isStarted && change.affectsConfiguration("dfdlc")) void start();
    }),
  );
  startIfWanted();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.needsStop()) await stopping.stop();
}
