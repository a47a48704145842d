import { plusBits, type Residue } from "../../generator/analysis/alignment.js";
import type { Instance } from "../../generator/analysis/instances.js";
import type { Needs } from "../../generator/analysis/needs.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import type { ComplexType, Direction, ElementTerm, Term } from "../../generator/terms/term.js";
import {
  code,
  ifUsed,
  joined,
  Local,
  localsUsedBy,
  rt,
  type Code,
  type Operand,
} from "../code/code.js";
import { NodeLayouts, type TargetFile } from "../sinks/nodes.js";
import type { Program } from "./program.js";
import type { Sequel } from "../structure/sequel.js";
import { SiteTable } from "./sites.js";
import { plus, Writer } from "../code/writer.js";

/** "cursor" reuses its nodes. "resumable" does too, and waits for data: see parse/resumable.ts. */
export type Mode = "tree" | "cursor" | "resumable" | "unparse";

/** What the functions of one generated file share. */
export class Target {
  readonly program: Program;
  readonly file: TargetFile;
  readonly direction: Direction;
  readonly sites: SiteTable;
  readonly layouts: NodeLayouts;
  readonly needs: Needs;

  constructor(program: Program, file: TargetFile) {
    this.program = program;
    this.file = file;
    this.direction = file === "unparse" ? "unparse" : "parse";
    this.sites = new SiteTable(file);
    this.layouts = new NodeLayouts(program, file);
    this.needs = program.analysis.needs[this.direction];
    const { name, location } = program.analysis.document.root;
    this.sites.numberOf(name, location, "");
  }
}

export interface NodeAndSide {
  readonly node: Local;
  readonly side: Local;
}

/** The content of a complex type, which as a rule is one generated function. */
export class Frame {
  readonly target: Target;
  readonly instance: Instance;
  readonly out: Writer;
  readonly state: Local;
  /** Its own type's, and those of the enclosing types that its expressions reach. */
  readonly holders = new Map<ComplexType, NodeAndSide>();

  /** The variables that hold children which paths start from, and the statements that declare them. */
  readonly keptChildren = new Map<ElementTerm, { local: Local; statement: Code }>();

  /** The frame whose function this one's content is merged into. */
  readonly #host: Frame | undefined;

  constructor(target: Target, instance: Instance, host?: { frame: Frame; holder: NodeAndSide }) {
    this.target = target;
    this.instance = instance;
    this.#host = host?.frame;
    this.out = host?.frame.out ?? new Writer();
    this.state = host?.frame.state ?? new Local("state");
    this.holders.set(
      instance.type,
      host?.holder ?? { node: new Local("node"), side: new Local("side") },
    );
  }

  get type(): ComplexType {
    return this.instance.type;
  }

  keptChild(element: ElementTerm, type: Operand): Local {
    if (!this.keptChildren.has(element)) {
      const local = new Local(element.name);
      const statement = ifUsed(local, code`let ${local}: ${type} | undefined;\n`);
      this.keptChildren.set(element, { local, statement });
    }
    return this.keptChildren.get(element)!.local;
  }

  /** No type contains itself, so a type names one enclosing element. */
  holderOf(type: ComplexType = this.type): NodeAndSide {
    if (!this.holders.has(type)) {
      if (this.#host) return this.#host.holderOf(type);
      const name = type.name.replace(/^./u, (first) => first.toLowerCase());
      this.holders.set(type, { node: new Local(name), side: new Local(`${name}Side`) });
    }
    return this.holders.get(type)!;
  }
}

interface LocalInstance {
  readonly value: Operand;
  /** Of a string whose length is known. */
  readonly length: number | undefined;
}

interface PlaceFields {
  readonly frame: Frame;
  readonly mode: Mode;
  /** What errors are reported against. */
  readonly term: Term;
  /** The variable that holds the position in bits. */
  readonly position: Local;
  /** Bits that a fixed run has passed, but not yet added to `position`. */
  readonly offsetInBits: number;
  /** In a fixed run, whose bounds are checked: the index of its first byte, if that is known. */
  readonly run: { readonly at: Operand; readonly residue: Residue } | undefined;
  readonly residue: Residue;
  readonly bytes: Operand;
  readonly view: Operand;
  /** The delimiters in scope. */
  readonly scope: Operand;
  /** dfdl:occursIndex(). */
  readonly occursIndex: Operand;
  /** Where in its array the occurrence at hand is kept, from 0. */
  readonly slot: Operand;
  /** The element at hand, once it has a value or a node. */
  readonly self: { readonly value: Operand; readonly side?: Local } | undefined;
  /** The elements from here down to the one that a cursor yields, if that is inside. */
  readonly route: readonly ElementTerm[];
  /** What a resumable parser has yet to read after the terms on the route. */
  readonly sequel?: Sequel | undefined;
  /** The local variables that have an instance here. */
  readonly locals?: ReadonlyMap<VariableDeclaration, LocalInstance> | undefined;
  /** Told of each single element of the node once it is there. */
  readonly onStored?: ((element: ElementTerm) => void) | undefined;
  /** Whether the group at hand lacks its separator, so that nothing optional in it occurs. */
  readonly isMissing?: Operand | undefined;
  /** Writes the way out. A `failure` is a call that notes it; without one it is already noted. */
  readonly exit: (failure?: Code) => void;
}

/** A point in a generated function, and all that is known there. */
export type Place = PlaceFields & PlaceMethods;

class PlaceMethods {
  with(this: Place, changes: Partial<PlaceFields>): Place {
    const place = Object.assign(newPlace(this), changes);
    return this.program.analysis.fastPaths ? place : Object.assign(place, { residue: undefined });
  }

  get #place(): Place {
    return this as PlaceMethods as Place;
  }

  get out(): Writer {
    return this.#place.frame.out;
  }

  get state(): Local {
    return this.#place.frame.state;
  }

  get target(): Target {
    return this.#place.frame.target;
  }

  get program(): Program {
    return this.target.program;
  }

  get unparses(): boolean {
    return this.#place.mode === "unparse";
  }

  get reusesNodes(): boolean {
    return this.target.file === "cursor";
  }

  /** The true position. */
  get here(): Operand {
    const { position, offsetInBits } = this.#place;
    return offsetInBits === 0 ? position : code`${position} + ${offsetInBits}`;
  }

  site(this: Place, expected = "", location = this.term.location): number {
    const name = this.term.kind === "element" ? this.term.name : "";
    return this.target.sites.numberOf(name, location, expected);
  }

  moveTo(this: Place, position: Operand): void {
    this.out.line(code`${this.position} = ${position};`);
  }

  /** The index of the byte that is so many after the one at hand. The residue must be known. */
  byteIndex(this: Place, further = 0): Operand {
    const { run, position, residue, offsetInBits } = this;
    if (run) return plus(run.at, ((run.residue! + offsetInBits) >> 3) + further);
    return plus(residue ? code`(${position} - ${residue}) / 8` : code`${position} / 8`, further);
  }

  /** The place after bits that are known to be there. */
  advance(this: Place, lengthInBits: number): Place {
    const residue = plusBits(this.residue, lengthInBits);
    if (this.run) return this.with({ residue, offsetInBits: this.offsetInBits + lengthInBits });
    if (lengthInBits > 0) this.out.line(code`${this.position} += ${lengthInBits};`);
    return this.with({ residue });
  }

  /** Moves to a position that a runtime function returns, which in a run is known already. */
  follow(this: Place, call: Code): void {
    if (this.run) this.out.line(code`${call};`);
    else this.moveTo(call);
  }

  /** Makes room for output. */
  reserve(this: Place, lengthInBits: Operand): void {
    if (!this.run) this.out.line(code`${this.state}.reserve(${this.position}, ${lengthInBits});`);
  }

  /** Remembers the position. A cursor may move the bytes while it yields a record inside. */
  mark(this: Place, hint: string): Operand {
    if (this.route.length === 0) return this.out.constant(hint, this.here);
    const absolute = this.out.constant(hint, code`${this.here} + ${this.state}.origin`);
    return code`(${absolute} - ${this.state}.origin)`;
  }

  /** Fails the parse, because the data is not what was `expected`. */
  failIf(this: Place, condition: Operand, expected: string, found?: Operand): void {
    const rest = found === undefined ? undefined : code`, ${found}`;
    this.out.if(condition, () =>
      this.exit(code`${this.state}.fail(${this.site(expected)}, ${this.here}${rest})`),
    );
  }

  /** Fails in either direction, with a whole message. */
  refuseIf(this: Place, condition: Operand, message: Operand, kind?: "schema" | "limit"): void {
    const reason = kind ? code`${message}, ${kind}` : message;
    this.out.if(condition, () => {
      if (this.unparses) return this.out.line(code`throw new ${rt.Fault}(${reason});`);
      this.exit(code`${this.state}.failBecause(${this.site()}, ${this.here}, ${reason})`);
    });
  }

  /** Statements that may throw a `Fault`, which a parser turns into a failure. */
  guarded(this: Place, body: () => void): void {
    if (this.unparses) return body();
    const thrown = new Local("thrown");
    const failure = code`${this.state}.failWith(${this.site()}, ${this.here}, ${thrown})`;
    const handler = this.out.capture(() => this.exit(failure));
    this.out.block(
      code`try`,
      body,
      code` catch ${localsUsedBy(handler).has(thrown) ? code`(${thrown}) ` : undefined}{\n${handler}}`,
    );
  }

  /** The value of code that may throw a `Fault`. */
  fallible(this: Place, hint: string, type: Operand, value: Code): Local {
    if (this.unparses) return this.out.result(hint, value);
    const local = this.out.variable(hint, undefined, type);
    this.guarded(() => this.out.resultInto(local, value));
    return local;
  }

  /** The value of code that looks at the data. A resumable parser repeats it until it is final. */
  decided(this: Place, hint: string, value: Code, type: Operand = code`number`): Local {
    if (this.mode !== "resumable") return this.out.result(hint, value);
    const local = this.out.variable(hint, undefined, type);
    this.decideInto(local, value);
    return local;
  }

  decideInto(this: Place, local: Local, value: Code): void {
    if (this.mode !== "resumable") return this.out.resultInto(local, value);
    const again = code` while (${this.state}.starved && (yield));`;
    this.out.block(code`do`, () => this.out.resultInto(local, value), again);
  }

  /** Fails unless the data reaches `end`. `needed` counts the unit that the site expects. */
  require(this: Place, end: Operand, site: number, needed?: Operand): void {
    const { state, out } = this;
    if (this.run) return;
    const isShort = code`${end} > ${state}.limit`;
    if (this.mode === "resumable")
      out.line(code`while (${isShort} && ${state}.expectsMore) yield;`);
    const operands = joined([site, this.position, needed]);
    out.if(isShort, () => this.exit(code`${state}.failShort(${operands})`));
  }
}

/** Field by field, so that all places have one shape and are quick to copy. */
export function newPlace(fields: PlaceFields): Place {
  const place = new PlaceMethods() as PlaceMethods & {
    -readonly [Key in keyof PlaceFields]: PlaceFields[Key];
  };
  place.frame = fields.frame;
  place.mode = fields.mode;
  place.term = fields.term;
  place.position = fields.position;
  place.offsetInBits = fields.offsetInBits;
  place.run = fields.run;
  place.residue = fields.residue;
  place.bytes = fields.bytes;
  place.view = fields.view;
  place.scope = fields.scope;
  place.occursIndex = fields.occursIndex;
  place.slot = fields.slot;
  place.self = fields.self;
  place.route = fields.route;
  place.sequel = fields.sequel;
  place.locals = fields.locals;
  place.onStored = fields.onStored;
  place.isMissing = fields.isMissing;
  place.exit = fields.exit;
  return place;
}

/** How to name the bytes from here on. Only a plain parser can keep them in constants. */
export function dataAt(frame: Frame, mode: Mode): Pick<PlaceFields, "bytes" | "view"> {
  const [bytes, view] = [code`${frame.state}.bytes`, code`${frame.state}.view`];
  if (mode === "resumable" || mode === "unparse") return { bytes, view };
  return { bytes: frame.out.constant("bytes", bytes), view: frame.out.constant("view", view) };
}
