import { DfdlError, Fault } from "./errors.js";
import { defaultLimits, type Limits, type RunOptions } from "./options.js";
import type { VariableInstance, VariableScope } from "./variables.js";

/** All that an unparse changes, apart from its position. Positions are in bits. */
export class UnparseState implements VariableScope {
  /** Kept from call to call. Longer output moves to a buffer that is kept only until a collection. */
  readonly #ownBuffer = new Uint8Array(0x10000);
  #longBuffer: WeakRef<Uint8Array> | undefined;
  bytes: Uint8Array = this.#ownBuffer;
  view = new DataView(this.bytes.buffer);
  /** The bits that `bytes` has room for. */
  capacity = this.bytes.length * 8;
  /** Where the last write began. */
  position = 0;
  /** Where the innermost layer starts, which alignment counts from. */
  origin = 0;
  /** Where an element with lengthKind endOfParent must end, or 0 if that is open. */
  parentEnd = 0;
  leastSignificantBitFirst = false;
  variables: readonly VariableInstance[] = [];
  initialVariables = this.variables;
  options: RunOptions<object> = {};
  limits: Limits = defaultLimits;

  /** The site being written, and `depth` numbers that pair each enclosing site with its index. */
  site = 0;
  readonly trail: number[] = [];
  depth = 0;

  /** Where the records of a streamed document start, and where those so far end. */
  recordsStart = 0;
  recordsEnd = 0;

  /** What a part of a sequence leaves known of its separators. */
  started = false;
  trailing = 0;

  /** See `countSupplied`. */
  supplied = 0;

  /** The computed values that are invalid. See unparse/computed.ts. */
  violations: Map<string, DfdlError> | undefined;

  /* For forward references. unparse/forward.ts and chains.ts alone know what these objects are. */
  readonly passes: object[] = [];
  chains: object | undefined;
  missed = false;
  /** A sum over the misses of this pass, which differs if they do. */
  misses = 0;
  missedSite = 0;
  gaps = 0;
  /** Every gap so far is a multiple of this many bits. Zero without gaps. */
  gapUnitInBits = 0;

  readonly #reused = new WeakMap<object, unknown>();

  /** An object that is made once, and then kept from call to call. */
  reuse<T>(make: () => T): T {
    if (!this.#reused.has(make)) this.#reused.set(make, make());
    return this.#reused.get(make) as T;
  }

  use(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.capacity = bytes.length * 8;
  }

  /** Ends a call. */
  release(): void {
    if (this.bytes !== this.#ownBuffer) this.#longBuffer = new WeakRef(this.bytes);
    this.use(this.#ownBuffer);
    this.chains = undefined;
  }

  /** Makes room for a field. */
  reserve(position: number, lengthInBits: number): void {
    this.position = position;
    if (position + lengthInBits > this.capacity) this.#grow(position + lengthInBits);
  }

  checkLength(lengthInBits: number): void {
    if (lengthInBits <= this.limits.maxOutputBytes * 8) return;
    throw new Fault("the output exceeds maxOutputBytes", "limit");
  }

  #grow(capacity: number): void {
    this.checkLength(capacity);
    const needed = Math.ceil(capacity / 8);
    const { maxOutputBytes } = this.limits;
    const kept = this.#longBuffer?.deref();
    const grown =
      kept && kept.length >= needed
        ? kept
        : new Uint8Array(Math.min(Math.max(needed, this.bytes.length * 2), maxOutputBytes));
    grown.set(this.bytes);
    this.use(grown);
  }

  /** Starts a complex element or an occurrence of an array. */
  enter(site: number, index: number): void {
    this.site = site;
    this.trail[this.depth++] = site;
    this.trail[this.depth++] = index;
  }

  leave(): void {
    this.depth -= 2;
  }

  /** Notes output of unknown length, which is a multiple of `unitInBits`. */
  leaveGap(unitInBits: number): void {
    this.gaps++;
    this.gapUnitInBits = Math.min(this.gapUnitInBits || unitInBits, unitInBits);
  }

  takeViolations(): DfdlError[] {
    const errors = [...(this.violations?.values() ?? [])];
    this.violations = undefined;
    return errors;
  }
}
