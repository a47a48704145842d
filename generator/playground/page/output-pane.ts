import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { ProjectFile } from "../project.js";
import type { InfosetSyntax } from "../worker/parser-jobs.js";
import { codeEditing } from "./editor.js";
import { byId, create } from "./elements.js";
import { onClick } from "./notices.js";
import { Tabs } from "./tabs.js";
import { Cancelled, Latest } from "./thread.js";
import type { Threads } from "./threads.js";
import { acceptUnparsed } from "./value-editor.js";
import type { Workspace } from "./workspace.js";

/** More of an infoset would take the editor long to read. */
const maxShownLength = 2_000_000;
const pauseMilliseconds = 300;

const labels = { tree: "Tree", xml: "XML", json: "JSON", code: "TypeScript" };

/** What stands in place of the tree: the infoset as text that can be unparsed, or the generated code. */
export class OutputPane {
  readonly #workspace: Workspace;
  readonly #threads: Threads;
  readonly #tabs = new Tabs(byId("output-tabs"), () => this.#update(0));
  readonly #view = new EditorView({ parent: byId("output-text") });
  readonly #picker = byId<HTMLSelectElement>("module-file");
  readonly #latest = new Latest();
  /** Edits of the infoset that are not unparsed yet, by its syntax. */
  readonly #drafts = new Map<string, EditorState>();
  #files: readonly ProjectFile[] = [];
  #shownName = "";

  constructor(workspace: Workspace, threads: Threads) {
    this.#workspace = workspace;
    this.#threads = threads;
    this.#tabs.show(
      Object.entries(labels).map(([id, label]) => ({ id, label })),
      "tree",
    );
    this.#picker.onchange = () => this.#showCode();
    onClick("unparse", () => this.#unparse());
    onClick("revert", () => {
      this.#drafts.delete(this.#tabs.chosen);
      this.#update(0);
    });
    workspace.on(["open"], () => {
      this.#drafts.clear();
      this.#shownName = "";
      this.#update(0);
    });
    workspace.on(["project"], () => this.#update(pauseMilliseconds));
    workspace.on(["data"], () => this.#tabs.chosen !== "code" && this.#update(pauseMilliseconds));
  }

  #update(pause: number): void {
    const tab = this.#tabs.chosen;
    const signal = this.#latest.next();
    byId("output").dataset["tab"] = tab;
    byId("output").ariaBusy = "false";
    if (tab === "tree") return;
    const draft = this.#drafts.get(tab);
    if (draft) {
      if (draft !== this.#view.state) this.#view.setState(draft);
      this.#shownName = `infoset.${tab}`;
      return this.#showDraft();
    }
    byId("output").ariaBusy = "true";
    if (pause === 0) {
      if (this.#shownName !== `infoset.${tab}`) this.#show("", "", false);
      this.#say(tab === "code" ? "Generating…" : "Parsing…");
    }
    setTimeout(async () => {
      try {
        if (tab === "code") await this.#loadCode(signal);
        else await this.#loadInfoset(tab as InfosetSyntax, signal);
      } catch (error) {
        if (signal.aborted) return;
        this.#show(`infoset.${tab}`, "", tab !== "code");
        this.#say(error instanceof Cancelled ? "Stopped." : (error as Error).message);
      }
      byId("output").ariaBusy = "false";
    }, pause);
  }

  async #loadInfoset(syntax: InfosetSyntax, signal: AbortSignal): Promise<void> {
    const input = { ...this.#workspace.work, syntax, maxLength: maxShownLength + 1 };
    const text = await this.#threads.parser.ask("printInfoset", input, signal);
    if (this.#drafts.has(syntax)) return;
    const isWhole = text.length <= maxShownLength;
    this.#show(`infoset.${syntax}`, text.slice(0, maxShownLength), isWhole);
    this.#say(
      isWhole
        ? "Edit it to get other bytes."
        : "This is only the start. Download it for the whole.",
    );
  }

  async #loadCode(signal: AbortSignal): Promise<void> {
    this.#files = await this.#threads.printer.ask("printModule", this.#workspace.project, signal);
    const names = this.#files.map(({ name }) => name);
    const chosen = [this.#picker.value, "parse.ts"].find((name) => names.includes(name));
    this.#picker.replaceChildren(...names.map((name) => create("option", {}, name)));
    this.#picker.value = chosen ?? names[0]!;
    this.#showCode();
    this.#say("As dfdlc generate writes it.");
  }

  #showCode(): void {
    const file = this.#files.find(({ name }) => name === this.#picker.value);
    if (file) this.#show(file.name, file.text, false);
  }

  /** Another text of the same file keeps the scrolling. */
  #show(name: string, doc: string, isEditable: boolean): void {
    const { scrollDOM } = this.#view;
    const scrollTop = name === this.#shownName ? scrollDOM.scrollTop : 0;
    const tab = this.#tabs.chosen;
    const run = () => (byId("unparse").click(), true);
    const listening = EditorView.updateListener.of(({ state, docChanged }) => {
      if (docChanged || this.#drafts.has(tab)) this.#drafts.set(tab, state);
      if (docChanged) this.#showDraft();
    });
    const extensions = [
      keymap.of([{ key: "Mod-Enter", run }]),
      codeEditing(labels[tab as keyof typeof labels], name),
      EditorState.readOnly.of(!isEditable),
      listening,
    ];
    this.#shownName = name;
    this.#view.setState(EditorState.create({ doc, extensions }));
    this.#view.requestMeasure({ read() {}, write: () => (scrollDOM.scrollTop = scrollTop) });
  }

  #showDraft(): void {
    this.#say("Your edits are not in the data yet.");
  }

  #say(text: string): void {
    const hasDraft = this.#drafts.has(this.#tabs.chosen);
    byId("output-note").textContent = text;
    byId("unparse").hidden = byId("revert").hidden = !hasDraft;
  }

  async #unparse(): Promise<void> {
    const syntax = this.#tabs.chosen as InfosetSyntax;
    if (!this.#drafts.has(syntax)) return;
    const input = { project: this.#workspace.project, syntax, text: this.#view.state.sliceDoc() };
    acceptUnparsed(
      this.#workspace,
      await this.#threads.parser.ask("unparse", input, this.#latest.next()),
    );
    this.#drafts.delete(syntax);
    this.#update(0);
  }
}
