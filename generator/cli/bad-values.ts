import type { DfdlError } from "../../runtime-min/core/errors.js";

const maxShown = 20;

/** Keeps the reports of --bad-values null to a few lines, since every record may have some. */
export class BadValueCount {
  count: number;

  constructor(count = 0) {
    this.count = count;
  }

  /** Counts a validation error if it is of a bad value, and returns whether to print it. */
  admits(error: Pick<DfdlError, "bytes">): boolean {
    return !("bytes" in error) || ++this.count <= maxShown;
  }

  summarise(print: (text: string) => void): void {
    const { count } = this;
    const shown = count > maxShown ? `; the first ${maxShown} are shown` : "";
    if (count > 0) print(`${count} bad ${count > 1 ? "values are" : "value is"} null${shown}`);
  }
}
