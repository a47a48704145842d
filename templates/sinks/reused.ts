import { hasPermanentObject, needsOwnLayout } from "../../generator/analysis/plan/nodes.js";
import { isTriedAgain } from "../../generator/analysis/record-routes.js";
import { hasRecursiveType } from "../../generator/terms/recursion.js";
import type { ChoiceTerm, ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { canOverflow, elementsOf } from "../../generator/terms/traits.js";
import {
  code,
  Local,
  property,
  rt,
  type Code,
  type ModuleFile,
  type Operand,
} from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import type { SideEntry } from "../context/sides.js";
import { literalNode, newNodeBy, placeholderOf, type Blank } from "./blank-nodes.js";
import { holderOf, NodeSink } from "./node-sink.js";
import type { NodeProperty } from "./node-types.js";
import { Attached, Indexed, mayOverflow } from "./occurrences.js";

/** Of a choice with more elements than this, only the branch that was last taken is cleared. */
const maxCleared = 12;
/** From so many branches on, one that is an element is cleared by the name of its case. */
const minClearedByName = 32;
/** Further in, a cursor makes objects anew. It would otherwise keep some for every path it has met. */
const maxReusedDepth = 12;

/**
 * An object that a side keeps. Neither a surplus occurrence nor an attempt at one may have that of
 * the first.
 */
export function keptOrFresh(
  place: Place,
  element: ElementTerm,
  entry: "side" | "spare",
  fresh: Code,
): Code {
  const { depth } = place.frame;
  const mayBeDeep = depth !== 0 && !place.unparses && hasRecursiveType(element);
  const kept = (name: SideEntry) => {
    const held = place.entry(element, name);
    const reused = code`(${held} ??= ${fresh})`;
    return mayBeDeep
      ? code`(${depth} < ${maxReusedDepth} ? ${reused} : (${held} = ${fresh}))`
      : reused;
  };
  if (place.slot === 0) return kept(entry);
  const isRetried = !place.unparses && isTriedAgain(place.frame.type, element);
  if (!canOverflow(element) && !isRetried) return kept(entry);
  const later = canOverflow(element) ? fresh : kept(`${entry}Again`);
  return code`(${place.slot} === 0 ? ${kept(entry)} : ${later})`;
}

/** A side that its parent's keeps. */
export function keptSide(place: Place, element: ElementTerm, type: ComplexType): Local {
  const side = new Local(`${element.name}Side`);
  const fresh = place.infoset.sides.fresh(type);
  const statement = () => code`const ${side} = ${keptOrFresh(place, element, "side", fresh)};`;
  if (place.needs(element, "side")) place.out.line(statement());
  else place.out.lazyLine(side, statement);
  return side;
}

/** Whether an expression could keep the value in a variable, for longer than its record lasts. */
function mayBeKept(place: Place, element: ElementTerm): boolean {
  return (
    element.statements.setVariables.length > 0 ||
    place.plan.needs.parse.of(place.frame.type, element).size > 0
  );
}

/**
 * Fills the same objects again and again, for a cursor. A node has every property from the start,
 * and those that are absent are undefined.
 */
export class ReusedSink extends NodeSink {
  override readonly readsMessages: boolean;

  /** It fills the same nodes as `twin`. */
  constructor(program: Program, twin?: ReusedSink, file: ModuleFile = "cursor") {
    super(program, file, "reused", rt.ByteSpan, twin);
    this.readsMessages = program.plan.records.route.length === 0;
  }

  /** Only a cursor's records keep their strings. */
  get sharesStrings(): boolean {
    return this.file === "cursor";
  }

  verb(waits: boolean): string {
    return waits ? "resume" : "read";
  }

  #blankOf(owner: ComplexType, { key, fixed }: NodeProperty): Blank {
    if (!fixed) return { key, value: code`undefined` };
    if (fixed.isArray) return { key, value: code`[]`, isFresh: true };
    if (!hasPermanentObject(owner, fixed)) return { key, value: placeholderOf(fixed) };
    const { content } = fixed;
    const value =
      content.kind === "complex" ? this.newNode(content.type) : code`new ${rt.ByteSpan}()`;
    return { key, value, isFresh: true };
  }

  newNode(type: ComplexType): Code {
    const { types } = this;
    return newNodeBy(types, type, () => {
      const properties = types.propertiesOf(type).filter(({ isSurplus }) => !isSurplus);
      const node = literalNode(
        types,
        type,
        properties.map((each) => this.#blankOf(type, each)),
      );
      if (!needsOwnLayout(type, properties.length)) return code`return ${node};`;
      const layout = types.declare(
        type,
        "as *",
        "constant",
        (self) => code`const ${self} = /* @__PURE__ */ ${rt.ownLayout}();`,
      );
      return code`return ${layout}(${node});`;
    });
  }

  /** Whether the node has one object for the element from the start. */
  #isInPlace({ frame }: Place, element: ElementTerm): boolean {
    return hasPermanentObject(frame.type, element);
  }

  #objectFor(place: Place, element: ElementTerm, fresh: Code): Code {
    if (this.#isInPlace(place, element)) return holderOf(place, element)!;
    return keptOrFresh(place, element, "spare", fresh);
  }

  nodeFor(place: Place, element: ElementTerm, type: ComplexType): Code {
    return this.#objectFor(place, element, this.newNode(type));
  }

  sideFor(place: Place, element: ElementTerm, type: ComplexType): Local {
    return keptSide(place, element, type);
  }

  override begin(place: Place): void {
    this.clear(place, place.frame.type.group);
  }

  override store(place: Place, element: ElementTerm, value: Operand): void {
    if (!this.#isInPlace(place, element)) super.store(place, element, value);
  }

  /** The case comes first, since it tells what must be cleared even after a failure. */
  branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void {
    this.setCase(place, choice, index, true);
    body();
  }

  protected remove(place: Place, keys: ReadonlyMap<string, ElementTerm | undefined>): void {
    const { node } = place.frame.holderOf();
    for (const [key, element] of keys) {
      place.out.line(code`${property(node, key)} = ${this.absent(place, element)};`);
    }
  }

  override clear(place: Place, term: Term): void {
    if (term.kind === "sequence") return term.children.forEach((child) => this.clear(place, child));
    const named = term.kind === "choice" ? place.frame.type.choices.get(term) : undefined;
    if (term.kind !== "choice" || !named || elementsOf(term).length <= maxCleared) {
      return super.clear(place, term);
    }
    const { out, frame } = place;
    const key = property(frame.holderOf().node, named.key);
    const isOwnKey = (branch: Term, index: number) =>
      branch.kind === "element" &&
      !mayOverflow(place, branch) &&
      frame.type.members.get(branch)!.key === named.cases[index]![0];
    if (term.children.length >= minClearedByName && term.children.every(isOwnKey)) {
      return out.line(code`${rt.clearBranch}(${frame.holderOf().node}, ${named.key});`);
    }
    out.block(code`switch (${key})`, () =>
      term.children.forEach((branch, index) => {
        for (const name of named.cases[index]!) out.line(code`case ${name}:`);
        out.paste(
          out.capture(() => {
            this.clear(place, branch);
            out.line(code`break;`);
          }),
        );
      }),
    );
    out.line(code`${key} = undefined;`);
  }

  protected itemsOf(place: Place, element: ElementTerm): Local {
    return this.startItems(place, element, () => code`(${place.entry(element, "items")} ??= [])`);
  }

  /** An array that is seen while it is filled. */
  protected emptied(place: Place, element: ElementTerm): Local {
    const items = this.itemsOf(place, element);
    place.out.line(code`${rt.truncate}(${items}, 0);`);
    return items;
  }

  protected list(place: Place, element: ElementTerm, _isInterleaved: boolean): Occurrences {
    return place.needs(element, "reentered")
      ? new Attached(place, element, this.emptied(place, element))
      : new Indexed(place, element, this.itemsOf(place, element));
  }

  /** Fills the span that is kept for the element. */
  #intoSpan(place: Place, element: ElementTerm, fill: (span: Code) => Code): Operand {
    const span = fill(this.#objectFor(place, element, code`new ${rt.ByteSpan}()`));
    return this.#isInPlace(place, element) ? place.out.result(element.name, span) : span;
  }

  holdBytes(place: Place, element: ElementTerm, bytes: Operand): Operand {
    return this.#intoSpan(place, element, (span) => code`${span}.cover(${bytes})`);
  }

  holdRange(place: Place, element: ElementTerm, range: Code): Operand {
    return this.#intoSpan(place, element, (span) => code`${span}.set(${place.bytes}, ${range})`);
  }

  holdBits(place: Place, element: ElementTerm, bits: Code): Operand {
    if (mayBeKept(place, element))
      return this.holdBytes(place, element, code`${rt.readBitString}(${bits})`);
    return this.#intoSpan(place, element, (span) => code`${rt.spanOfBits}(${span}, ${bits})`);
  }

  /** A parser that waits also reads headers. A plain one may read a record that is kept. */
  outlivesData(place: Place, element?: ElementTerm): boolean {
    if (!element || place.waits) return true;
    const { route, areRead, setBytes } = place.plan.records;
    return route.length > 0 && (areRead || (setBytes && mayBeKept(place, element)));
  }

  asBytes(value: Operand, mayLack = false): Operand {
    return mayLack ? code`${rt.viewOf}(${value})` : code`${value}.view()`;
  }

  /** A record, or a message, keeps the function that has its name. */
  merges({ waits, plan, frame }: Place, element: ElementTerm): boolean {
    return (
      !waits && element !== plan.records.element && plan.fast.isMerged(frame.instance, element)
    );
  }
}
