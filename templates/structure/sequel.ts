import { mayLackDelimiters } from "../../generator/analysis/constant-length.js";
import { code, ifUsed, joined, Local, rt, runtimeType, verbatim } from "../code/code.js";
import type { Code, Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { delimited, leadOut } from "../framing/framing.js";
import { quietAttempt } from "../framing/uncertainty.js";

/*
 * The sequel of a place is all that must be parsed after it, to the end of the input. A cursor
 * rehearses it to tell a bad record from a trailer: see runtime-min/cursors/rehearsal.ts. Each
 * construct on the way to the records adds its own part. A sequel may accept more than the parser
 * does, but never less, or good data would be called bad.
 */

export interface Sequel {
  /** Writes statements that return the verdict. `started` is for the innermost sequence. */
  readonly write: (started?: Local) => void;
  /** The innermost open element. */
  readonly enclosure: Operand;
  /** Where the parser goes on if the element at hand fails. */
  readonly alternative?: Operand | undefined;
}

/** Undefined unless a cursor's records are inside. */
export function sequelOf({ sequel, route }: Place): Sequel | undefined {
  return route.length > 0 ? sequel : undefined;
}

/** The same place in a generator of its own, which shadows the position and may fail. */
export function apart(place: Place): Place {
  const exit = (failure?: Code) => place.out.line(code`return ${failure ?? rt.NOTHING};`);
  return place.with({ exit, route: [], residue: undefined, onStored: undefined });
}

/** A place for terms after which `part` is parsed. */
export function followedBy(place: Place, part: (after: Place, started?: Local) => void): Place {
  const outer = sequelOf(place);
  if (!outer) return place;
  const write = (started?: Local) => {
    part(apart(place), started);
    outer.write();
  };
  return place.with({ sequel: { ...outer, write } });
}

/** A place for the term at hand, whose terminator and trailing skip follow its content. */
export function followedByFraming(place: Place): Place {
  return followedBy(place, (after) => {
    const framing = { ...place.term.framing, initiator: undefined };
    const terminate = (at: Place) => void delimited(at, framing, undefined, (inside) => inside);
    if (mayLackDelimiters(place.term)) quietAttempt(after, "terminator", terminate);
    else terminate(after);
    leadOut(after, framing);
  });
}

/** The sequel of a function's content. The outermost has no `enclosure`. */
export function sequelOfContent({ out, state, position }: Place, enclosure?: Local): Sequel {
  const rest = enclosure
    ? code`${enclosure}.rest(${position})`
    : code`${rt.endsInput}(${state}, ${position})`;
  return {
    write: () => out.line(code`return yield* ${rest};`),
    enclosure: enclosure ?? code`undefined`,
  };
}

/** A generator function that takes the position, and then `others` with their types. */
export function generatorOf(
  { out, position }: Place,
  body: () => void,
  ...others: (readonly [Local, Code])[]
): Code {
  const parameters = [[position, code`number`] as const, ...others].map(
    ([local, type]) => code`${ifUsed(local, code`${local}`, verbatim(`_${local.hint}`))}: ${type}`,
  );
  const result = runtimeType("Resumable");
  return code`function* (${joined(parameters)}): ${result} {\n${out.capture(body)}}`;
}

/** The place for the content of a complex element, which is parsed by another function. */
export function enclosing(place: Place): Place {
  const { out, term, occursIndex } = place;
  const sequel = sequelOf(place);
  if (!sequel || term.kind !== "element") return place;
  const members = [
    code`outer: ${sequel.enclosure}`,
    code`site: ${place.site()}`,
    code`index: ${term.isArray ? occursIndex : 0}`,
    code`rest: ${generatorOf(place, () => sequel.write())}`,
    sequel.alternative && code`alternative: ${sequel.alternative}`,
  ];
  const enclosure = new Local(`in${term.name.replace(/^./u, (first) => first.toUpperCase())}`);
  const type = runtimeType("Enclosure");
  out.lineIfUsed(enclosure, code`const ${enclosure}: ${type} = {\n${joined(members, ",\n")},\n};`);
  return place.with({ sequel: { ...sequel, enclosure } });
}
