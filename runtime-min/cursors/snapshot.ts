import { useSource, type ParseState } from "../core/parse-state.js";

/** All that parsing changes in a state and that matters afterwards. */
export function snapshotOf(state: ParseState) {
  return {
    source: state.source,
    box: state.box,
    origin: state.origin,
    variables: state.variables,
    notes: state.notes,
    unresolved: state.unresolved,
    aborted: state.aborted,
    reachedEnd: state.reachedEnd,
    leastSignificantBitFirst: state.leastSignificantBitFirst,
    emptyOccurrences: state.emptyOccurrences,
    rereadBytes: state.rereadBytes,
    layerBytes: state.layerBytes,
    trail: state.trail.slice(0, state.depth),
    depth: state.depth,
    failedAt: state.failedAt,
    failedBox: state.failedBox,
    failedSource: state.failedSource,
    expected: state.expected,
    found: state.found,
    record: state.record,
    recordEnd: state.recordEnd,
    failures: state.failures,
    furthestFailure: state.furthestFailure,
    furthestPosition: state.furthestPosition,
    ending: state.ending,
  };
}

export type Snapshot = Readonly<ReturnType<typeof snapshotOf>>;

export function restoreSnapshot(state: ParseState, { trail, source, ...fields }: Snapshot): void {
  Object.assign(state, fields);
  Object.assign(state.trail, trail);
  if (state.source !== source) useSource(state, source);
  state.confine(fields.box);
}
