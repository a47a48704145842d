import { usesLeastSignificantBitFirst } from "../../generator/analysis/effects.js";
import { isHeaderLate } from "../../generator/analysis/record-routes.js";
import {
  code,
  Declaration,
  ifUsed,
  joined,
  Local,
  runtimeType,
  type Code,
  type Operand,
} from "../code/code.js";
import { recordCopierOf } from "../sinks/copies.js";
import { descriptionOf, validatorOf } from "../sinks/description.js";
import { Target, type Mode } from "../context/frame.js";
import { contentFunction, declareFunction } from "../structure/functions.js";
import type { TargetFile } from "../sinks/nodes.js";
import type { Program } from "../context/program.js";
import { findRecordEnd, obstacleToPassingOver, recordEndOf } from "../streaming/record-ends.js";
import { canWriteByRecords } from "../streaming/record-output.js";
import { hasOneRecordArray, recordKeysOf, recordValidatorOf } from "../streaming/record-route.js";
import { variableDefinitions } from "../expressions/variables.js";
import { Writer } from "../code/writer.js";

/* What the runtime needs to run a schema in each direction. */

const [state, position, document] = [
  new Local("state"),
  new Local("position"),
  new Local("document"),
];

function callDocument(
  target: Target,
  mode: Mode,
  node: Operand,
  side: Operand,
  hasRecords = mode === "resumable" && target.program.options.records.length > 0,
): Code {
  const { analysis, options } = target.program;
  const route = hasRecords ? [analysis.document.root, ...options.records] : [];
  const residue = target.program.packsMessages ? undefined : 0;
  const callee = contentFunction(target, { instance: analysis.instance, mode, residue, route });
  return callee({ state, position, scope: 0, occursIndex: 1, holderOf: () => ({ node, side }) });
}

function targetOf(program: Program, file: TargetFile): Target {
  return program.once(`target ${file}`, () => new Target(program, file));
}

function processorOf(
  program: Program,
  file: TargetFile,
  hint: string,
  type: Code,
  membersOf: (target: Target) => (Code | undefined)[],
): Declaration {
  return program.once(`processor ${file}`, () => {
    const target = targetOf(program, file);
    const validator = file === "trace" ? undefined : validatorOf(program);
    const members = [
      code`sites: ${target.sites.declaration}`,
      code`defineVariables: ${variableDefinitions(program)}`,
      validator && code`validate: ${validator}`,
      ...membersOf(target),
    ];
    return new Declaration(
      { file, hint, kind: "constant" },
      (self) => code`const ${self}: ${type} = {\n${joined(members, ",\n")},\n};`,
    );
  });
}

/** A program has a plain parser or a traced one. See trace.ts. */
export function parserOf(program: Program, file: "parse" | "trace" = "parse"): Declaration {
  return processorOf(
    program,
    file,
    file === "parse" ? "parser" : "tracedParser",
    code`${runtimeType("Parser")}<unknown>`,
    (target) => {
      const { type } = program.analysis.document;
      const { layouts } = target;
      const call = callDocument(
        target,
        "tree",
        code`${document} as ${layouts.nodeType(type)}`,
        layouts.newSide(type),
      );
      return [code`parse: (${state}, ${position}, ${document}) => ${call}`];
    },
  );
}

export function unparserOf(program: Program): Declaration {
  return processorOf(
    program,
    "unparse",
    "unparser",
    code`${runtimeType("Unparser")}<unknown>`,
    (target) => {
      const { type, root } = program.analysis.document;
      const { layouts } = target;
      const side = layouts.resetSide(type, code`${state}.reuse(${layouts.sideFactory(type)})`);
      const call = callDocument(target, "unparse", document, side);
      const order = usesLeastSignificantBitFirst(root)
        ? [code`leastSignificantBitFirst: true`]
        : [];
      return [...order, code`unparse: (${state}, ${position}, ${document}) => ${call}`];
    },
  );
}

function packingOf({ analysis }: Program): string {
  const isBackwards = usesLeastSignificantBitFirst(analysis.document.root);
  return isBackwards ? "leastSignificantBitFirst" : "mostSignificantBitFirst";
}

function findMessageEnd(target: Target, node: Operand, side: Operand): Code {
  const { instance, document: whole } = target.program.analysis;
  const context = { instance, mode: "resumable", residue: undefined, route: [] } as const;
  const callee = declareFunction(target, context, "MessageEnd", (place) =>
    findRecordEnd(place, whole.root),
  );
  const holderOf = () => ({ node, side });
  const call = callee({ state, position, scope: 0, occursIndex: 1, holderOf });
  return code`findEnd: (${ifUsed(state, code`${state}`, code`_state`)}, ${position}) => ${call},\n`;
}

export function cursorParserOf(program: Program): Declaration {
  return processorOf(
    program,
    "cursor",
    "cursorParser",
    code`${runtimeType("CursorParser")}`,
    (target) => {
      const { type } = program.analysis.document;
      const out = new Writer();
      const body = out.capture(() => {
        const node = out.constant("document", target.layouts.newNode(type));
        const side = out.constant("side", target.layouts.newSide(type));
        const member = (name: Code, mode: Mode) =>
          code`${name}: (${state}, ${position}) => ${callDocument(target, mode, node, side)},\n`;
        const plain =
          program.options.records.length === 0 ? member(code`parse`, "cursor") : undefined;
        const findEnd = plain && recordEndOf(program) && findMessageEnd(target, node, side);
        const resume = member(code`resume`, "resumable");
        out.line(code`return {\ndocument: ${node},\n${plain}${resume}${findEnd}};`);
      });
      const [obstacle, validator] = [obstacleToPassingOver(program), recordValidatorOf(program)];
      const copier = recordCopierOf(target);
      return [
        copier && code`copy: ${copier}`,
        recordEndOf(program) && code`findsRecordEnds: true`,
        obstacle === undefined ? undefined : code`obstacle: ${obstacle}`,
        program.packsMessages ? code`packing: ${packingOf(program)}` : undefined,
        validator && code`recordValidator: ${validator}`,
        code`open() {\n${body}}`,
      ];
    },
  );
}

/** For writing a document record by record. */
export function documentUnparserOf(program: Program): Declaration {
  const target = targetOf(program, "unparse");
  const validator = recordValidatorOf(program);
  const isWritable = hasOneRecordArray(program);
  const side = target.layouts.newSide(program.analysis.document.type);
  const members = [
    code`unparser: ${unparserOf(program)}`,
    code`description: ${descriptionOf(program)}`,
    isWritable ? code`keys: ${recordKeysOf(program)}` : undefined,
    validator && code`recordValidator: ${validator}`,
    isHeaderLate(program.analysis.document.root, program.options.records)
      ? code`isHeaderLate: true`
      : undefined,
    isWritable && canWriteByRecords(program)
      ? code`resume: (${state}, ${position}, ${document}) => ${callDocument(target, "unparse", document, side, true)}`
      : undefined,
  ];
  const type = runtimeType("DocumentUnparser");
  return new Declaration(
    { file: "unparse", hint: "documentUnparser", kind: "constant" },
    (self) => code`const ${self}: ${type} = {\n${joined(members, ",\n")},\n};`,
  );
}
