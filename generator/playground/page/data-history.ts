import type { DataFile } from "../project.js";

/** Puts `bytes` in place of those from `start` to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

export function spliced(old: Uint8Array, { start, end, bytes }: Splice): Uint8Array {
  const result = new Uint8Array(old.length - (end - start) + bytes.length);
  result.set(old.subarray(0, start));
  result.set(bytes, start);
  result.set(old.subarray(end), start + bytes.length);
  return result;
}

/** The shortest splice that makes `after` of `before`. */
export function differenceOf(before: Uint8Array, after: Uint8Array): Splice {
  const shared = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shared && before[start] === after[start]) start++;
  while (
    tail < shared - start &&
    before[before.length - 1 - tail] === after[after.length - 1 - tail]
  )
    tail++;
  return { start, end: before.length - tail, bytes: after.slice(start, after.length - tail) };
}

interface Change extends Splice {
  readonly name: string;
}

/** Beyond this, the oldest changes are forgotten. The latest never is. */
const maxKeptBytes = 0x4000000;

const changeTo = (wanted: DataFile, from: DataFile): Change => ({
  ...differenceOf(from.bytes, wanted.bytes),
  name: wanted.name,
});

/** Undo and redo for the data, which keeps only the bytes that differ. */
export class DataHistory {
  readonly #changes = { undo: [] as Change[], redo: [] as Change[] };

  can(direction: "undo" | "redo"): boolean {
    return this.#changes[direction].length > 0;
  }

  record(before: DataFile, after: DataFile): void {
    const { undo, redo } = this.#changes;
    undo.push(changeTo(before, after));
    redo.length = 0;
    let keptBytes = undo.reduce((sum, { bytes }) => sum + bytes.length, 0);
    while (keptBytes > maxKeptBytes && undo.length > 1) keptBytes -= undo.shift()!.bytes.length;
  }

  /** The data one step away. */
  go(direction: "undo" | "redo", current: DataFile): DataFile | undefined {
    const change = this.#changes[direction].pop();
    if (!change) return undefined;
    const data = { name: change.name, bytes: spliced(current.bytes, change) };
    this.#changes[direction === "undo" ? "redo" : "undo"].push(changeTo(current, data));
    return data;
  }
}
