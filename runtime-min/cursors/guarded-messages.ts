import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { RecordProbes } from "./probing.js";
import type { CursorParser, RecordReader, Resumable } from "./resumable.js";
import { slackAfter } from "./slack.js";
import { failTooLong, findEndDespiteLength, findSwallowed } from "./wrong-lengths.js";

/** A reader of messages that does not trust their lengths. See wrong-lengths.ts. */
export function openGuardedMessages(parser: CursorParser): RecordReader {
  const [reader, spare] = [parser.open(), parser.open()];
  const probesOf = (state: ParseState): RecordProbes => {
    const asMessage = (probe: RecordReader["resume"]) => (start: number) => {
      state.variables = state.initialVariables;
      state.origin = (start & 7) - start;
      return probe(state, start);
    };
    return {
      parse: asMessage(spare.resume),
      skim: asMessage(spare.findEnd!),
      scan: spare.findDelimiter && asMessage(spare.findDelimiter),
      areMessages: true,
    };
  };
  function* resume(state: ParseState, start: number): Resumable {
    const end = yield* reader.resume(state, start);
    const next = yield* findSwallowed(state, start, end, probesOf(state));
    return next < 0 ? end : failTooLong(state, 0, end, next);
  }
  return {
    document: reader.document,
    parse(state, start) {
      const { variables, notes, leastSignificantBitFirst } = state;
      const end = reader.parse!(state, start);
      if (end < 0 || state.starved || !slackAfter(state, start)) return end;
      // The plain parser may have written the message out, which a search would undo.
      Object.assign(state, { variables, notes, leastSignificantBitFirst });
      const again = resume(state, start);
      const step = again.next();
      if (step.done) return step.value;
      again.return(NOTHING);
      state.starved = true;
      return NOTHING;
    },
    resume,
    findEnd: (state, start) => findEndDespiteLength(state, start, probesOf(state)),
  };
}
