import type { ElementTerm } from "../../generator/terms/term.js";
import { code, type Local, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import type { Place, Source } from "../context/place.js";
import type { Program } from "../context/program.js";
import type { Separators } from "../framing/separators.js";
import { GivenSource } from "../sinks/given.js";
import type { ItemBounds, StreamingSource } from "../structure/records.js";

/* Unparsing that takes its records one by one. See runtime-min/streams/document-writer.ts. */

/** The loop over an array whose items come from the caller. Returns their number. */
function unparseArrivingItems(
  place: Place,
  { least, most, toppedUpTo }: ItemBounds,
  separators: Separators | undefined,
  body: (slot: Local, item: Operand) => void,
): Operand {
  const { out, state, position } = place;
  const slot = out.variable("slot", 0);
  const settled = separators?.settled;
  const refuseIf = (condition: Operand, bound: string) =>
    out.if(condition, () => {
      out.line(code`${state}.site = ${place.site()};`);
      place.refuseIf(true, `expected ${bound} occurrence(s)`);
    });
  out.line(code`${state}.recordsStart = ${position};`);
  out.block(code`for (; ; ${slot}++)`, () => {
    out.line(code`${state}.recordsEnd = ${position};`);
    const turn = out.result("turn", code`yield ${settled ?? position}`);
    for (const local of settled ? [position, settled] : [position]) {
      out.line(code`${local} -= ${turn}.shiftInBits;`);
    }
    const isDone = all(code`${turn}.isEnd`, toppedUpTo === 0 || code`${slot} >= ${toppedUpTo}`);
    out.if(isDone, () => out.line(code`break;`));
    refuseIf(most < Infinity && code`${slot} >= ${most}`, `at most ${most}`);
    body(slot, code`${turn}.record`);
  });
  refuseIf(least > 0 && code`${slot} < ${least}`, `at least ${least}`);
  return slot;
}

/** A writer's source on the way to the records, which come one by one. */
export class ArrivingSource extends GivenSource implements StreamingSource {
  /** From the element at hand down to the records. */
  readonly #route: readonly ElementTerm[];
  readonly #plain: GivenSource;
  readonly #inner: Source;

  constructor(program: Program, plain: GivenSource, route: readonly ElementTerm[]) {
    super(program, plain.sides);
    this.#route = route;
    this.#plain = plain;
    this.#inner = route.length > 1 ? new ArrivingSource(program, plain, route.slice(1)) : plain;
  }

  override get leadsTo(): ElementTerm {
    return this.#route[0]!;
  }

  override get plain(): Source {
    return this.#plain;
  }

  override inside(element: ElementTerm): Source {
    return element === this.leadsTo ? this.#inner : this.#plain;
  }

  readonly loopOver: StreamingSource["loopOver"] = (...operands) =>
    this.#route.length === 1 ? unparseArrivingItems(...operands) : undefined;
}
