import {
  code,
  Declaration,
  Local,
  rt,
  runtimeType,
  type Code,
  type Operand,
} from "../code/code.js";
import { entryFunction } from "./entry-function.js";
import { cursorParserOf, documentUnparserOf, unparserOf } from "./processors.js";
import type { Program } from "../context/program.js";
import type { PublicTypes } from "../sinks/public-types.js";

/* The functions of a generated module that work record by record. */

const options = new Local("options");
const source = new Local("source");

function publicType(hint: string, type: Code): Declaration {
  const settings = { file: "types", hint, kind: "type", isPublic: true } as const;
  return new Declaration(settings, (self) => code`type ${self} = ${type};`);
}

export function readingFunctions(program: Program, types: PublicTypes): Declaration[] {
  const { record, variables } = types;
  const root = program.options.records.length > 0 ? types.root : code`undefined`;
  const data = new Local("data");
  const parser = cursorParserOf(program);
  const typeArguments = code`<${record}, ${root}>`;
  const settings = publicType("ReadOptions", code`${runtimeType("StreamOptions")}<${variables}>`);
  const optionsParameter = code`${options}?: ${settings}`;
  const streaming = (hint: string, comment: string, item: Operand, open: Operand) =>
    entryFunction(hint, {
      comment,
      parameters: [code`${source}: ${runtimeType("StreamSource")}<Uint8Array>`, optionsParameter],
      returns: code`${runtimeType("RecordStream")}<${item}, ${root}>`,
      result: code`${open}${typeArguments}(${parser}, ${source}, ${options})`,
    });
  const stream = streaming(
    "stream",
    "The records in a Node or Web stream of bytes. They are the caller's to keep.",
    record,
    rt.streamRecords,
  );
  return [
    entryFunction("cursor", {
      comment:
        "Reads record after record into the same objects. Without data, feed it with push and end.",
      parameters: [code`${data}?: Uint8Array`, optionsParameter],
      returns: code`${runtimeType("Cursor")}${typeArguments}`,
      result: code`${rt.openCursor}${typeArguments}(${parser}, ${data}, ${options})`,
    }),
    stream,
    streaming(
      "streamBatches",
      "Like stream, with one promise for many records.",
      code`${record}[]`,
      rt.streamRecordBatches,
    ),
    entryFunction("parseTransform", {
      comment: "A Web transform from bytes to records.",
      parameters: [optionsParameter],
      returns: code`TransformStream<Uint8Array, ${record}>`,
      result: code`${rt.transformBytes}((${source}) => ${stream}(${source}, ${options}))`,
    }),
    settings,
  ];
}

export function writingFunctions(program: Program, types: PublicTypes): Declaration[] {
  const input = types.recordInput;
  const isDocument = program.options.records.length > 0;
  const document = isDocument
    ? code`${runtimeType("Unfinished")}<${types.rootInput}>`
    : code`never`;
  const settings = publicType(
    "WriteOptions",
    code`${runtimeType("WriterOptions")}<${types.variables}, ${document}>`,
  );
  const optionsParameter = code`${options}?: ${settings}`;
  const writer = entryFunction("writer", {
    comment: "Unparses record after record.",
    parameters: [optionsParameter],
    returns: code`${runtimeType("RecordWriter")}<${input}>`,
    result: isDocument
      ? code`${rt.openDocumentWriter}(${documentUnparserOf(program)}, ${options})`
      : code`${program.packsMessages ? rt.openPackedWriter : rt.openMessageWriter}(${unparserOf(program)}, ${options})`,
  });
  const unparseStream = entryFunction("unparseStream", {
    comment: "The bytes of the records in a stream or an iterable.",
    parameters: [code`${source}: ${runtimeType("StreamSource")}<${input}>`, optionsParameter],
    returns: code`AsyncIterableIterator<Uint8Array>`,
    result: code`${rt.streamBytes}(${writer}(${options}), ${source}, ${options})`,
  });
  const unparseTransform = entryFunction("unparseTransform", {
    comment: "A Web transform from records to bytes.",
    parameters: [optionsParameter],
    returns: code`TransformStream<${input}, Uint8Array>`,
    result: code`${rt.transformRecords}(${writer}(${options}), ${options})`,
  });
  return [writer, unparseStream, unparseTransform, settings];
}
