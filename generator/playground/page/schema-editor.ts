import { forceParsing } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Diagnostic, SourceLocation } from "../../diagnostics/diagnostics.js";
import type { SchemaPlace } from "../../explain/model.js";
import { optionsFile, type Project, type ProjectFile } from "../project.js";
import { codeEditing } from "./editor.js";
import { byId } from "./elements.js";
import {
  firstLineOfTag,
  lineMarks,
  markLine,
  offsetOf,
  underlineOf,
  type MarkKind,
} from "./schema-marks.js";
import { Tabs } from "./tabs.js";
import type { Workspace } from "./workspace.js";

export interface SchemaListener {
  /** The user has put the caret on a line, and changed nothing. */
  onLine(line: SchemaPlace, isClick: boolean): void;
  onPointer(line: SchemaPlace | undefined): void;
  /** Another file is shown. */
  onFile(): void;
}

function filesOf({ files, options }: Project): ProjectFile[] {
  return [...files, { name: optionsFile, text: options }];
}

/** The project's files, one at a time. Each keeps its own caret and history. */
export class SchemaEditor {
  readonly #workspace: Workspace;
  readonly #listener: SchemaListener;
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #tabs = new Tabs(byId("files"), (file) => this.#showFile(file));
  /** With the text of the project that each stands for, which may have other line ends. */
  readonly #states = new Map<string, { state: EditorState; text: string }>();
  readonly #marks: Partial<Record<MarkKind, SchemaPlace | undefined>> = {};
  #file = "";
  #diagnostics: readonly Diagnostic[] = [];

  constructor(workspace: Workspace, listener: SchemaListener) {
    this.#workspace = workspace;
    this.#listener = listener;
    workspace.on(["open"], () => {
      this.#states.clear();
      this.#diagnostics = [];
      this.#file = "";
      this.#follow();
    });
    workspace.on(["project"], () => this.#follow());
    const { contentDOM } = this.#view;
    contentDOM.addEventListener("mousemove", (event) => listener.onPointer(this.#lineAt(event)));
    contentDOM.addEventListener("mouseleave", () => listener.onPointer(undefined));
    contentDOM.addEventListener("click", () => {
      if (this.#view.state.selection.main.empty) listener.onLine(this.caretLine, true);
    });
  }

  get file(): string {
    return this.#file;
  }

  get caretLine(): SchemaPlace {
    return this.#placeAt(this.#view.state.selection.main.head);
  }

  get hasFocus(): boolean {
    return this.#view.hasFocus;
  }

  focus(): void {
    this.#view.focus();
  }

  mark(kind: MarkKind, place: SchemaPlace | undefined, scrolls: boolean): void {
    this.#marks[kind] = place;
    const moves = place !== undefined && scrolls;
    if (moves && place.file !== this.#file && this.#states.has(place.file))
      this.#tabs.choose(place.file);
    this.#drawMark(kind);
    if (moves && place.file === this.#file) this.#bringIntoView(place.line);
  }

  showFile(file: string): void {
    if (this.#states.has(file) && file !== this.#file) this.#tabs.choose(file);
  }

  /** Puts the caret at a place, unless that is in a built-in schema. */
  goTo(location: SourceLocation): void {
    this.showFile(location.file);
    if (location.file !== this.#file) return;
    const anchor = offsetOf(this.#view.state.doc, location);
    const effects = EditorView.scrollIntoView(anchor, { y: "center" });
    this.#view.dispatch({ selection: { anchor }, effects });
    this.focus();
  }

  showDiagnostics(diagnostics: readonly Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    this.#drawDiagnostics();
    this.#drawTabs();
  }

  /** Takes over what has changed in the project, as edits that can be undone. */
  #follow(): void {
    const files = filesOf(this.#workspace.project);
    for (const name of this.#states.keys())
      if (!files.some((file) => file.name === name)) this.#states.delete(name);
    for (const { name, text } of files) {
      const known = this.#states.get(name);
      if (known?.text === text) continue;
      const changes = { from: 0, to: known?.state.doc.length ?? 0, insert: text };
      const state = known?.state.update({ changes }).state ?? this.#stateOf(name, text);
      this.#states.set(name, { state, text });
      if (name === this.#file) this.#showFile(name);
    }
    if (!this.#states.has(this.#file)) this.#showFile(this.#workspace.project.main);
    this.#drawTabs();
  }

  #stateOf(name: string, doc: string): EditorState {
    const listening = EditorView.updateListener.of(({ state, docChanged, transactions }) => {
      this.#states.get(name)!.state = state;
      const isKeyMove = transactions.some(
        (each) => each.isUserEvent("select") && !each.isUserEvent("select.pointer"),
      );
      if (docChanged) this.#store(name, state.doc.toString());
      else if (isKeyMove) this.#listener.onLine(this.caretLine, false);
    });
    const extensions = [codeEditing("Schema", name), lintGutter(), lineMarks, listening];
    return EditorState.create({ doc, extensions });
  }

  #store(name: string, text: string): void {
    this.#states.get(name)!.text = text;
    const files = this.#workspace.project.files.map((file) =>
      file.name === name ? { name, text } : file,
    );
    this.#workspace.changeProject(name === optionsFile ? { options: text } : { files });
  }

  #showFile(name: string): void {
    this.#file = name;
    this.#view.setState(this.#states.get(name)!.state);
    const { head } = this.#view.state.selection.main;
    this.#view.dispatch({ effects: EditorView.scrollIntoView(head, { y: "center" }) });
    forceParsing(this.#view, this.#view.state.doc.length);
    this.#drawDiagnostics();
    this.#drawMark("chosen");
    this.#drawMark("near");
    this.#listener.onFile();
  }

  #lineAt({ clientY }: MouseEvent): SchemaPlace {
    const { from } = this.#view.lineBlockAtHeight(clientY - this.#view.documentTop);
    return this.#placeAt(from);
  }

  #placeAt(offset: number): SchemaPlace {
    return { file: this.#file, line: firstLineOfTag(this.#view.state, offset) };
  }

  /** Scrolls the editor alone. CodeMirror's own way would scroll a narrow page too. */
  #bringIntoView(line: number): void {
    this.#view.requestMeasure({
      read: (view) => view.lineBlockAt(offsetOf(view.state.doc, { line, column: 1 })),
      write({ top, bottom }, { scrollDOM }) {
        const { scrollTop, clientHeight } = scrollDOM;
        if (top < scrollTop || bottom > scrollTop + clientHeight)
          scrollDOM.scrollTop = top - clientHeight / 2;
      },
    });
  }

  #drawMark(kind: MarkKind): void {
    const place = this.#marks[kind];
    const line = place?.file === this.#file ? place.line : undefined;
    this.#view.dispatch({ effects: markLine.of({ kind, line }) });
  }

  #drawDiagnostics(): void {
    const { state } = this.#view;
    const own = this.#diagnostics.filter(({ location }) => location.file === this.#file);
    this.#view.dispatch(
      setDiagnostics(
        state,
        own.map((each) => underlineOf(state.doc, each)),
      ),
    );
  }

  #drawTabs(): void {
    const { project } = this.#workspace;
    const faults = this.#diagnostics.filter(({ severity }) => severity !== "warning");
    const tabs = filesOf(project).map(({ name }) => {
      const isMain = name === project.main && project.files.length > 1;
      const isFaulty = faults.some(({ location }) => location.file === name);
      const className = [isMain && "main", isFaulty && "faulty"].filter(Boolean).join(" ");
      const title = isMain ? "The compiler starts from this file" : "";
      return { id: name, label: name, className, title };
    });
    this.#tabs.show(tabs, this.#file);
  }
}
