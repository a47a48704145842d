import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, Local, rt, type Code, type Operand } from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";
import type { Membership } from "../framing/separators.js";
import { holderOf } from "../sinks/node-sink.js";
import { apart, generatorOf, sequelOf, type Sequel } from "../structure/sequel.js";

/** An array, or an optional element, on the way to the records. */
export interface RouteArray {
  readonly place: Place;
  readonly element: ElementTerm;
  readonly occurrences: Occurrences;
  readonly membership: Membership;
}

/** Writes `body` for expressions that see `count` occurrences, and then puts things back. */
function asIfFinished(
  { element, occurrences }: RouteArray,
  place: Place,
  count: Operand,
  body: () => void,
): void {
  const { out, sink, frame } = place;
  const { items, keepsAll } = occurrences;
  if (!place.needs(element, "read") && !place.needs(element, "counted")) return body();
  if (items && !keepsAll) {
    out.line(code`${rt.standFor}(${items}, ${count});`);
    return body();
  }
  const holder = items ? code`${items}[${count}]` : holderOf(place, element)!;
  const current = out.result("current", holder);
  const absent = code`undefined as ${sink.keptType(frame.type, element)} | undefined`;
  if (items) out.line(code`${rt.truncate}(${items}, ${count});`);
  else out.if(code`${count} === 0`, () => sink.store(place, element, absent));
  out.block(
    code`try`,
    body,
    code` finally {\nif (${current} !== undefined) ${holder} = ${current};\n}`,
  );
}

/** What follows an array on the route, for a cursor to rehearse. */
export class Rest {
  readonly sequel: Sequel;
  /** Whether an infix separator must come before whatever is next, if that is not yet known. */
  readonly started: Local | undefined;
  readonly #array: RouteArray;
  readonly #parser: Local;

  constructor(array: RouteArray) {
    const { place, element, membership } = (this.#array = array);
    this.sequel = sequelOf(place)!;
    const leads = membership.separators?.leads;
    this.started = leads instanceof Local ? leads : undefined;
    const [count, started] = [new Local("count"), this.started && new Local("hasStarted")];
    const parser = generatorOf(
      place,
      () => asIfFinished(array, apart(place), count, () => this.sequel.write(started)),
      [count, code`number`],
      ...(started ? [[started, code`boolean`] as const] : []),
    );
    this.#parser = place.out.constant(`${element.name}Sequel`, parser);
  }

  /** A rehearsal of it, if the array ends here. */
  from(includesCurrent: boolean): Code {
    const { place, occurrences } = this.#array;
    const { count } = occurrences;
    const operands = includesCurrent
      ? [code`${count} + 1`, this.started && true]
      : [count, this.started];
    return code`${this.#parser}(${joined([place.position, ...operands])})`;
  }
}

/** Lets the cursor know that no occurrence is under way. */
export function pauseAt(place: Place, step = code`() => ${rt.NOTHING}`): void {
  place.out.line(code`${place.state}.recordEnd = ${place.position};`);
  place.moveTo(code`yield ${step}`);
}

/** Tries again where the cursor has answered with a position. */
export function continueAt(place: Place, next: Local): void {
  place.out.if(code`${next} >= 0`, () => {
    place.moveTo(next);
    place.out.line(code`continue;`);
  });
}
