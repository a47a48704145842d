import type { SchemaPlace } from "../../explain/model.js";
import { ownerOf, type Row } from "../../explain/view/rows.js";
import type { ExplanationView } from "../../explain/view/view.js";
import { byId } from "./elements.js";
import { attempt, onClick, tell } from "./notices.js";
import type { Parsing } from "./parsing.js";

/** The last step that the parser began before a row. */
export function serialBefore(rows: readonly Row[], { number }: Row): number {
  return rows.slice(0, number).findLast(({ step }) => step)?.serial ?? 0;
}

/**
 * Goes through a parse row by row. The parse is over by then, so going back costs no more than
 * going on. Where steps were left out, it has them loaded.
 */
export class Stepper {
  readonly #view: ExplanationView;
  readonly #parsing: Parsing;
  /** That of the last row that is shown. Undefined while all are. */
  #key: string | undefined;
  #isMoving = false;

  constructor(view: ExplanationView, parsing: Parsing, lineOfCaret: () => SchemaPlace) {
    this.#view = view;
    this.#parsing = parsing;
    const moves: Record<string, () => Promise<Row | undefined>> = {
      "step-start": async () => view.rows[0],
      "step-back": () => this.#rowBefore(),
      "step-into": () => this.#rowAfter(() => true),
      "step-over": () => this.#rowAfter((row, from) => row.depth <= from.depth),
      "step-line": () => parsing.find({ ...lineOfCaret(), afterSerial: this.#row?.serial ?? 0 }),
      "step-byte": () => this.#rowAtCaret(),
      "step-end": async () => undefined,
    };
    for (const [id, move] of Object.entries(moves)) onClick(id, () => this.#go(move));
    addEventListener("keydown", (event) => {
      const keys = `${event.altKey ? "Alt+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`;
      const id = Object.keys(moves).find((id) => byId(id).ariaKeyShortcuts === keys);
      if (!id || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      void attempt(() => this.#go(moves[id]!));
    });
  }

  get isStepping(): boolean {
    return this.#key !== undefined;
  }

  get #row(): Row | undefined {
    return this.#view.rows.find(({ key }) => key === this.#key);
  }

  /** Comes when the view has new rows. The place is kept if they still have it. */
  update(): void {
    if (!this.#isMoving || this.#row) this.#stopAt(this.#row);
  }

  #stopAt(row: Row | undefined): void {
    this.#key = row?.key;
    this.#view.showUpTo(row);
    byId("steps").classList.toggle("paused", row !== undefined);
    byId("step-place").textContent = row ? `paused at step ${row.serial.toLocaleString("en")}` : "";
    byId("step-end").ariaDisabled = String(row === undefined);
  }

  async #go(move: () => Promise<Row | undefined>): Promise<void> {
    if (this.#isMoving) return;
    this.#isMoving = true;
    try {
      await this.#parsing.settled();
      const row = await move();
      if (!row && this.isStepping) tell("The parse is over.");
      this.#stopAt(row);
      this.#view.select(row);
    } finally {
      this.#isMoving = false;
    }
  }

  async #rowAfter(isWanted: (row: Row, from: Row) => boolean): Promise<Row | undefined> {
    const next = () => {
      const from = this.#row;
      const { rows } = this.#view;
      return from ? rows.find((row) => row.number > from.number && isWanted(row, from)) : rows[0];
    };
    const row = next();
    if (row?.kind !== "omission") return row;
    await this.#parsing.loadAround(serialBefore(this.#view.rows, row));
    return next();
  }

  async #rowBefore(): Promise<Row | undefined> {
    const previous = () => {
      const { rows } = this.#view;
      return rows[Math.max((this.#row?.number ?? rows.length) - 1, 0)];
    };
    const row = previous();
    if (row?.kind !== "omission") return row;
    await this.#parsing.loadAround(row.serial);
    return previous();
  }

  /** A byte that a layer decoded is shown only with steps of that layer, so those are at hand. */
  async #rowAtCaret(): Promise<Row | undefined> {
    const { rows, buffer, caret } = this.#view;
    if (buffer === 0) return this.#parsing.find({ byte: caret });
    return ownerOf(rows, buffer, caret) ?? this.#row;
  }
}
