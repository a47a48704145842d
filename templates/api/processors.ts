import { usesLeastSignificantBitFirst } from "../../generator/analysis/effects.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  ifUsed,
  joined,
  Local,
  rt,
  runtimeType,
  type Code,
  type Imported,
  type ModuleFile,
  type Operand,
} from "../code/code.js";
import { Writer } from "../code/writer.js";
import type { Place, Sink, Source } from "../context/place.js";
import type { Program } from "../context/program.js";
import { allSitesOf } from "../context/sites.js";
import { variableStarterOf } from "../expressions/variables.js";
import { recordCopierOf } from "../sinks/copies.js";
import { descriptionOf, validatorOf } from "../sinks/description.js";
import type { DirectSink } from "../sinks/direct.js";
import { GivenSource } from "../sinks/given.js";
import { NothingSink } from "../sinks/nothing.js";
import { ReusedSink } from "../sinks/reused.js";
import { tracingSink } from "../sinks/trace.js";
import { TreeSink } from "../sinks/tree.js";
import { ArrivingSource } from "../streaming/arriving.js";
import { DeliveringSink } from "../streaming/delivering.js";
import { GatheringSink } from "../streaming/gathering.js";
import { findDelimiter, findRecordEnd } from "../streaming/record-ends.js";
import { contentFunction } from "../structure/content.js";
import { Callee } from "../structure/functions.js";

/* What the runtime needs to run a schema in each direction. */

const output = new Local("output");
const [state, position, document] = [
  new Local("state"),
  new Local("position"),
  new Local("document"),
];

interface Holder {
  readonly node: Operand;
  readonly side: Operand;
}

function callWith(callee: Callee, holder: Holder): Code {
  return callee.call({ state, output, position, scope: 0, occursIndex: 1, holderOf: () => holder });
}

function callDocument(
  program: Program,
  infoset: Sink | Source,
  holder: Holder,
  waits = false,
): Code {
  const { instance, records } = program.plan;
  const residue = records.packing ? undefined : 0;
  return callWith(contentFunction(program, { instance, infoset, waits, residue }), holder);
}

export function objectConstant(
  file: ModuleFile,
  hint: string,
  type: Operand,
  members: readonly (Code | undefined)[],
): Declaration {
  return new Declaration(
    { file, hint, kind: "constant" },
    (self) => code`const ${self}: ${type} = {\n${joined(members, ",\n")},\n};`,
  );
}

function processorMembers(
  program: Program,
  validator: Declaration | undefined,
): (Code | undefined)[] {
  return [
    code`sites: ${allSitesOf(program)}`,
    code`startVariables: ${variableStarterOf(program)}`,
    validator && code`validate: ${validator}`,
  ];
}

function routeOf({ plan }: Program): ElementTerm[] {
  return [plan.document.root, ...plan.records.route];
}

function recordValidatorOf(program: Program): Code | undefined {
  const { route, keys } = program.plan.records;
  if (route.length === 0 || !validatorOf(program)) return undefined;
  const call = code`${rt.recordValidator}(${descriptionOf(program)}, [${joined(keys)}])`;
  return code`recordValidator: ${program.built("recordChecks", call)}`;
}

function treeParser(
  program: Program,
  sink: TreeSink,
  hint: string,
  manner: Imported,
  validator?: Declaration,
): Declaration {
  const { type } = program.plan.document;
  const holder = {
    node: code`${document} as ${sink.nodeType(type)}`,
    side: sink.sides.fresh(type),
  };
  return objectConstant(sink.file, hint, code`${runtimeType("Parser")}<unknown>`, [
    ...processorMembers(program, validator),
    code`manner: ${manner}`,
    code`wording: ${program.plan.formats.isBinary() ? rt.binaryWording : rt.fullWording}`,
    code`parse: (${state}, ${position}, ${document}) => ${callDocument(program, sink, holder)}`,
  ]);
}

const treeSinks = { tree: TreeSink, nothing: NothingSink };

export function parserOf(program: Program): Declaration {
  const Kind = treeSinks[program.options.sink ?? "tree"];
  return program.once(parserOf, () =>
    treeParser(
      program,
      new Kind(program),
      "parser",
      rt[program.plan.formats.manner()],
      validatorOf(program),
    ),
  );
}

/** A parser that also tells of its work. */
export function tracedParserOf(program: Program, sink: keyof typeof treeSinks): Declaration {
  return treeParser(
    program,
    tracingSink(program, treeSinks[sink]),
    "tracedParser",
    rt.backtracking,
  );
}

function sourceOf(program: Program): GivenSource {
  return program.once(sourceOf, () => new GivenSource(program));
}

export function unparserOf(program: Program): Declaration {
  return program.once(unparserOf, () => {
    const { type, root } = program.plan.document;
    const source = sourceOf(program);
    const side = source.sides.reset(type, code`${state}.reuse(${source.sides.factoryOf(type)})`);
    return objectConstant("unparse", "unparser", code`${runtimeType("Unparser")}<unknown>`, [
      ...processorMembers(program, validatorOf(program)),
      usesLeastSignificantBitFirst(root) ? code`leastSignificantBitFirst: true` : undefined,
      code`unparse: (${state}, ${position}, ${document}) => ${callDocument(program, source, { node: document, side })}`,
    ]);
  });
}

function findMessageEnd(program: Program, sink: Sink, holder: Holder): Code {
  const { instance, document: whole, records } = program.plan;
  const context = { instance, infoset: sink, waits: true, residue: undefined };
  const finder = (name: string, body: (place: Place) => void) => {
    const callee = new Callee(program, context, { name, qualifier: `for ${sink.file}` }).define(
      body,
    );
    return code`(${ifUsed(state, code`${state}`, code`_state`)}, ${position}) => ${callWith(callee, holder)}`;
  };
  const findEnd = code`findEnd: ${finder("end of message", (place) => findRecordEnd(place, whole.root))}`;
  if (!records.doubtsLengths() || !records.end()!.scan) return findEnd;
  return code`${findEnd},\nfindDelimiter: ${finder("delimiter of message", findDelimiter)}`;
}

export function reusedSinkOf(program: Program): ReusedSink {
  return program.once(reusedSinkOf, () => new ReusedSink(program));
}

/** The objects that one cursor reuses, and the parsers that fill them. `step` serves the plain one. */
function openReader(program: Program, step: Sink): Code {
  const {
    document: { type },
    records,
  } = program.plan;
  const sink = reusedSinkOf(program);
  const out = new Writer();
  const body = out.capture(() => {
    const holder = {
      node: out.constant("document", sink.newNode(type)),
      side: out.constant("side", sink.sides.fresh(type)),
    };
    const call = (infoset: Sink, waits: boolean) => callDocument(program, infoset, holder, waits);
    const parser = (result: Code) => code`(${state}, ${position}) => ${result}`;
    const plainParser = () =>
      parser(
        step === sink
          ? call(sink, false)
          : code`${output}.restart() ? ${rt.written}(${output}, ${call(step, false)}) : ${rt.parseAtOnce}(${state}, ${call(sink, true)})`,
      );
    const resumable = () =>
      parser(
        step === sink ? call(sink, true) : code`${rt.unwritten}(${output}, ${call(sink, true)})`,
      );
    const members = sink.readsMessages
      ? [
          code`parse: ${plainParser()}`,
          code`resume: ${resumable()}`,
          records.end() && findMessageEnd(program, sink, holder),
        ]
      : [
          code`resume: ${parser(call(new DeliveringSink(program, sink, routeOf(program), step), true))}`,
          step === sink && program.plan.fast.gathers(records)
            ? code`gather: ${parser(call(new GatheringSink(program, sink, routeOf(program)), false))}`
            : undefined,
        ];
    out.line(code`return {\ndocument: ${holder.node},\n${joined(members, ",\n")},\n};`);
  });
  return code`open() {\n${body}}`;
}

function cursorMembers(program: Program, step: Sink): (Code | undefined)[] {
  const { records } = program.plan;
  const copier = program.once(recordCopierOf, () =>
    recordCopierOf(program, reusedSinkOf(program).types),
  );
  const obstacle = records.obstacle();
  return [
    ...processorMembers(program, validatorOf(program)),
    copier && code`copy: ${copier}`,
    records.end() && code`findsRecordEnds: true`,
    records.route.length === 0 && records.doubtsLengths()
      ? code`openGuarded: ${rt.openGuardedMessages}`
      : undefined,
    obstacle === undefined ? undefined : code`obstacle: ${obstacle}`,
    records.packing && code`packing: ${records.packing}`,
    records.route.length > 0 && records.areRead ? code`keepsRecords: true` : undefined,
    recordValidatorOf(program),
    openReader(program, step),
  ];
}

export function cursorParserOf(program: Program, hint = "cursorParser"): Declaration {
  return program.once(cursorParserOf, () =>
    objectConstant(
      "cursor",
      hint,
      runtimeType("CursorParser"),
      cursorMembers(program, reusedSinkOf(program)),
    ),
  );
}

/** A `DirectParser`. Where the plan rules the sink out, every record comes as an object. */
export function directParserOf(program: Program, sink: DirectSink, hint: string): Declaration {
  const { fast, records } = program.plan;
  const isDirect = fast.writesDirectly(records);
  const result = isDirect
    ? code`{\n${joined(cursorMembers(program, sink), ",\n")},\n}`
    : cursorParserOf(program);
  const parameter = isDirect ? code`${output}: ${sink.outputType}` : undefined;
  return new Declaration(
    { file: sink.file, hint, kind: "function" },
    (self) =>
      code`function ${self}(${parameter}): ${runtimeType("CursorParser")} {\nreturn ${result};\n}`,
  );
}

/** For writing a document record by record. */
export function documentUnparserOf(program: Program): Declaration {
  return program.once(documentUnparserOf, () => {
    const {
      records,
      document: { type },
    } = program.plan;
    const plain = sourceOf(program);
    const resume = () =>
      callDocument(program, new ArrivingSource(program, plain, routeOf(program)), {
        node: document,
        side: plain.sides.fresh(type),
      });
    return objectConstant("unparse", "documentUnparser", runtimeType("DocumentUnparser"), [
      code`unparser: ${unparserOf(program)}`,
      code`description: ${descriptionOf(program)}`,
      records.areInOneArray ? code`keys: [${joined(records.keys)}]` : undefined,
      recordValidatorOf(program),
      records.isHeaderLate ? code`isHeaderLate: true` : undefined,
      records.canBeWritten()
        ? code`resume: (${state}, ${position}, ${document}) => ${resume()}`
        : undefined,
    ]);
  });
}
