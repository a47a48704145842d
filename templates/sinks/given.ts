import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { heldType } from "../../generator/schema/value-type.js";
import { hasRecursiveType, isRecursive } from "../../generator/terms/recursion.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  joined,
  Local,
  property,
  rt,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import { valueHolder, type Place, type Source } from "../context/place.js";
import type { Program } from "../context/program.js";
import { Sides } from "../context/sides.js";
import { inputTypeOf } from "./input-type.js";
import { keptSide } from "./reused.js";

/** The source of an unparser: the infoset that the caller gives. */
export class GivenSource implements Source {
  readonly direction = "unparse";
  readonly file = "unparse";
  readonly label = "input";
  readonly sharesFunctions = true;
  readonly sides: Sides;
  readonly #program: Program;

  constructor(program: Program, sides?: Sides) {
    this.#program = program;
    this.sides = sides ?? new Sides(program, this);
  }

  get leadsTo(): ElementTerm | undefined {
    return undefined;
  }

  get plain(): Source {
    return this;
  }

  inside(_element: ElementTerm): Source {
    return this;
  }

  verb(): string {
    return "unparse";
  }

  nodeType(): Operand {
    return inputTypeOf(this.#program);
  }

  nodeTypeWith(): Operand {
    return this.nodeType();
  }

  valueType({ content }: ElementTerm): Operand {
    return content.kind === "complex" ? this.nodeType() : verbatim(heldType(content.type));
  }

  keptType(_owner: ComplexType, element: ElementTerm): Operand {
    return this.valueType(element);
  }

  /** The optional properties of a node that has many. */
  #gathered({ frame }: Place): Code {
    const field = { name: "$given", type: code`unknown`, isList: true, holds: "spare" } as const;
    return this.sides.field({ side: frame.holderOf().side, owner: frame.type }, field);
  }

  begin(place: Place): void {
    const { frame, out, plan } = place;
    const keys = plan.fast.inputSlots(frame.type)?.keys();
    if (!keys) return;
    const slots = place.built(
      `${plan.nameOf(frame.type)} slots`,
      code`${rt.slotsOfKeys}([${joined([...keys])}])`,
    );
    out.line(code`${rt.gatherKeys}(${frame.holderOf().node}, ${slots}, ${this.#gathered(place)});`);
  }

  #under(place: Place, key: string): Code {
    const { frame, plan } = place;
    const slot = plan.fast.inputSlots(frame.type)?.get(key);
    return slot === undefined
      ? property(frame.holderOf().node, key)
      : code`${this.#gathered(place)}[${slot}]`;
  }

  given(place: Place, element: ElementTerm): Code {
    const holder = place.recall(valueHolder);
    if (holder) return code`${holder}`;
    return element.hidden
      ? code`undefined`
      : this.#under(place, place.frame.type.members.get(element)!.key);
  }

  surplus(place: Place, element: ElementTerm): Code {
    return this.#under(place, surplusKey(place.frame.type.members.get(element)!.key));
  }

  /** What one pass has learned is kept for the next. */
  sideFor(place: Place, element: ElementTerm, type: ComplexType): Local {
    const { chains, records, needs } = place.plan;
    // If each level forgot what its items had learned, it would double the passes over them.
    const isLevel = hasRecursiveType(element) && isRecursive(place.frame.type);
    const isWrittenAgain =
      element.isArray && !isLevel
        ? chains.holdsArray(element) && records.route.at(-1) !== element
        : needs.unparse.anchors.size > 0;
    if (isWrittenAgain || place.needs(element, "side")) return keptSide(place, element, type);
    const side = new Local(`${element.name}Side`);
    const spare = () => code`${place.entry(element, "spareSide")} ??= ${this.sides.fresh(type)}`;
    place.out.lazyLine(side, () => code`const ${side} = ${this.sides.reset(type, spare())};`);
    return side;
  }
}
