import { maxLiteralKeys, startsUndefined } from "../../generator/analysis/plan/nodes.js";
import { isRecursive } from "../../generator/terms/recursion.js";
import type { ChoiceTerm, ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  joined,
  Local,
  property,
  rt,
  type Code,
  type ModuleFile,
  type Operand,
} from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import {
  literalNode,
  newNodeBy,
  noValue,
  placeholderOf,
  storesOf,
  type Blank,
} from "./blank-nodes.js";
import { NodeSink } from "./node-sink.js";
import { Attached, Fitted, Gathered, Pushed } from "./occurrences.js";

/** Makes a new object for each complex element, and a new array for each repeating one. */
export class TreeSink extends NodeSink {
  constructor(program: Program, file: ModuleFile = "parse", label = "") {
    super(program, file, label, code`Uint8Array`);
  }

  verb(): string {
    return "parse";
  }

  #isSparse(type: ComplexType): boolean {
    return this.program.plan.fast.nodeShape(type) === "sparse";
  }

  #newList(element: ElementTerm): Code {
    return this.program.plan.fast.listShape(element) === "literal"
      ? code`[]`
      : code`${rt.listOf}()`;
  }

  #blankOf(owner: ComplexType, key: string, element: ElementTerm): Blank {
    if (!element.isArray) {
      return { key, value: startsUndefined(owner, element) ? noValue : placeholderOf(element) };
    }
    const { fast, needs } = this.program.plan;
    const isUnseen =
      fast.listShape(element) === "gathered" && needs.parse.of(owner, element).size === 0;
    return { key, value: isUnseen ? noValue : this.#newList(element), isFresh: true };
  }

  newNode(type: ComplexType): Code {
    const { types } = this;
    const shape = this.program.plan.fast.nodeShape(type);
    const blanks = () =>
      types
        .propertiesOf(type)
        .flatMap(({ key, fixed }) => (fixed ? this.#blankOf(type, key, fixed) : []));
    if (shape === "constructed") {
      const constructor = types.declare(type, "Blank *", "class", (self) => {
        const fill = code`function (this: ${types.ofNode(type)}) {\n${storesOf(code`this`, blanks())}}`;
        return code`const ${self} = /* @__PURE__ */ ${rt.plainClass}(${fill});`;
      });
      return code`new ${constructor}()`;
    }
    return newNodeBy(types, type, () => {
      const all = blanks();
      const isRoomy = shape === "sparse" && all.length <= maxLiteralKeys;
      return isRoomy ? this.#roomyNode(type, all) : code`return ${literalNode(types, type, all)};`;
    });
  }

  #roomyNode(type: ComplexType, blanks: readonly Blank[]): Code {
    const { types } = this;
    const room = types.propertiesOf(type).length;
    const layout = types.declare(
      type,
      "empty *",
      "constant",
      (self) => code`const ${self} = /* @__PURE__ */ ${rt.roomyLayout}(${room});`,
    );
    const node = new Local("node");
    return code`const ${node} = ${layout}() as ${types.ofNode(type)};\n${storesOf(node, blanks)}return ${node};`;
  }

  nodeFor(_place: Place, _element: ElementTerm, type: ComplexType): Code {
    return this.newNode(type);
  }

  sideFor(place: Place, element: ElementTerm, type: ComplexType): Local {
    const [hint, fresh] = [`${element.name}Side`, this.sides.fresh(type)];
    if (!place.needs(element, "side")) return place.out.constant(hint, fresh);
    return place.out.result(hint, code`${place.entry(element, "side")} = ${fresh}`);
  }

  override read(owner: ComplexType, node: Operand, key: string): Code {
    return this.#isSparse(owner) ? code`${rt.getKey}(${node}, ${key})` : property(node, key);
  }

  /** A sparse node is asked only once for a child that is always there. */
  keepsChild(owner: ComplexType, element: ElementTerm): boolean {
    const { conditional } = owner.members.get(element)!;
    const isLasting = !conditional && !element.isArray && element.content.kind === "complex";
    return isLasting && this.#isSparse(owner) && !isRecursive(owner);
  }

  override readFirst(place: Place, owner: ComplexType, node: Operand, element: ElementTerm): Code {
    const value = super.readFirst(place, owner, node, element);
    if (!this.keepsChild(owner, element)) return value;
    const given = place.frame.givenChildren.get(element);
    if (given) return code`${given}`;
    return code`(${place.frame.keptChild(element, this.keptType(owner, element))} ??= ${value})`;
  }

  protected override write(place: Place, key: string, value: Operand): void {
    const { out, frame } = place;
    if (!this.#isSparse(frame.type)) return super.write(place, key, value);
    out.line(code`${rt.setKey}(${frame.holderOf().node}, ${key}, ${value});`);
  }

  /** V8 keeps an object fast if its newest property is the one deleted. */
  protected remove({ out, frame }: Place, keys: ReadonlyMap<string, unknown>): void {
    out.line(
      code`${rt.dropKeys}(${frame.holderOf().node}, ${joined([...keys.keys()].reverse())});`,
    );
  }

  branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void {
    body();
    this.setCase(place, choice, index);
  }

  protected list(place: Place, element: ElementTerm, isInterleaved: boolean): Occurrences {
    const { out, state, frame } = place;
    const start = (keyword?: Code) =>
      this.startItems(place, element, () => this.#newList(element), keyword);
    const shape = place.plan.fast.listShape(element);
    if (place.needs(element, "reentered")) return new Attached(place, element, start());
    if (shape === "fitted" && !this.#isSparse(frame.type))
      return new Fitted(place, element, start(code`let`));
    if (shape !== "gathered" || isInterleaved) return new Pushed(place, element, start());
    const shared = code`${rt.sharedItems}(${state}) as ${this.keptType(frame.type, element)}`;
    return new Gathered(place, element, out.constant(`${element.name}Items`, shared));
  }

  holdBytes(_place: Place, _element: ElementTerm, bytes: Operand): Operand {
    return bytes;
  }

  holdRange({ state }: Place, _element: ElementTerm, range: Code): Operand {
    return code`${rt.viewBytes}(${state}, ${range})`;
  }

  holdBits(_place: Place, _element: ElementTerm, bits: Code): Operand {
    return code`${rt.readBitString}(${bits})`;
  }

  outlivesData(): boolean {
    return false;
  }

  asBytes(value: Operand): Operand {
    return value;
  }

  merges(): boolean {
    return false;
  }
}
