import { DfdlError, Fault, faultOf, type FaultKind } from "./errors.js";
import { NOTHING, type MaybePosition } from "./maybe.js";
import { parseLimitsOf, type ParseLimits, type RunOptions } from "./options.js";
import type { Site } from "./sites.js";
import type { VariableInstance, VariableScope } from "./variables.js";

/** The bytes being parsed: the caller's, or those that a layer decoded. */
export interface Source {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Those of `bytes`, whose own getters are slow. */
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  /** For a layer, the position in the caller's data where the outermost one starts. */
  readonly layerPosition: number | undefined;
  /** For a layer, how far into the caller's data a failure in its own bytes counts as being. */
  readonly reachOf: ((state: ParseState, position: number) => number) | undefined;
}

/** Where a cursor is: the bits that it has discarded, and the number of its record. */
export interface RecordPlace {
  readonly bitPosition: number;
  readonly record?: number | undefined;
  /** The error was decided before the end of the input, so it must not depend on what follows. */
  readonly isOpenEnded?: boolean;
}

/** A failed recoverable assert or a warning. A list, so that backtracking is an assignment. */
export interface Note {
  /** Makes the assert's error, or hands the warning to the caller. */
  readonly report: (place: RecordPlace) => DfdlError | undefined;
  readonly previous: Note | undefined;
  /** `recoverableErrors`, which a parser that makes no notes can do without. */
  readonly errorsOf: (state: ParseState, place: RecordPlace) => DfdlError[];
}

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

/** A state has none until a decision is starved. See progress.ts. */
export interface Progress {
  /** How far a starved scan, escape scheme or count of characters got. Its repeat goes on there. */
  scan: ScanProgress | undefined;
  escape: EscapeProgress | undefined;
  count: CountProgress | undefined;
  /** A starved decision that must start over is not worth repeating before the data reaches this. */
  retryAt: number;
  repeats: (ScanProgress & { readonly bits: number }) | undefined;
}

/** Text that was decoded ahead, and the bytes that it is from. See `decodeText`. */
export interface TextBlock {
  text: string;
  /** Undefined once the bytes have changed. */
  charset: object | undefined;
  start: number;
  end: number;
  /** The bytes that are each one character. */
  windowStart: number;
  windowEnd: number;
  /** In the window, a byte's index less this is its character's index in the text. */
  origin: number;
  /** Only its ASCII characters are right. */
  isOutline: boolean;
}

/** What is known of the bits from `from` to `reached`. */
export interface Stretch {
  from: number;
  reached: number;
  /** In white space: the last place where the rest of the delimiter matches, and its end. */
  lastStart: MaybePosition;
  end: MaybePosition;
  /** The end of the data that it holds for, and whether it holds for any later end too. */
  limit: number;
  isOpen: boolean;
}

/** What a state holds of its last failure. */
export type Failure = Pick<
  ParseState,
  | "expected"
  | "found"
  | "failedAt"
  | "failedBox"
  | "failedSource"
  | "trail"
  | "depth"
  | "sites"
  | "available"
> & { readonly reachedEnd?: boolean };

/** The furthest failure that ended the occurrences of an element, in the innermost box. */
export interface Ending {
  readonly site: number;
  /** Of the occurrence that failed, from 1 in an array, and otherwise 0. */
  readonly index: number;
  readonly reach: number;
  readonly failure: Failure;
  /** For an optional element: the ending of an array that it took the place of. */
  readonly ofArray: Ending | undefined;
}

/** A view is a large object, so all that are empty share one. */
const noBytes = new Uint8Array(0);

export function sourceOf(
  bytes: Uint8Array,
  layerPosition?: number,
  reachOf?: Source["reachOf"],
): Source {
  const { buffer, byteOffset } = bytes;
  const view = new DataView(buffer, byteOffset, bytes.length);
  return { bytes, view, buffer, byteOffset, layerPosition, reachOf };
}

export function useSource(state: ParseState, source: Source): void {
  if (state.bytes !== source.bytes) state.stretches = undefined;
  state.source = source;
  state.bytes = source.bytes;
  state.view = source.view;
  if (state.block) state.block.charset = undefined;
}

/** The fields that the constructor sets, and those that only `ParseState` gives a value. */
export interface StraightState {
  source: Source;
  bytes: Uint8Array;
  view: DataView;
  progress: Progress | undefined;
  ending: Ending | undefined;
  layerBytes: number;
  /** What a part of a sequence leaves known of its separators. */
  started: boolean;
  trailing: boolean;
  /** The occurrence that a cursor is to yield, and where it ends. See cursors/resumable.ts. */
  record: unknown;
  recordEnd: number;
  /** Makes a parser that waits before the first occurrence take so many as read. */
  seekRecord: ((count: number) => void) | undefined;
  failedSource: Source;
  /** Failures are numbered, so that a second run can stop at one and learn its whole path. */
  failures: number;
  stopAtFailure: number;
  furthestFailure: number;
  furthestPosition: number;
  /** In a cursor. See cursors/hidden-failures.ts. */
  keeper: { keep(): void } | undefined;
  sites: readonly Site[];
  options: RunOptions<unknown>;
  limits: ParseLimits;
}

/**
 * The state of a parser that has no more than one failure, and so need not keep count of them. It
 * has no use for the fields that only `ParseState` gives a value.
 */
export class StraightState implements VariableScope {
  /** Where the data at hand ends. */
  available = 0;
  /** The end of the innermost element of specified length, or NOTHING. */
  box = NOTHING;
  /** Where the data in scope ends: `box`, or without one `available`. */
  limit = 0;
  /** No more data will come. */
  ended = true;
  /** What to add to a position to count from the start of the document, or of the layer. */
  origin = 0;
  /** A decision touched the end of the data at hand, so more data could change it. */
  starved = false;
  /** A decision touched the end of the whole input. */
  reachedEnd = false;
  stretches: Map<object, Stretch> | undefined;
  /** The open points of uncertainty that no discriminator has resolved (section 9.3.3.1). */
  unresolved = 0;
  /** No point of uncertainty may suppress the failure. */
  aborted = false;
  leastSignificantBitFirst = false;
  variables: readonly VariableInstance[] = [];
  initialVariables = this.variables;
  missed = false;
  notes: Note | undefined;
  emptyOccurrences = 0;
  /** See budgets.ts. */
  rereadBytes = 0;
  /** See `sharedItems`. */
  shared: { readonly items: unknown[]; uses: number } | undefined;
  /** What a function that serves many optional elements has found. */
  value: unknown;

  /** Made by the first text that is decoded. */
  block: TextBlock | undefined;
  /** The second and third results of a scan with an escape scheme, or of a pattern. */
  text = "";
  valueLengthInBits = 0;

  /** The last failure: pairs of site and index, innermost first, of which `depth` numbers count. */
  readonly trail = [0, 0];
  depth = 0;
  failedAt = 0;
  failedBox = NOTHING;
  /** If it ends in a space, the name of the site follows. */
  expected = "";
  /**
   * A fault, or the text that was found if the data at `failedAt` does not show it. A number is how
   * much was needed (0 if `expected` says so), or below 0 where the term of a failed test starts.
   */
  found: string | number | Fault | undefined;

  constructor(sites: readonly Site[], bytes: Uint8Array, options: RunOptions<unknown>) {
    if (!ArrayBuffer.isView(bytes)) throw new DfdlError("parse", "the data must be a Uint8Array");
    this.sites = sites;
    this.options = options;
    this.limits = parseLimitsOf(options);
    this.failedSource = this.source = sourceOf(bytes);
    this.bytes = bytes;
    this.view = this.source.view;
    this.limit = this.available = Math.min(options.lengthInBits ?? Infinity, bytes.length * 8);
  }

  /** Confines parsing to end at `box`, or with NOTHING lifts that. Returns the box before. */
  confine(box: number): number {
    const outer = this.box;
    this.box = box;
    this.limit = box < 0 ? this.available : box;
    return outer;
  }

  touchEnd(): void {
    if (this.box >= 0) return;
    if (this.ended) this.reachedEnd = true;
    else this.starved = true;
  }

  /** Notes a failure and returns NOTHING. */
  fail(site: number, position: number, expected: string, found?: string | number | Fault): number {
    this.failedAt = position;
    this.failedBox = this.box;
    if (this.failedSource !== this.source) this.failedSource = this.source;
    this.expected = expected;
    this.found = found;
    this.trail[0] = site;
    this.trail[1] = 0;
    this.depth = 2;
    return NOTHING;
  }

  /** Fails for lack of data. */
  failShort(site: number, position: number, expected: string, needed = 0): number {
    this.touchEnd();
    return this.fail(site, position, expected, needed);
  }

  /** Fails with what an expression, a plug-in or the runtime threw. */
  failWith(site: number, position: number, thrown: unknown): number {
    const fault = faultOf(thrown);
    if (fault.kind !== "processing") this.aborted = true;
    return this.fail(fault.place?.site ?? site, fault.place?.position ?? position, "", fault);
  }

  /** Fails with a message of the schema's or of generated code. */
  failBecause(site: number, position: number, message: string, kind?: FaultKind): number {
    return this.failWith(site, position, new Fault(message, kind));
  }

  /** Adds an enclosing element to the path of the failure. */
  within(site: number): number {
    this.trail[this.depth++] = site;
    this.trail[this.depth++] = 0;
    return NOTHING;
  }

  /** Gives an index to the element that was last added to the path. */
  occurrence(index: number): number {
    this.trail[this.depth - 1] = index;
    return NOTHING;
  }
}

/** All that a parse changes, apart from its position and its infoset. Positions are in bits. */
export class ParseState extends StraightState {
  override progress: StraightState["progress"] = undefined;
  override ending: StraightState["ending"] = undefined;
  override layerBytes = 0;
  override started = false;
  override trailing = false;
  override record: unknown = undefined;
  override recordEnd = 0;
  override seekRecord: StraightState["seekRecord"] = undefined;
  override failures = 0;
  override stopAtFailure = 0;
  override furthestFailure = 0;
  override furthestPosition = NOTHING;
  override keeper: StraightState["keeper"] = undefined;

  override fail(
    site: number,
    position: number,
    expected: string,
    found?: string | number | Fault,
  ): number {
    if (++this.failures === this.stopAtFailure) this.aborted = true;
    const excess = this.failures - 1e6;
    if (excess > 0 && excess * 8 > this.limits.maxFailuresPerByte * this.available) {
      found = new Fault("the parser backtracked more than maxFailuresPerByte allows", "limit");
      this.aborted = true;
    }
    const reach = this.source.reachOf?.(this, position) ?? position;
    if (reach >= this.furthestPosition) {
      this.furthestPosition = reach;
      this.furthestFailure = this.failures;
    } else if (this.furthestFailure === this.failures - 1) this.keeper?.keep();
    return super.fail(site, position, expected, found);
  }

  /** At the end of the input, a lack of data is further than a mismatch in its place. */
  override failShort(site: number, position: number, expected: string, needed = 0): number {
    this.touchEnd();
    const reach = this.box < 0 && position < this.limit ? position + 1 : position;
    this.fail(site, reach, expected, needed);
    this.failedAt = position;
    return NOTHING;
  }
}

/* What few schemas need is no method, so that a bundler can drop it. */

/**
 * Where the strings of an array are gathered. The list is replaced before it grows old, since V8
 * must then note each new string that is put in it.
 */
export function sharedItems(state: ParseState): unknown[] {
  if (!state.shared || ++state.shared.uses > 0xff) state.shared = { items: [], uses: 0 };
  return state.shared.items;
}

/** Resolves the innermost open point of uncertainty. */
export function discriminate(state: ParseState): void {
  if (state.unresolved > 0) state.unresolved--;
}

/** A range of the bytes, without copying it. */
export function viewBytes({ source }: ParseState, start: number, length: number): Uint8Array {
  return length > 0 ? new Uint8Array(source.buffer, source.byteOffset + start, length) : noBytes;
}

/** Whether the whole of the data, or of a layer's, ends here. */
export function isAtEndOfData(state: ParseState, position: number): boolean {
  if (position < state.bytes.length * 8 && position < state.available) return false;
  state.touchEnd();
  return true;
}

export function describeBits(bits: number): string {
  return bits % 8 ? `${bits} bit(s)` : `${bits / 8} byte(s)`;
}

/** The regions of a fixed run. A length alone is that of the content of the next site. */
export type RunRegions = readonly (
  number | readonly [lengthInBits: number, site: string, expected?: string]
)[];

/** Fails at the first region of a run that the data is too short for. */
export function failInRun(
  state: ParseState,
  position: number,
  sites: Readonly<Record<string, number>>,
  regions: RunRegions,
): number {
  for (let at = 0, site = 0; ; at++) {
    const region = regions[at]!;
    const isNext = typeof region === "number";
    const bits = isNext ? region : region[0];
    site = isNext ? site + 1 : sites[region[1]]!;
    if (position + bits > state.limit) {
      return state.failShort(site, position, (!isNext && region[2]) || describeBits(bits));
    }
    position += bits;
  }
}
