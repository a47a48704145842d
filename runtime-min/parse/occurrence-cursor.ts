import type { DfdlError } from "../errors.js";
import { NOTHING, type MaybePosition } from "../maybe.js";
import { finished, RecordCursor, type Waiting } from "./record-cursor.js";
import { parseError } from "./report.js";
import type { RecordStep, Resumable } from "./resumable.js";
import { useSource } from "./state.js";

/** A cursor whose records are the occurrences of one element in a single document. */
export class OccurrenceCursor extends RecordCursor {
  #document: Resumable | undefined;
  #step: RecordStep | undefined;

  protected attempt(): MaybePosition {
    const { state, position } = this;
    const step = this.#step;
    if (step === undefined) return NOTHING;
    const { variables, unresolved, leastSignificantBitFirst, box, source, origin } = state;
    const { emptyOccurrences } = state;
    this.forgetFailures();
    const end = step(position);
    if (end > position) state.emptyOccurrences = 0;
    if (end >= 0) return end;
    state.variables = variables;
    state.unresolved = unresolved;
    state.leastSignificantBitFirst = leastSignificantBitFirst;
    state.emptyOccurrences = emptyOccurrences;
    state.origin = origin;
    state.notes = undefined;
    state.confine(box);
    if (state.source !== source) useSource(state, source);
    return NOTHING;
  }

  protected *search(): Waiting<number> {
    const { state, feed } = this;
    const end = yield* this.retry();
    if (end >= 0) return end;
    this.position = feed.release(this.position);
    this.forgetFailures();
    this.#document ??= this.reader.resume(state, 0);
    const outcome = yield* this.drive(this.#document, this.position);
    // What the resumable parser read may include a header, whose spans point into the buffer.
    feed.pinned = true;
    if (typeof outcome === "number") return yield* this.#finish(outcome);
    this.#step = outcome;
    return state.recordEnd;
  }

  protected record(): unknown {
    return this.state.record;
  }

  protected validate(record: unknown): readonly DfdlError[] {
    return this.parser.recordValidator?.record(record, this.count) ?? [];
  }

  *#finish(end: MaybePosition): Waiting<never> {
    const { state } = this;
    const slackInBits = state.options.lengthInBits === undefined ? 7 : 0;
    while (end >= 0 && end + slackInBits >= state.available) {
      if (!state.ended) yield* this.more();
      else {
        this.position = end;
        const validator = state.options.validate ? this.parser.recordValidator : undefined;
        this.reportInvalid(validator?.envelope(this.document, this.count) ?? []);
        yield* finished();
      }
    }
    throw parseError(state, end, this.place(), () => state);
  }
}
