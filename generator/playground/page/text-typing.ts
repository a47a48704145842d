import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { plainEditing } from "./editor.js";
import { byId } from "./elements.js";
import type { Workspace } from "./workspace.js";

const encoder = new TextEncoder();

function textOf(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The data as text, where it is UTF-8. No line end is changed. */
export class TextTyping {
  readonly #workspace: Workspace;
  readonly #onCaret: (byte: number) => void;
  readonly #view = new EditorView({ parent: byId("data-text") });
  #shown: Uint8Array | undefined;

  constructor(workspace: Workspace, onCaret: (byte: number) => void) {
    this.#workspace = workspace;
    this.#onCaret = onCaret;
  }

  /** Takes over the data, unless that was typed here. */
  update(): void {
    const { bytes } = this.#workspace.data;
    if (bytes === this.#shown) return;
    this.#shown = bytes;
    const doc = textOf(bytes);
    byId("not-text").hidden = doc !== undefined;
    byId("data-text").hidden = doc === undefined;
    if (doc === undefined) return;
    const listening = EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
      if (docChanged) this.#workspace.changeData((this.#shown = encoder.encode(state.sliceDoc())));
      if (selectionSet)
        this.#onCaret(encoder.encode(state.sliceDoc(0, state.selection.main.head)).length);
    });
    // The line end of the first line is the one that Enter types. Any other shows as a character.
    const lineEnd = /\r\n|\r|\n/.exec(doc)?.[0] ?? "\n";
    const extensions = [
      plainEditing("Data as text"),
      EditorState.lineSeparator.of(lineEnd),
      listening,
    ];
    const { head } = this.#view.state.selection.main;
    const state = EditorState.create({ doc, extensions });
    const anchor = Math.min(head, state.doc.length);
    this.#view.setState(state.update({ selection: { anchor } }).state);
    if (this.#view.hasFocus) this.#view.dispatch({ scrollIntoView: true });
  }
}
