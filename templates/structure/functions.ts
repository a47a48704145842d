import type { Instance } from "../../generator/analysis/instances.js";
import { fromParent, isNodeOf, type OpenNode } from "../../generator/analysis/open-nodes.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Code,
  Declaration,
  flatten,
  ifUsed,
  joined,
  Local,
  localsUsedBy,
  Mention,
  runtimeType,
  type Operand,
} from "../code/code.js";
import { Frame, type NodeAndSide } from "../context/frame.js";
import { dataAt, startOfContent, type Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import type { SideField } from "../context/sides.js";
import { noDelimiters } from "../expressions/settings.js";
import type { Carried } from "../framing/separators.js";
import { sequelOf, withSequelOfContent } from "./sequel.js";

/* A generated function, and the calls of it. */

/** What a function is specialised for. */
export interface Context extends Pick<Place, "infoset" | "waits" | "residue"> {
  readonly instance: Instance;
}

export interface Naming {
  /** What follows the verb. */
  readonly name: string;
  /** Sets it apart from others of the name, after its context has failed to. */
  readonly qualifier?: string | undefined;
  readonly comment?: string | undefined;
}

/** What a caller has to offer. A function takes only what it uses. */
export interface Arguments {
  readonly state: Operand;
  readonly position: Operand;
  readonly scope: Operand;
  readonly occursIndex: Operand;
  readonly enclosure?: Operand | undefined;
  readonly output?: Operand;
  readonly carried?: Carried | undefined;
  /** The type of the caller's content, for a function that serves several. */
  readonly owner?: ComplexType;
  readonly depth?: Operand;
  /** Without a node, the one that the function fills or writes. */
  holderOf(open?: OpenNode): { readonly node: Operand; readonly side: Operand };
}

interface Parameter {
  readonly local: Local;
  readonly type: () => Operand;
  readonly argument: (given: Arguments) => Operand;
}

function hintsOf({ infoset, waits, residue }: Context, { name, qualifier }: Naming): string[] {
  const plain = `${infoset.verb(waits)} ${name}`;
  const variant = `${plain}${infoset.leadsTo ? " by records" : ""}${residue === undefined ? " at any bit" : ""}`;
  return [plain, variant, ...(qualifier ? [`${variant} ${qualifier}`] : [])];
}

/** The functions that call one another. What each of them takes is found for all at once. */
class Cycle {
  /** Those that were called while their bodies were being written, and still are. */
  readonly unwritten = new Set<Callee>();
  /** The bodies of the others, each with what is told the locals in use. */
  readonly written = new Map<Code, (used: Set<Local>) => void>();
  calls = 0;
}

/** It can be called before its body is written. */
export class Callee {
  /** It waits for data, or for a record to unparse. */
  readonly isGenerator: boolean;
  /** The parameters for what is carried, by its hints. */
  readonly carried: Readonly<Record<string, Local>>;
  readonly #context: Context;
  readonly #frame: Frame;
  readonly #cycle: Cycle;
  readonly #declaration: Declaration;
  #isWritten = false;
  readonly #locals = {
    position: new Local("position"),
    scope: new Local("scope"),
    occursIndex: new Local("occursIndex"),
    enclosure: new Local("enclosure"),
  };
  readonly #offered: readonly Parameter[];
  #kept: readonly Parameter[] | undefined;
  #statements: Code | undefined;
  #sideFields: readonly SideField[] = [];

  /** With `shared`, it serves that element in any type, and knows nothing else of the node. */
  constructor(
    program: Program,
    context: Context,
    naming: Naming,
    carried: Carried = {},
    shared?: ElementTerm,
  ) {
    const { infoset, waits, instance } = (this.#context = context);
    const unparses = infoset.direction === "unparse";
    this.#frame = new Frame(program, instance);
    this.#cycle = program.once(Cycle, () => new Cycle());
    this.isGenerator = waits || (unparses && infoset.leadsTo !== undefined);
    const extras = Object.entries(carried).flatMap(([hint, each]): Parameter | [] => {
      const argument = (given: Arguments) => given.carried![hint]!.value;
      return each ? { local: new Local(hint), type: () => each.type, argument } : [];
    });
    this.carried = Object.fromEntries(extras.map(({ local }) => [local.hint, local]));
    const { position, scope, occursIndex, enclosure } = this.#locals;
    const { depth } = this.#frame;
    const plain = (
      local: Local,
      type: Operand,
      key: "state" | "position" | "scope" | "occursIndex" | "enclosure" | "output" | "depth",
    ): Parameter => ({ local, type: () => type, argument: (given) => given[key]! });
    this.#offered = [
      plain(this.#frame.state, runtimeType(unparses ? "UnparseState" : "ParseState"), "state"),
      plain(position, code`number`, "position"),
      ...(infoset.outputType ? [plain(this.#frame.output, infoset.outputType, "output")] : []),
      ...(shared ? this.#sharedHolder(shared) : this.#holders()),
      plain(scope, runtimeType("DelimiterScope"), "scope"),
      plain(occursIndex, code`number`, "occursIndex"),
      ...(waits && infoset.leadsTo
        ? [plain(enclosure, runtimeType("Enclosure"), "enclosure")]
        : []),
      ...(depth ? [plain(depth, code`number`, "depth")] : []),
      ...extras,
    ];
    const [hint, ...others] = hintsOf(context, naming);
    const options = {
      file: infoset.file,
      hint: hint!,
      otherHints: () => others,
      kind: "function",
      comment: naming.comment,
    } as const;
    this.#declaration = new Declaration(options, (self) => {
      const signature = joined(this.#kept!.map(({ local, type }) => code`${local}: ${type()}`));
      const [keyword, result] = this.isGenerator
        ? [code`function*`, runtimeType(unparses ? "Writing" : "Resumable")]
        : [code`function`, code`number`];
      return code`${keyword} ${self}(${signature}): ${result} {\n${this.#statements}}`;
    });
  }

  #holders(): Parameter[] {
    const { infoset, instance } = this.#context;
    const all = [[undefined, this.#frame.holderOf()] as const, ...this.#frame.enclosing];
    return all.flatMap(([open, { node, side }]): Parameter[] => [
      {
        local: node,
        type: () => infoset.nodeType((open ?? instance).type),
        argument: (given) => given.holderOf(open).node,
      },
      {
        local: side,
        type: () => infoset.sides.typeOf((open ?? instance).type),
        argument: (given) => given.holderOf(open).side,
      },
    ]);
  }

  #sharedHolder(element: ElementTerm): Parameter[] {
    const { infoset, instance } = this.#context;
    const { node, side } = this.#frame.holderOf();
    const sideOf = ({ owner, holderOf }: Arguments) => {
      const mentions = this.#sideFields.map((field) => infoset.sides.mention(owner!, field));
      return joined([holderOf().side, ...mentions], "");
    };
    return [
      {
        local: node,
        type: () => infoset.nodeTypeWith(instance.type, element),
        argument: ({ holderOf }) => holderOf().node,
      },
      { local: side, type: () => infoset.sides.typeWith(this.#sideFields), argument: sideOf },
    ];
  }

  /** `body` writes its statements. */
  define(body: (place: Place) => void): this {
    const frame = this.#frame;
    const { program, out } = frame;
    const { infoset, waits, residue } = this.#context;
    const { position, scope, occursIndex, enclosure } = this.#locals;
    const isOutermost = frame.type === program.plan.document.type;
    const cycle = this.#cycle;
    const callsBefore = cycle.calls;
    const work = out.capture(() => {
      const place = startOfContent({
        ...{ frame, infoset, waits, position, residue },
        ...dataAt(frame, waits || infoset.direction === "unparse"),
        scope: isOutermost ? noDelimiters(program) : scope,
        occursIndex: isOutermost ? 1 : occursIndex,
        exit: frame.exit,
      });
      body(
        waits && infoset.leadsTo
          ? withSequelOfContent(place, isOutermost ? undefined : enclosure)
          : place,
      );
      out.finish(code`return ${position};`);
    });
    const statements = code`${frame.prologue()}${work}`;
    this.#isWritten = true;
    if (cycle.calls === callsBefore) return this.#finish(statements, localsUsedBy(statements));
    cycle.written.set(statements, (used) => this.#finish(statements, used));
    cycle.unwritten.delete(this);
    if (cycle.unwritten.size === 0) {
      const used = localsUsedBy(new Code([...cycle.written.keys()]));
      for (const finish of cycle.written.values()) finish(used);
      cycle.written.clear();
    }
    return this;
  }

  #finish(statements: Code, used: Set<Local>): this {
    // Only the tokens are kept, which takes a fraction of the memory.
    const tokens = flatten(statements, used);
    this.#statements = new Code(tokens);
    this.#sideFields = this.#context.infoset.sides.fieldsAmong(
      this.#frame.type,
      tokens.filter((each) => each instanceof Mention),
    );
    this.#kept = this.#offered.filter(({ local }) => used.has(local));
    return this;
  }

  call(given: Arguments): Code {
    if (this.#kept)
      return code`${this.#declaration}(${joined(this.#kept.map(({ argument }) => argument(given)))})`;
    this.#cycle.calls++;
    if (!this.#isWritten) this.#cycle.unwritten.add(this);
    // Every function of a cycle uses the state, since one of them checks the depth.
    const others = this.#offered
      .slice(1)
      .map(({ local, argument }) => ifUsed(local, () => code`, ${argument(given)}`));
    return code`${this.#declaration}(${given.state}${joined(others, "")})`;
  }
}

/** For a call of the content of a child, whose own are `holder`. */
export function holdersInside(
  frame: Frame,
  child: Instance,
  holder: NodeAndSide,
): Arguments["holderOf"] {
  return (open) => (!open || isNodeOf(child, open) ? holder : frame.holderOf(fromParent(open)));
}

/** Calls a function from a place, and moves to the position that it returns. */
export function callFrom(
  place: Place,
  callee: Callee,
  given: Pick<Arguments, "holderOf" | "carried" | "depth">,
  onFailure?: () => void,
): void {
  const { state, position, scope, occursIndex, frame } = place;
  const enclosure = sequelOf(place)?.enclosure;
  const call = callee.call({
    state,
    position,
    scope,
    occursIndex,
    enclosure,
    output: frame.output,
    owner: frame.type,
    depth: frame.depth,
    ...given,
  });
  const result = callee.isGenerator ? code`yield* ${call}` : call;
  const move = () => {
    place.moveTo(result);
    if (!place.unparses) place.out.if(code`${position} < 0`, onFailure ?? (() => place.exit()));
  };
  const passesFailureOn = place.unparses || (!onFailure && place.exit === frame.exit);
  if (passesFailureOn) place.out.unlessLast(code`return ${result};`, move);
  else move();
}
