import { mayLackDelimiters } from "../../generator/analysis/constant-length.js";
import {
  code,
  ifUsed,
  joined,
  Local,
  rt,
  runtimeType,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import { Fact, type Place } from "../context/place.js";
import { leadOut } from "../framing/alignment.js";
import { quietAttempt } from "../framing/backtracking.js";
import { delimited } from "../framing/delimiters.js";
import { awaitedElements } from "./assertions.js";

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

const sequel = new Fact<Sequel>();

/** Undefined unless a cursor's records are inside. */
export function sequelOf(place: Place): Sequel | undefined {
  return place.infoset.leadsTo && place.recall(sequel);
}

export function withSequel(place: Place, rest: Sequel): Place {
  return place.knowing(sequel, rest);
}

/** The same place in a generator of its own, which shadows the position and may fail. */
export function apart(place: Place): Place {
  const exit = (failure?: Code) => place.out.line(code`return ${failure ?? rt.NOTHING};`);
  return place
    .with({ exit, infoset: place.infoset.plain, residue: undefined })
    .knowing(awaitedElements, undefined);
}

/** A place for terms after which `part` is parsed. */
export function followedBy(place: Place, part: (after: Place, started?: Local) => void): Place {
  const outer = sequelOf(place);
  if (!outer) return place;
  const write = (started?: Local) => {
    part(apart(place), started);
    outer.write();
  };
  return withSequel(place, { ...outer, write });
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
export function withSequelOfContent(place: Place, enclosure?: Local): Place {
  const { out, state, position } = place;
  const rest = enclosure
    ? code`${enclosure}.rest(${position})`
    : code`${rt.endsInput}(${state}, ${position})`;
  return withSequel(place, {
    write: () => out.line(code`return yield* ${rest};`),
    enclosure: enclosure ?? code`undefined`,
  });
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
  const outer = sequelOf(place);
  if (!outer || term.kind !== "element") return place;
  const members = [
    code`outer: ${outer.enclosure}`,
    code`site: ${place.site()}`,
    code`index: ${term.isArray ? occursIndex : 0}`,
    code`rest: ${generatorOf(place, () => outer.write())}`,
    outer.alternative && code`alternative: ${outer.alternative}`,
  ];
  const enclosure = new Local(`in ${term.name}`);
  const type = runtimeType("Enclosure");
  out.lineIfUsed(enclosure, code`const ${enclosure}: ${type} = {\n${joined(members, ",\n")},\n};`);
  return withSequel(place, { ...outer, enclosure });
}
