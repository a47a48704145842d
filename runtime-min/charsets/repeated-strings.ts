const maxStrings = 0x4000;
/** How many more strings the tables of all fields together may hold. */
let room = 0x10000;
/** A table rests once it has missed so many more times than it has hit. */
const maxCredit = 256;
/** For how many fields it rests: at first, and at most. */
const firstRest = 0x400;
const longestRest = 0x10000;

const noKeys = /* @__PURE__ */ new Int32Array(0);
/** Odd, and not known to whoever writes the data, who could otherwise aim at one slot. */
const factor = /* @__PURE__ */ (() => (Math.random() * 2 ** 30) | 0x40000001)();

/**
 * The values that a field of 2 to 12 bytes has had, by those bytes, so that a repeat is no
 * allocation. Where most are new, it looks at ever fewer of them. It keeps those, so a large set
 * that does repeat is learnt in the end.
 */
export class RepeatedStrings {
  private readonly lengthInBytes: number;
  /** Open addressing, at most half full. A slot has three keys, which may overlap in the field. */
  private strings: (string | undefined)[] = [undefined];
  private keys = noKeys;
  private count = 0;
  private credit = maxCredit;
  private rest = 0;
  private nextRest = firstRest;

  constructor(lengthInBytes: number) {
    this.lengthInBytes = lengthInBytes;
  }

  /** The value of the field at the byte `at`. If there is none, `keep` may be told it. */
  find(view: DataView, at: number): string | undefined {
    if (this.rest > 0) return void this.rest--;
    const text = this.strings[this.slotAt(view, at, false)];
    if (text !== undefined && this.credit < maxCredit) this.credit++;
    return text;
  }

  keep(view: DataView, at: number, text: string): string {
    if (this.rest === 0) this.add(view, at, text);
    return text;
  }

  private add(view: DataView, at: number, text: string): void {
    const isFull = this.count === maxStrings || room === 0;
    if (!isFull) {
      if (this.count * 2 + 2 > this.strings.length) this.grow();
      const slot = this.slotAt(view, at, true);
      // The last field of a rest was not looked for.
      if (this.strings[slot] !== undefined) return;
      this.strings[slot] = text;
      this.count++;
      room--;
    }
    if (--this.credit > 0) return;
    this.credit = maxCredit;
    this.rest = this.nextRest;
    this.nextRest = Math.min(this.rest * 2, longestRest);
    if (!isFull) return;
    room += this.count;
    this.count = 0;
    this.strings = [undefined];
    this.keys = noKeys;
  }

  private slotAt(view: DataView, at: number, isAdded: boolean): number {
    const length = this.lengthInBytes;
    const end = at + length;
    const first = length < 4 ? view.getInt16(at, true) : view.getInt32(at, true);
    const middle = length > 8 ? view.getInt32(at + 4, true) : 0;
    const last = length < 4 ? view.getInt16(end - 2, true) : view.getInt32(end - 4, true);
    return this.slotOf(first, middle, last, isAdded);
  }

  /** The slot that has the keys, or else the free one that is to. */
  private slotOf(first: number, middle: number, last: number, isAdded: boolean): number {
    const strings = this.strings;
    const keys = this.keys;
    const mask = strings.length - 1;
    const mixed = Math.imul(Math.imul(first, factor) ^ middle, factor) ^ last;
    let slot = (Math.imul(mixed ^ (mixed >>> 15), factor) >>> 17) & mask;
    for (; strings[slot] !== undefined; slot = (slot + 1) & mask) {
      const at = slot * 3;
      if (keys[at] === first && keys[at + 1] === middle && keys[at + 2] === last) return slot;
    }
    if (isAdded) {
      keys[slot * 3] = first;
      keys[slot * 3 + 1] = middle;
      keys[slot * 3 + 2] = last;
    }
    return slot;
  }

  private grow(): void {
    const strings = this.strings;
    const keys = this.keys;
    const slots = Math.max(strings.length * 2, 16);
    this.strings = Array.from({ length: slots });
    this.keys = new Int32Array(slots * 3);
    strings.forEach((text, slot) => {
      if (text === undefined) return;
      const at = slot * 3;
      this.strings[this.slotOf(keys[at]!, keys[at + 1]!, keys[at + 2]!, true)] = text;
    });
  }
}
