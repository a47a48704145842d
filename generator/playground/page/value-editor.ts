import { counted } from "../../explain/view/dom.js";
import type { Row } from "../../explain/view/rows.js";
import type { ExplanationView } from "../../explain/view/view.js";
import { differenceOf } from "./data-history.js";
import { byId } from "./elements.js";
import { attempt, onClick, tell } from "./notices.js";
import type { Parsing } from "./parsing.js";
import type { Threads } from "./threads.js";
import type { Workspace } from "./workspace.js";

/** A longer value would make each selection of it slow. */
const maxValueLength = 100_000;

/** Takes what an unparser wrote as the data, and tells what that changed. */
export function acceptUnparsed(workspace: Workspace, bytes: Uint8Array): void {
  const { bytes: old } = workspace.data;
  const { start, end, bytes: written } = differenceOf(old, bytes);
  if (start === end && written.length === 0) return tell("Unparsed, to the same bytes.");
  workspace.changeData(bytes);
  const count = written.reduce((sum, byte, at) => sum + Number(byte !== old[start + at]), 0);
  const change =
    old.length === bytes.length
      ? `${counted(count, "byte")} changed`
      : `${counted(bytes.length, "byte")} in place of ${old.length.toLocaleString("en")}`;
  tell(`Unparsed: ${change}. The first difference is at byte ${start}.`);
}

/** A text area would change a CR, so control characters are DFDL's entities, and so is a "%" before "#". */
function escaped(value: string): string {
  return value.replace(
    /\p{Cc}|%(?=#x)/gu,
    (character) => `%#x${character.charCodeAt(0).toString(16).padStart(2, "0").toUpperCase()};`,
  );
}

function unescaped(text: string): string {
  return text.replace(/%#x([\da-f]{2,4});/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

function objectionTo(row: Row | undefined): string | undefined {
  if (!row?.step?.isSimple) return "Select a field to change its value";
  if (row.step.isCalculated) return "This is calculated, and has no bytes";
  if (
    row.step.isHidden ||
    row.step.kind !== "element" ||
    row.isUnused ||
    row.step.outcome !== "parsed"
  )
    return "This is not in the infoset, so edit its bytes";
  const isLong = row.charactersLeftOut || (row.wholeValue?.length ?? 0) > maxValueLength;
  return isLong ? "This is too long to edit here, so edit its bytes" : undefined;
}

/** The box under the tree, which gives the selected field another value and unparses. */
export class ValueEditor {
  readonly #view: ExplanationView;
  readonly #input = byId<HTMLInputElement>("value");
  #shown: string | undefined;

  constructor(workspace: Workspace, threads: Threads, view: ExplanationView, parsing: Parsing) {
    this.#view = view;
    const tree = byId("tree").querySelector<HTMLElement>("[role=tree]")!;
    const set = async (text: string | null) => {
      const key = view.selected?.key;
      await parsing.settled();
      if (!view.selected || view.selected.key !== key) return;
      const input = { ...workspace.work, serial: view.selected.serial, text };
      acceptUnparsed(workspace, await threads.parser.ask("setValue", input, parsing.signal));
      this.#shown = undefined;
      tree.focus({ preventScroll: true });
    };
    byId("value-form").onsubmit = (event) => {
      event.preventDefault();
      void attempt(() => set(unescaped(this.#input.value)));
    };
    onClick("set-nil", () => set(null));
    this.#input.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      this.#shown = undefined;
      this.update();
      tree.focus();
    };
    const begin = (event: Event) => {
      if (this.#input.disabled) return;
      event.preventDefault();
      this.#input.select();
      this.#input.focus();
    };
    tree.addEventListener(
      "keydown",
      (event) => ["Enter", "F2"].includes(event.key) && begin(event),
    );
    // The first click draws the row anew, after which no browser tells of a double click.
    tree.addEventListener("click", (event) => event.detail === 2 && begin(event));
  }

  /** Comes when the selection or its value may have changed. What is being typed stays otherwise. */
  update(): void {
    const row = this.#view.selected;
    const objection = objectionTo(row);
    const value = objection ? "" : escaped(row!.wholeValue ?? "");
    const shown = JSON.stringify([row?.key, value, objection]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const placeholder = objection ?? (row!.wholeValue === undefined ? "nil" : "");
    Object.assign(this.#input, { value, placeholder });
    byId("value-name").textContent = objection ? "Value" : row!.name;
    for (const id of ["value", "set-value", "set-nil"])
      byId<HTMLButtonElement>(id).disabled = objection !== undefined;
  }
}
