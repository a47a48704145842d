import { surplusKey } from "../../runtime-min/infoset/terms.js";
import type { ChoiceTerm, ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { lenderOfCases } from "../../generator/terms/case-names.js";
import { code, Local, property, type Code, type ModuleFile, type Operand } from "../code/code.js";
import type { RawTaker } from "../context/infoset.js";
import { valueHolder, type Occurrences, type Place, type Sink } from "../context/place.js";
import type { Program } from "../context/program.js";
import { Sides } from "../context/sides.js";
import { NodeTypes } from "./node-types.js";
import { AttachedOptional, Counted, mayOverflow, Optional } from "./occurrences.js";

/** The property that holds a parsed element. A hidden one has none unless an expression reads it. */
export function holderOf(place: Place, element: ElementTerm): Code | undefined {
  if (element.hidden)
    return place.needs(element, "value") ? place.entry(element, "value") : undefined;
  return property(place.frame.holderOf().node, place.frame.type.members.get(element)!.key);
}

function caseKeysWithin(type: ComplexType, term: Term): string[] {
  if (term.kind === "element") return [];
  const own = term.kind === "choice" ? type.choices.get(term)?.key : undefined;
  return [...(own ? [own] : []), ...term.children.flatMap((child) => caseKeysWithin(type, child))];
}

/** A sink that keeps values in nodes, where expressions can read them. It prints no other event. */
export abstract class NodeSink implements Sink {
  readonly direction = "parse";
  readonly file: ModuleFile;
  readonly label: string;
  readonly sides: Sides;
  readonly types: NodeTypes;
  readonly watchesLayers: boolean = false;
  readonly sharesFunctions: boolean = true;
  readonly readsMessages: boolean = false;
  protected readonly program: Program;

  /** `label` sets the names of its declarations apart. `bytes` is the type of a hexBinary value. */
  constructor(program: Program, file: ModuleFile, label: string, bytes: Operand, twin?: NodeSink) {
    this.program = program;
    this.file = file;
    this.label = label;
    this.types = twin?.types ?? new NodeTypes(program, file, label, bytes);
    this.sides = twin?.sides ?? new Sides(program, this);
  }

  abstract verb(waits: boolean): string;
  abstract newNode(type: ComplexType): Code;
  abstract nodeFor(place: Place, element: ElementTerm, type: ComplexType): Code;
  abstract sideFor(place: Place, element: ElementTerm, type: ComplexType): Local;
  abstract branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void;
  abstract holdBytes(place: Place, element: ElementTerm, bytes: Operand): Operand;
  abstract holdRange(place: Place, element: ElementTerm, range: Code): Operand;
  abstract holdBits(place: Place, element: ElementTerm, bits: Code): Operand;
  abstract outlivesData(place: Place, element?: ElementTerm): boolean;
  abstract asBytes(value: Operand, mayLack?: boolean): Operand;
  abstract merges(place: Place, element: ElementTerm): boolean;
  /** For an array that has a holder. */
  protected abstract list(place: Place, element: ElementTerm, isInterleaved: boolean): Occurrences;
  /** Takes properties of the node at hand away. Each comes with its element, if it has one. */
  protected abstract remove(place: Place, keys: ReadonlyMap<string, ElementTerm | undefined>): void;

  get leadsTo(): ElementTerm | undefined {
    return undefined;
  }

  get plain(): Sink {
    return this;
  }

  inside(_element: ElementTerm): Sink {
    return this;
  }

  begin(_place: Place): void {}
  open(_outer: Place, _element: ElementTerm): void {}
  enter(_place: Place, _element: ElementTerm): void {}
  started(_place: Place): void {}
  spans(_place: Place, _end: Operand): void {}
  found(_place: Place, _value: Operand): void {}
  close(_outer: Place, _element: ElementTerm): void {}
  pass(_place: Place, _outcome: "absent" | "stopValue", _element: ElementTerm): void {}

  mark(_place: Place, _terms: readonly Term[]): () => void {
    return () => {};
  }

  announce(_place: Place, _element: ElementTerm): (count: Operand) => void {
    return () => {};
  }

  rawTaker(_place: Place, _element: ElementTerm): RawTaker | undefined {
    return undefined;
  }

  record(_place: Place, _decline: () => void, body: () => void): void {
    body();
  }

  layer(_place: Place, _name: string, body: () => void): void {
    body();
  }

  nodeType(type: ComplexType): Operand {
    return this.types.ofNode(type);
  }

  nodeTypeWith(owner: ComplexType, element: ElementTerm): Operand {
    return this.types.ofNodeWith(owner, element);
  }

  valueType(element: ElementTerm): Operand {
    return this.types.ofValue(element);
  }

  keptType(owner: ComplexType, element: ElementTerm): Code {
    return this.types.ofMember(owner, element);
  }

  read(_owner: ComplexType, node: Operand, key: string): Code {
    return property(node, key);
  }

  readFirst(_place: Place, owner: ComplexType, node: Operand, element: ElementTerm): Code {
    return this.read(owner, node, owner.members.get(element)!.key);
  }

  /** Sets a property of the node at hand. */
  protected write({ out, frame }: Place, key: string, value: Operand): void {
    out.store(property(frame.holderOf().node, key), value);
  }

  store(place: Place, element: ElementTerm, value: Operand): void {
    const holder = place.recall(valueHolder);
    if (holder) place.out.store(code`${holder}`, value);
    else if (!element.hidden) this.write(place, place.frame.type.members.get(element)!.key, value);
    else if (place.needs(element, "value")) place.out.store(place.entry(element, "value"), value);
  }

  /** A choice inside the branch may give the case. One that `isProvisional` holds until it does. */
  protected setCase(place: Place, choice: ChoiceTerm, index: number, isProvisional = false): void {
    const { type } = place.frame;
    const [named, branch] = [type.choices.get(choice), choice.children[index]!];
    const lender = lenderOfCases(type, choice, branch);
    if (!named || (lender && (lender === branch || !isProvisional))) return;
    this.write(place, named.key, named.cases[index]![0]!);
  }

  occurrences(place: Place, element: ElementTerm, isInterleaved = false): Occurrences {
    if (element.isArray) {
      const isKept = !element.hidden || place.needs(element, "value");
      return isKept ? this.list(place, element, isInterleaved) : new Counted(place, element);
    }
    if (place.needs(element, "reentered"))
      return this.attachedOptional(place, element, isInterleaved);
    return new Optional(place, element, isInterleaved);
  }

  protected attachedOptional(
    place: Place,
    element: ElementTerm,
    isInterleaved: boolean,
  ): Occurrences {
    const remove = (key: string) => this.remove(place, new Map([[key, undefined]]));
    return new AttachedOptional(place, element, isInterleaved, remove);
  }

  /** Names an element's array. Unless the node has it from the start, it is `fresh`. */
  protected startItems(
    place: Place,
    element: ElementTerm,
    fresh: () => Code,
    keyword = code`const`,
  ): Local {
    const { out, frame } = place;
    const { key, conditional } = frame.type.members.get(element)!;
    const items = new Local(`${element.name}Items`);
    if (!element.hidden && !conditional) {
      const held = this.read(frame.type, frame.holderOf().node, key);
      out.lineIfUsed(items, code`${keyword} ${items} = ${held};`);
    } else {
      out.line(code`${keyword} ${items}: ${this.keptType(frame.type, element)} = ${fresh()};`);
      this.store(place, element, items);
    }
    return items;
  }

  /** TypeScript must not conclude that a complex element which a path goes through is never there. */
  protected absent(place: Place, element: ElementTerm | undefined): Code {
    if (element?.content.kind !== "complex" || !place.needs(element, "read"))
      return code`undefined`;
    return code`undefined as ${this.keptType(place.frame.type, element)} | undefined`;
  }

  clear(place: Place, term: Term): void {
    const { type } = place.frame;
    const keys = new Map<string, ElementTerm | undefined>();
    for (const element of elementsOf(term)) {
      const { key, conditional } = type.members.get(element)!;
      const holder = conditional && holderOf(place, element);
      if (!holder) continue;
      if (element.hidden) place.out.line(code`${holder} = ${this.absent(place, element)};`);
      else keys.set(key, element);
      if (!element.hidden && mayOverflow(place, element)) keys.set(surplusKey(key), undefined);
    }
    for (const key of caseKeysWithin(type, term)) keys.set(key, undefined);
    if (keys.size > 0) this.remove(place, keys);
  }
}
