import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { xml } from "@codemirror/lang-xml";
import {
  bracketMatching,
  foldGutter,
  foldKeymap,
  indentOnInput,
  syntaxHighlighting,
} from "@codemirror/language";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { isScript } from "../project.js";

/* What the editors of the page have in common. Their colours are in editor.css. */

export function plainEditing(label: string): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    keymap.of([...defaultKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}

function languageOf(file: string): Extension {
  if (/\.(?:xsd|xml)$/i.test(file)) return xml();
  return isScript(file) || file.endsWith(".json") ? javascript({ typescript: true }) : [];
}

/** For code in the language that the file's name suggests. */
export function codeEditing(label: string, file: string): Extension {
  return [
    plainEditing(label),
    history(),
    foldGutter(),
    indentOnInput(),
    bracketMatching(),
    syntaxHighlighting(classHighlighter),
    keymap.of([...historyKeymap, ...foldKeymap, indentWithTab]),
    languageOf(file),
  ];
}
