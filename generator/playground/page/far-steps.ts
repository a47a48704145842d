import { covers, type Row } from "../../explain/view/rows.js";
import type { ExplanationView } from "../../explain/view/view.js";
import { attempt } from "./notices.js";
import type { Parsing } from "./parsing.js";
import { serialBefore } from "./stepper.js";
import { Latest } from "./thread.js";

/** The caret must rest so long, since each load is a parse. */
const restMilliseconds = 150;

/** The view holds some thousands of a long parse's steps. This loads others as the user gets to them. */
export class FarSteps {
  readonly #view: ExplanationView;
  readonly #parsing: Parsing;
  readonly #latest = new Latest();
  /** The rows that were loaded for a caret. Where a parse backtracks, they may still leave it out. */
  #loaded: { readonly rows: readonly Row[]; readonly caret: number } | undefined;

  constructor(view: ExplanationView, parsing: Parsing) {
    this.#view = view;
    this.#parsing = parsing;
  }

  /** Loads the steps that a row stands for, from the end that is next to those that are loaded. */
  open(omission: Row): void {
    this.#latest.next();
    const { rows } = this.#view;
    const isBefore = omission.number < rows.length / 2;
    const serial = isBefore ? omission.serial : serialBefore(rows, omission) + 1;
    void attempt(async () => {
      await this.#parsing.settled();
      await this.#parsing.loadAround(serial);
      this.#view.select(this.#view.rows.find((row) => row.step && row.serial >= serial));
    });
  }

  /** Comes when the user has moved the caret among the bytes. */
  followCaret(): void {
    const signal = this.#latest.next();
    const { rows, buffer, caret } = this.#view;
    const isLeftOut = rows.some((row) => row.kind === "omission" && covers(row, 0, caret));
    const isLoaded = this.#loaded?.rows === rows && this.#loaded.caret === caret;
    if (buffer !== 0 || !isLeftOut || isLoaded) return;
    setTimeout(() => {
      if (signal.aborted || !this.#parsing.isCurrent) return;
      void attempt(async () => {
        await this.#parsing.find({ byte: caret }, signal);
        this.#loaded = { rows: this.#view.rows, caret };
        this.#view.setCaret(caret);
      });
    }, restMilliseconds);
  }
}
