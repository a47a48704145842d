import { afterTerm, atEntry, type Residue } from "../../generator/analysis/alignment.js";
import type { Instance } from "../../generator/analysis/instances.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Code,
  Declaration,
  flatten,
  joined,
  Local,
  localsUsedBy,
  rt,
  runtimeType,
  type Operand,
} from "../code/code.js";
import {
  dataAt,
  Frame,
  newPlace,
  type Mode,
  type NodeAndSide,
  type Place,
  type Target,
} from "../context/frame.js";
import { processGroup } from "./group.js";
import { pascalCase } from "../sinks/nodes.js";
import { enclosing, sequelOfContent } from "./sequel.js";
import { noDelimiters } from "../expressions/settings.js";
import { fileNameOf } from "../context/sites.js";
import { gatherInputs } from "../sinks/sparse-inputs.js";
import { clearTerm } from "../sinks/storage.js";
import { attempt } from "../framing/uncertainty.js";
import { awaiting } from "../expressions/variables.js";

/* One function for the content of a complex type, in each context that needs its own. */

export interface Context {
  readonly instance: Instance;
  readonly mode: Mode;
  readonly residue: Residue;
  readonly route: readonly ElementTerm[];
}

/** What a caller has to offer. A function takes only what it uses. */
export interface Arguments {
  readonly state: Operand;
  readonly position: Operand;
  readonly scope: Operand;
  readonly occursIndex: Operand;
  readonly enclosure?: Operand | undefined;
  holderOf(type: ComplexType): { readonly node: Operand; readonly side: Operand };
}

export type Callee = ((given: Arguments) => Code) & { readonly isGenerator: boolean };

interface Parameter {
  readonly local: Local;
  readonly type: Operand;
  readonly argument: (given: Arguments) => Operand;
}

const verbs = { tree: "parse", cursor: "read", resumable: "resume", unparse: "unparse" } as const;

/** Whether the function is a generator, which waits for data or for a record to unparse. */
function suspends({ mode, route }: Pick<Context, "mode" | "route">): boolean {
  return mode === "resumable" || (mode === "unparse" && route.length > 0);
}

function atStartOf({ group }: ComplexType) {
  return { term: group, offsetInBits: 0, run: undefined, self: undefined, slot: 0 };
}

/** Declares a function of which `body` writes the statements. */
export function declareFunction(
  target: Target,
  { instance, mode, residue, route }: Context,
  name: string,
  body: (place: Place) => void,
): Callee {
  const { program, layouts } = target;
  const { type } = instance;
  const frame = new Frame(target, instance);
  const { out, state } = frame;
  const [position, scope, occursIndex] = [
    new Local("position"),
    new Local("scope"),
    new Local("occursIndex"),
  ];
  const enclosure = new Local("enclosure");
  const isOutermost = type === program.analysis.document.type;
  const work = out.capture(() => {
    const place = newPlace({
      ...{ frame, mode, position, residue, route, ...dataAt(frame, mode) },
      ...atStartOf(type),
      scope: isOutermost ? noDelimiters(target) : scope,
      occursIndex: isOutermost ? 1 : occursIndex,
      exit: (failure) => out.line(code`return ${failure ?? rt.NOTHING};`),
    });
    const hasSequel = mode === "resumable" && route.length > 0;
    const sequel = sequelOfContent(place, isOutermost ? undefined : enclosure);
    body(place.with(hasSequel ? { sequel } : {}));
    out.line(code`return ${position};`);
  });
  const statements = new Code([
    ...[...frame.keptChildren.values()].map((each) => each.statement),
    work,
  ]);
  const holders = [...frame.holders].flatMap(([owner, { node, side }]): Parameter[] => [
    { local: node, type: layouts.nodeType(owner), argument: (given) => given.holderOf(owner).node },
    { local: side, type: layouts.sideType(owner), argument: (given) => given.holderOf(owner).side },
  ]);
  const offered: Parameter[] = [
    {
      local: state,
      type: runtimeType(mode === "unparse" ? "UnparseState" : "ParseState"),
      argument: (given) => given.state,
    },
    { local: position, type: code`number`, argument: (given) => given.position },
    ...holders,
    { local: scope, type: rt.DelimiterScope, argument: (given) => given.scope },
    { local: occursIndex, type: code`number`, argument: (given) => given.occursIndex },
    { local: enclosure, type: runtimeType("Enclosure"), argument: (given) => given.enclosure! },
  ];
  const used = localsUsedBy(statements);
  // Only the tokens are kept, which takes a fraction of the memory.
  const printed = new Code(flatten(statements, used));
  const parameters = offered.filter(({ local }) => used.has(local));
  const signature = joined(parameters.map(({ local, type: held }) => code`${local}: ${held}`));
  const [keyword, result] = suspends({ mode, route })
    ? [code`function*`, runtimeType(mode === "unparse" ? "Writing" : "Resumable")]
    : [code`function`, code`number`];
  const comment = isOutermost
    ? undefined
    : `${type.name}, at ${fileNameOf(type.location)}:${type.location.line}.`;
  const declaration = new Declaration(
    { file: target.file, hint: verbs[mode] + pascalCase(name), kind: "function", comment },
    (self) => code`${keyword} ${self}(${signature}): ${result} {\n${printed}}`,
  );
  const call = (given: Arguments) =>
    code`${declaration}(${joined(parameters.map(({ argument }) => argument(given)))})`;
  return Object.assign(call, { isGenerator: suspends({ mode, route }) });
}

function processContent(place: Place): void {
  const { out, state, position, frame, target, program } = place;
  const { group } = frame.type;
  if (place.reusesNodes) clearTerm(place, group);
  if (place.unparses) gatherInputs(place);
  if (
    !place.unparses ||
    !target.needs.anchors.has(frame.type) ||
    program.analysis.pending.size === 0
  ) {
    return processGroup(place, group);
  }
  const passes = out.result("passes", code`${rt.startPasses}(${state}, ${position})`);
  const pass = () => {
    place.moveTo(code`${passes}.position`);
    const { document, awaited } = program.analysis;
    awaiting(place, frame.type === document.type ? [...awaited] : [], () =>
      processGroup(place, group),
    );
  };
  out.block(code`do`, pass, code` while (${passes}.again(${state}));`);
}

export function contentFunction(target: Target, context: Context): Callee {
  const { program } = target;
  const { instance, mode, residue, route } = context;
  return program.once(`content ${program.idOf(instance)} ${mode} ${residue} ${route.length}`, () =>
    declareFunction(target, context, instance.type.name, processContent),
  );
}

/** Calls a function from a place, and moves to the position that it returns. */
export function callFrom(
  place: Place,
  callee: Callee,
  holderOf: Arguments["holderOf"],
  onFailure: () => void,
): void {
  const { state, position, scope, occursIndex } = place;
  const enclosure = place.sequel?.enclosure;
  const call = callee({ state, position, scope, occursIndex, enclosure, holderOf });
  place.moveTo(callee.isGenerator ? code`yield* ${call}` : call);
  if (!place.unparses) place.out.if(code`${position} < 0`, onFailure);
}

function isMerged({ mode, frame, program }: Place, element: ElementTerm): boolean {
  // A record, or a message, keeps the function that has its name.
  const isRecord = element === (program.options.records.at(-1) ?? program.analysis.document.root);
  return (
    mode === "cursor" && !isRecord && !!program.analysis.merged.get(frame.instance)?.has(element)
  );
}

/** Parses content in the function at hand, from the same place as its own function would. */
function mergeContent(place: Place, frame: Frame, residue: Residue, onFailure: () => void): void {
  const { out } = place;
  const { mode, position, bytes, view, scope, occursIndex, exit } = place;
  const start = newPlace({
    ...{ frame, mode, position, residue, route: [], bytes, view, scope, occursIndex, exit },
    ...atStartOf(frame.type),
  });
  out.labelled("parsed", (done) => {
    attempt(start, "content", (trial) => {
      processContent(trial);
      out.line(done);
    });
    onFailure();
  });
}

/** Processes the children of a complex element. */
export function callContent(place: Place, element: ElementTerm, holder: NodeAndSide): Place {
  const { frame, mode, target, state } = place;
  const instance = frame.instance.children.get(element)!;
  const residue = atEntry(place.residue);
  const route = place.route[0] === element ? place.route.slice(1) : [];
  const onFailure = () => place.exit(code`${state}.within(${place.site()})`);
  if (isMerged(place, element)) {
    mergeContent(place, new Frame(target, instance, { frame, holder }), residue, onFailure);
  } else {
    const holderOf = (type: ComplexType) =>
      type === instance.type ? holder : frame.holderOf(type);
    callFrom(
      route.length > 0 ? enclosing(place) : place,
      contentFunction(target, { instance, mode, residue, route }),
      holderOf,
      onFailure,
    );
  }
  return place.with({ residue: afterTerm(instance.type.group, residue) });
}
