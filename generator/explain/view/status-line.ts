import type { ViewModel } from "../model.js";
import { addButton, counted, setText } from "./dom.js";
import { nextOf, type Row } from "./rows.js";
import type { Scene } from "./scene.js";

function faultsOf(rows: readonly Row[]): Row[] {
  return rows.filter(({ severity }) => severity && severity !== "backtracked");
}

function verdictOf(
  { error, invalidCount, warningCount }: ViewModel,
  shown: number,
): [className: string, text: string] {
  if (error !== undefined) return ["bad", error];
  const warnings = counted(warningCount, "warning");
  const rest =
    shown < invalidCount + warningCount ? ` Only ${shown.toLocaleString("en")} are shown.` : "";
  if (invalidCount > 0) {
    const errors = counted(invalidCount, "validation error");
    return [
      "bad",
      `The data is not valid: ${errors}${warningCount ? ` and ${warnings}` : ""}.${rest}`,
    ];
  }
  return warningCount
    ? ["doubtful", `The data parses, with ${warnings}.${rest}`]
    : ["good", "The data parses."];
}

/** The verdict, as a button that goes to each error or warning in turn. */
export class StatusLine {
  readonly #button: HTMLButtonElement;

  constructor(element: HTMLElement, scene: Scene) {
    element.classList.add("explain-status");
    element.role = "status";
    this.#button = addButton(element, "", ({ shiftKey }) =>
      scene.select(nextOf(faultsOf(scene.shownRows), scene.selected, shiftKey)),
    );
    this.#button.hidden = true;
  }

  show(model: ViewModel, rows: readonly Row[]): void {
    const { length } = faultsOf(rows);
    const [className, text] = verdictOf(model, length);
    Object.assign(this.#button, { className, hidden: rows.length === 0, disabled: length === 0 });
    setText(this.#button, text);
  }
}
