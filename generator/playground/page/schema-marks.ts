import { syntaxTree } from "@codemirror/language";
import type { Diagnostic as EditorDiagnostic } from "@codemirror/lint";
import { StateEffect, StateField, type EditorState, type Text } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Diagnostic, Position } from "../../diagnostics/diagnostics.js";

/* What is drawn on a schema's text: the lines of the selection and the pointer, and its faults. */

export type MarkKind = "chosen" | "near";

export const markLine = StateEffect.define<{ kind: MarkKind; line: number | undefined }>();

export function offsetOf(text: Text, { line, column }: Position): number {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return Math.min(from + column - 1, to);
}

/** The number of an offset's line, or where that continues a tag, of the line that starts the tag. */
export function firstLineOfTag(state: EditorState, offset: number): number {
  const { from } = state.doc.lineAt(offset);
  let node = syntaxTree(state).resolveInner(from);
  while (node.parent && node.name !== "OpenTag" && node.name !== "SelfClosingTag")
    node = node.parent;
  return state.doc.lineAt(node.parent ? node.from : from).number;
}

function markField(kind: MarkKind): StateField<DecorationSet> {
  const decoration = Decoration.line({ class: `line-${kind}` });
  return StateField.define({
    create: () => Decoration.none,
    update(marks, { effects, changes, newDoc }) {
      const mark = effects.find((each) => each.is(markLine) && each.value.kind === kind);
      if (!mark?.is(markLine)) return marks.map(changes);
      const { line } = mark.value;
      if (line === undefined) return Decoration.none;
      return Decoration.set(decoration.range(offsetOf(newDoc, { line, column: 1 })));
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}

export const lineMarks = [markField("near"), markField("chosen")];

/** A fault of a whole element underlines its first line only. */
export function underlineOf(
  text: Text,
  { severity, message, location }: Diagnostic,
): EditorDiagnostic {
  const from = offsetOf(text, location);
  const lineEnd = text.lineAt(from).to;
  const to = location.end ? Math.min(offsetOf(text, location.end), lineEnd) : lineEnd;
  return { from, to, message, severity: severity === "warning" ? "warning" : "error" };
}
