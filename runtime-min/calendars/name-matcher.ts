/** Finds the longest of some names at a place in a text, whatever their case. */
export class CalendarNameMatcher<T> {
  /** What the last name that was found stands for. */
  value: T | undefined;
  /** By the name in lower case. */
  readonly values = new Map<string, T>();
  readonly #lengths: number[];

  /** Of names that are alike, the first counts. */
  constructor(entries: readonly (readonly [name: string, value: T])[]) {
    for (const [name, value] of entries) {
      const key = name.toLowerCase();
      if (name !== "" && !this.values.has(key)) this.values.set(key, value);
    }
    this.#lengths = [...new Set(entries.map(([name]) => name.length))].sort((a, b) => b - a);
  }

  /** Returns the index after the name, or -1. */
  match(text: string, start: number): number {
    for (const length of this.#lengths) {
      if (start + length > text.length) continue;
      this.value = this.values.get(text.slice(start, start + length).toLowerCase());
      if (this.value !== undefined) return start + length;
    }
    return -1;
  }
}
