import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";

const command = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));

/** @param {string} text @param {number} offset */
export function positionOf(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n|\n/);
  return { line: lines.length - 1, character: lines[lines.length - 1].length };
}

/** Plays an editor's part against `dfdlc lsp`, with the client side of the protocol's own library. */
export class Editor {
  /** What the server last said of each file. @type {Map<string, lsp.PublishDiagnosticsParams>} */
  published = new Map();
  /** What it has shown or logged. @type {string[]} */
  messages = [];
  #versions = new Map();
  #onPublish = () => {};

  /** @param {string} folder @param {string[]} flags */
  static async start(folder, flags = []) {
    const editor = new Editor(folder, flags);
    await editor.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: process.pid,
      rootUri: pathToFileURL(folder).href,
      capabilities: { textDocument: { completion: { completionItem: { snippetSupport: true } } } },
    });
    await editor.connection.sendNotification(lsp.InitializedNotification.type, {});
    return editor;
  }

  constructor(folder, flags) {
    this.server = spawn(process.execPath, [command, "lsp", "--stdio", ...flags], {
      cwd: folder,
      stdio: ["pipe", "pipe", "ignore"],
    });
    this.connection = lsp.createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
      this.published.set(fileURLToPath(params.uri), params);
      this.#onPublish();
    });
    const note = ({ message }) => {
      this.messages.push(message);
      this.#onPublish();
      return null;
    };
    this.connection.onNotification(lsp.LogMessageNotification.type, note);
    this.connection.onRequest(lsp.ShowMessageRequest.type, note);
    this.connection.listen();
  }

  /** Opens the file if it is not open. Nothing is saved. @param {string} file @param {string} text */
  async type(file, text) {
    const version = (this.#versions.get(file) ?? 0) + 1;
    const textDocument = { uri: pathToFileURL(file).href, version };
    this.#versions.set(file, version);
    this.published.delete(file);
    await (version === 1
      ? this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
          textDocument: { ...textDocument, languageId: "xml", text },
        })
      : this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument,
          contentChanges: [{ text }],
        }));
  }

  /** The diagnostics of the new text. @returns {Promise<lsp.Diagnostic[]>} */
  async check(file, text) {
    await this.type(file, text);
    while (this.published.get(file)?.version !== this.#versions.get(file)) {
      const defect = this.messages.find((message) => message.includes("defect"));
      if (defect) throw new Error(defect);
      await new Promise((resolve) => (this.#onPublish = resolve));
    }
    // The answer to a request comes after the diagnostics of all the other files.
    await this.ask("hover", file, { line: 0, character: 0 });
    return this.published.get(file).diagnostics;
  }

  /** @param {"completion" | "hover" | "definition"} method @returns {Promise<unknown>} */
  ask(method, file, position) {
    const textDocument = { uri: pathToFileURL(file).href };
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument, position });
  }

  async closeAll() {
    for (const file of this.#versions.keys()) {
      await this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, {
        textDocument: { uri: pathToFileURL(file).href },
      });
    }
    this.#versions.clear();
  }

  /** Gives the server's exit code. */
  async stop() {
    const exit = once(this.server, "exit");
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    await this.connection.sendNotification(lsp.ExitNotification.type);
    const [code] = await exit;
    this.connection.dispose();
    return code;
  }
}
