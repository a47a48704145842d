import type { ParseState } from "./parse-state.js";

/* What a parser keeps while it waits for data, so that its work stays linear. */

/** From `start` to `reached` there is no delimiter. */
export interface ScanProgress {
  readonly start: number;
  readonly reached: number;
  /** `reached` lies between two shift codes. */
  readonly isInRun?: boolean;
}

/** The value that begins at `start` is `text` up to `reached`. */
export interface EscapeProgress extends ScanProgress {
  readonly text: string;
  readonly isInBlock: boolean;
}

export interface CountProgress extends ScanProgress {
  readonly count: number;
  readonly previous: number;
}

/** A state has none until a decision is starved. */
export class Progress {
  /** How far a starved scan, escape scheme or count of characters got. Its repeat goes on there. */
  scan: ScanProgress | undefined;
  escape: EscapeProgress | undefined;
  count: CountProgress | undefined;
  /** A starved decision that must start over is not worth repeating before the data reaches this. */
  retryAt = 0;
  repeats: (ScanProgress & { readonly bits: number }) | undefined;

  /** For a parser that will not go on where it starved. */
  forget(): void {
    this.scan = this.escape = this.count = undefined;
    this.retryAt = 0;
  }
}

export function progressOf(data: { progress?: Progress | undefined }): Progress {
  return (data.progress ??= new Progress());
}

/** Whether more data can come into scope. */
export function expectsMore({ ended, box }: Partial<Pick<ParseState, "ended" | "box">>): boolean {
  return ended === false && box! < 0;
}

/** Whether a starved decision is worth repeating on the data at hand. */
export function isWorthRetrying({ ended, available, progress }: ParseState): boolean {
  return ended || progress === undefined || available >= progress.retryAt;
}

/** Lets a starved parser go on. */
export function endStarving(state: ParseState): void {
  state.starved = false;
  if (state.progress) state.progress.retryAt = 0;
}

/** Up to 256 KiB, a decision that must start over is repeated for every new chunk. */
const maxEagerBits = 0x200000;
/** In small chunks it is put off sooner: once its repeats have gone over 16 MiB. */
const maxRepeatedBits = 0x8000000;

/** Like `touchEnd`, for work that must start over at `start`. Backing off keeps that linear. */
export function touchEndFrom(state: ParseState, start: number): void {
  state.touchEnd();
  if (!state.starved) return;
  const progress = progressOf(state);
  const reached = state.limit;
  const last = progress.repeats;
  const doneBits = reached - start;
  const bits = doneBits + (last?.start === start && last.reached < reached ? last.bits : 0);
  progress.repeats = { start, reached, bits };
  if (doneBits > maxEagerBits || bits > maxRepeatedBits) progress.retryAt = reached + doneBits;
}
