import { add, addButton, onKeys, setText } from "./dom.js";
import { nextOf, type Row } from "./rows.js";
import type { Scene } from "./scene.js";

function hasText({ name, wholeValue, value }: Row, text: string): boolean {
  return [name, wholeValue, value].some((each) => each?.toLowerCase().includes(text));
}

/** Search, next failure and fold all, as controls in `bar` and as keys in `list`. */
export class TreeTools {
  readonly #scene: Scene;
  readonly #input: HTMLInputElement;
  readonly #place: HTMLElement;
  readonly #nextFailure: HTMLButtonElement;
  #matches: Row[] = [];
  #failures: Row[] = [];

  constructor(
    bar: HTMLElement,
    list: HTMLElement,
    scene: Scene,
    foldAll: (isFolded: boolean) => void,
  ) {
    this.#scene = scene;
    const input = (this.#input = add(bar, "input"));
    Object.assign(input, {
      type: "search",
      placeholder: "Search",
      ariaLabel: "Search names and values",
    });
    input.title = "Names and values (/). Enter goes on, and Shift+Enter back";
    this.#place = add(bar, "span", "note");
    this.#place.role = "status";
    input.addEventListener("input", () => {
      this.update();
      const { selected } = scene;
      const stays = this.#matches.length === 0 || (selected && this.isMatch(selected));
      scene.select(stays ? selected : nextOf(this.#matches, selected));
      this.showPlace();
    });
    const goToNext = (rows: () => Row[]) => (event: MouseEvent | KeyboardEvent) =>
      scene.select(nextOf(rows(), scene.selected, event.shiftKey));
    onKeys(input, {
      Enter: goToNext(() => this.#matches),
      Escape: () => list.focus(),
      ArrowDown: () => list.focus(),
    });

    const goToFailure = goToNext(() => this.#failures);
    this.#nextFailure = addButton(bar, "Next failure", goToFailure);
    this.#nextFailure.title = "n, or N for the one before";
    addButton(bar, "Fold all", () => foldAll(true)).title = "-";
    addButton(bar, "Unfold all", () => foldAll(false)).title = "+";
    onKeys(list, {
      "/": () => input.select(),
      n: goToFailure,
      N: goToFailure,
      "-": () => foldAll(true),
      "+": () => foldAll(false),
    });
  }

  /** Comes when the rows or the search have changed. */
  update(): void {
    const { shownRows } = this.#scene;
    const text = this.#input.value.toLowerCase();
    this.#matches = text ? shownRows.filter((row) => hasText(row, text)) : [];
    this.#failures = shownRows.filter(({ kind }) => kind === "failure");
    this.#nextFailure.disabled = this.#failures.length === 0;
  }

  isMatch(row: Row): boolean {
    return this.#matches.includes(row);
  }

  showPlace(): void {
    const { length } = this.#matches;
    const at = this.#matches.indexOf(this.#scene.selected!);
    const place = at < 0 ? `${length} found` : `${at + 1} of ${length}`;
    setText(this.#place, this.#input.value ? place : "");
  }
}
