import { isBytes } from "./bytes.js";
import { DfdlError, Fault, faultOf } from "./errors.js";
import { writeFill } from "./fill.js";
import { limitsOf, type Outcome, type RunOptions } from "./options.js";
import type { Processor } from "./processor.js";
import { pathOfSites, type Site } from "./sites.js";
import { UnparseState } from "./unparse-state.js";

export interface Unparser<Input> extends Processor {
  /** The bit order of fill that comes before any field. */
  readonly leastSignificantBitFirst?: boolean;
  unparse(state: UnparseState, position: number, document: { root: Input }): number;
}

const noOptions: RunOptions<object> = {};
/** A state that no call is using. Taking it keeps calls re-entrant without allocating. */
let idle: UnparseState | undefined;
const document: { root: unknown } = { root: undefined };

export function unparseError(
  state: UnparseState,
  sites: readonly Site[],
  thrown: unknown,
): DfdlError {
  if (thrown instanceof DfdlError) return thrown;
  const fault = faultOf(thrown);
  const trail = state.trail.slice(0, state.depth);
  if (trail.at(-2) !== state.site) trail.push(state.site, 0);
  const [, schemaFile, schemaLine] = sites[state.site]!;
  return new DfdlError(fault.kind === "processing" ? "unparse" : fault.kind, fault.message, {
    path: pathOfSites(sites, trail),
    bitPosition: state.position,
    schemaFile,
    schemaLine,
  });
}

export function startUnparse(
  state: UnparseState,
  unparser: Unparser<never>,
  options: RunOptions<object>,
): void {
  state.options = options;
  state.limits = limitsOf(options);
  state.site = state.depth = state.position = state.origin = state.parentEnd = 0;
  state.misses = state.gaps = state.gapUnitInBits = state.supplied = 0;
  state.leastSignificantBitFirst = unparser.leastSignificantBitFirst ?? false;
  state.violations = undefined;
  unparser.startVariables(state, options.variables);
}

/** Pads the last byte with zeros. */
export function finishUnparse(state: UnparseState, end: number): void {
  if (state.misses > 0) {
    state.site = state.missedSite;
    throw new Fault("the value depends on itself, or on output that is never written", "schema");
  }
  state.checkLength(end);
  if (end % 8 !== 0) writeFill(state, end, 8 - (end % 8), 0);
}

/** Writes the document, and returns its length in bits. */
function write<Input>(
  state: UnparseState,
  unparser: Unparser<Input>,
  value: Input,
  options: RunOptions<object>,
): number {
  try {
    startUnparse(state, unparser, options);
    if (value === undefined) throw new Fault("the infoset is undefined");
    document.root = value;
    const end = unparser.unparse(state, 0, document as { root: Input });
    finishUnparse(state, end);
    return end;
  } catch (thrown) {
    throw unparseError(state, unparser.sites, thrown);
  } finally {
    document.root = undefined;
  }
}

function violationsOf(state: UnparseState, unparser: Processor, value: unknown): DfdlError[] {
  return [...(unparser.validate?.(value as never, true) ?? []), ...state.takeViolations()];
}

function takeState(): UnparseState {
  const state = idle ?? new UnparseState();
  idle = undefined;
  return state;
}

function releaseState(state: UnparseState): void {
  state.release();
  idle = state;
}

export function runUnparser<Input>(
  unparser: Unparser<Input>,
  value: Input,
  options = noOptions,
): Outcome<{ readonly bytes: Uint8Array; readonly lengthInBits: number }> {
  const state = takeState();
  try {
    const lengthInBits = write(state, unparser, value, options);
    const bytes = state.bytes.slice(0, Math.ceil(lengthInBits / 8));
    const validationErrors = options.validate ? violationsOf(state, unparser, value) : [];
    return { ok: true, bytes, lengthInBits, validationErrors };
  } catch (error) {
    if (error instanceof DfdlError) return { ok: false, error };
    throw error;
  } finally {
    releaseState(state);
  }
}

/** Returns the number of bytes written. If they do not fit, `target` is left as it was. */
export function runUnparserInto<Input>(
  unparser: Unparser<Input>,
  value: Input,
  target: Uint8Array,
  offset = 0,
  options = noOptions,
): number {
  if (!(isBytes(target) && Number.isInteger(offset) && offset >= 0)) {
    throw new DfdlError("unparse", "the target must be a Uint8Array, and the offset an index");
  }
  const state = takeState();
  try {
    const length = Math.ceil(write(state, unparser, value, options) / 8);
    const invalid = options.validate && violationsOf(state, unparser, value)[0];
    if (invalid) throw invalid;
    if (offset + length > target.length) {
      const room = Math.max(target.length - offset, 0);
      throw new DfdlError("limit", `the output takes ${length} bytes, but the target has ${room}`);
    }
    // A view would be an allocation, which only a long output is worth.
    const { bytes } = state;
    if (length > 2048) target.set(bytes.subarray(0, length), offset);
    else for (let at = 0; at < length; at++) target[offset + at] = bytes[at]!;
    return length;
  } finally {
    releaseState(state);
  }
}
