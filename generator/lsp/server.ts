import {
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { withCodePages } from "../codecs/code-pages.js";
import { Publisher } from "./checks/publisher.js";
import { complete } from "./features/completion.js";
import { findDefinitions } from "./features/definition.js";
import { hoverAt } from "./features/hover.js";
import { PerSchema, type OpenSchema } from "./model/open-schema.js";
import { Place } from "./model/place.js";
import { fileOfUri } from "./project/files.js";
import { Workspace, type Settings } from "./project/workspace.js";
import { spotAt } from "./text/spot.js";

/** A check waits this long for the next key. */
const pauseInMilliseconds = 50;

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ["<", ":", '"', "'", "/", "$", "%"] },
  hoverProvider: true,
  definitionProvider: true,
};

class Server {
  readonly #connection: Connection;
  readonly #workspace: Workspace;
  readonly #publisher: Publisher;
  /** Apart from those that are checked, in which a fault is reported only when it is first met. */
  readonly #schemas: PerSchema<OpenSchema>;
  #client: ClientCapabilities = {};
  #nextCheck: NodeJS.Timeout | undefined;

  constructor(connection: Connection, settings: Settings) {
    this.#connection = connection;
    this.#workspace = new Workspace(settings, (message) =>
      connection.window.showErrorMessage(`dfdlc: ${message}`),
    );
    this.#publisher = new Publisher(this.#workspace, (params) =>
      connection.sendDiagnostics(params),
    );
    this.#schemas = new PerSchema(this.#workspace.files);
  }

  listen(): void {
    const [connection, workspace] = [this.#connection, this.#workspace];
    const { files, inclusions } = workspace;
    connection.onInitialize(({ capabilities: client, workspaceFolders, rootUri }) => {
      this.#client = client;
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      workspace.folders = uris.map(fileOfUri);
      return { capabilities, serverInfo: { name: "dfdlc" } };
    });
    connection.onInitialized(() => {
      if (!this.#client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = ["**/*.xsd", "**/dfdlc.config.*"].map((globPattern) => ({ globPattern }));
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers })
        .catch((error: unknown) => this.#log(error));
    });
    connection.onDidChangeWatchedFiles(() => this.#noteFileChange());
    connection.onShutdown(() => clearTimeout(this.#nextCheck));
    connection.onCompletion((params) =>
      this.#at(params, (place) => {
        const item = this.#client.textDocument?.completion?.completionItem;
        return complete(place, inclusions.schemas, item?.snippetSupport ?? false);
      }),
    );
    connection.onHover((params) => this.#at(params, (place) => hoverAt(place, files)));
    connection.onDefinition((params) => this.#at(params, (place) => findDefinitions(place, files)));
    this.#followDocuments();
    connection.listen();
  }

  #followDocuments(): void {
    const { files } = this.#workspace;
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      const { uri, version } = document;
      const isNew = !files.open.has(fileOfUri(uri));
      files.update(fileOfUri(uri), { uri, version, text: document.getText() });
      if (isNew) this.#noteFileChange();
      else this.#checkSoon();
    });
    documents.onDidSave(() => this.#noteFileChange());
    documents.onDidClose(({ document }) => {
      files.update(fileOfUri(document.uri));
      this.#schemas.clear();
      this.#checkSoon();
    });
    documents.listen(this.#connection);
  }

  #noteFileChange(): void {
    this.#workspace.survey();
    this.#checkSoon();
  }

  #checkSoon(): void {
    clearTimeout(this.#nextCheck);
    const timer = setTimeout(() => {
      this.#publisher
        .publish(() => this.#nextCheck !== timer)
        .catch((error: unknown) => this.#log(error));
    }, pauseInMilliseconds);
    this.#nextCheck = timer;
  }

  #log(error: unknown): void {
    this.#connection.console.error(
      `a defect in dfdlc: ${error instanceof Error ? error.stack : error}`,
    );
  }

  /** Answers from the first schema that has the file as a part. */
  async #at<T>(
    { textDocument, position }: TextDocumentPositionParams,
    answer: (place: Place) => T,
  ): Promise<T | null> {
    const workspace = this.#workspace;
    const file = fileOfUri(textDocument.uri);
    const entries = [...(await workspace.entriesOf(file)), await workspace.entryAt(file)];
    return withCodePages(() => {
      const draft = workspace.files.findDraft(file);
      const offset = draft?.offsetAt(position) ?? 0;
      const spot = draft && spotAt(draft, offset);
      if (!spot) return null;
      for (const entry of entries) {
        const schema = this.#schemas.get(entry, (opened) => opened);
        const document = schema.documentOf(draft);
        if (document) return answer(new Place(schema, draft, document, spot, offset));
      }
      return null;
    });
  }
}

/** Answers an editor until it says to exit. */
export function serve(connection: Connection, settings: Settings): void {
  new Server(connection, settings).listen();
}
