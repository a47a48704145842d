import { code, Local, rt, runtimeType, type Declaration, type Operand } from "../code/code.js";
import { publicAlias, publicFunction } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { checkedOptions } from "../sinks/description.js";
import type { PublicTypes } from "../sinks/public-types.js";
import type { HasPart } from "./features.js";
import { cursorParserOf, documentUnparserOf, unparserOf } from "./processors.js";

/* The functions of a generated module that work record by record. */

const options = new Local("options");
const source = new Local("source");

/** The types of what a cursor holds, for a function that is handed a part of it. */
export function cursorTypes({ record }: PublicTypes) {
  const [reused, span] = [runtimeType("Reused"), runtimeType("ByteSpan")];
  const comment = "What cursor.current is: a StreamRecord with a ByteSpan for each Uint8Array.";
  return {
    declarations: [publicAlias("CursorRecord", comment, () => code`${reused}<${record}>`)],
    reexports: [reused, span],
  };
}

export function readingFunctions(
  program: Program,
  types: PublicTypes,
  has: HasPart,
): Declaration[] {
  const { record, variables } = types;
  const root = program.plan.records.route.length > 0 ? types.root : code`undefined`;
  const data = new Local("data");
  const parser = cursorParserOf(program);
  const checked = checkedOptions(program, options);
  const typeArguments = code`<${record}, ${root}>`;
  const settings = publicAlias(
    "ReadOptions",
    undefined,
    () => code`${runtimeType("StreamOptions")}<${variables}>`,
  );
  const optionsParameter = { name: options, type: settings, isOptional: true };
  const streaming = (hint: string, comment: string, item: Operand, open: Operand) =>
    publicFunction(hint, {
      comment,
      parameters: [
        { name: source, type: code`${runtimeType("StreamSource")}<Uint8Array>` },
        optionsParameter,
      ],
      returns: code`${runtimeType("RecordStream")}<${item}, ${root}>`,
      result: code`${open}${typeArguments}(${parser}, ${source}, ${checked})`,
    });
  const stream = streaming(
    "stream",
    "The records in a Node or Web stream of bytes. They are the caller's to keep.",
    record,
    rt.streamRecords,
  );
  const cursor = publicFunction("cursor", {
    comment:
      "Reads record after record into the same objects. Without data, feed it with push and end.",
    parameters: [{ name: data, type: code`Uint8Array`, isOptional: true }, optionsParameter],
    returns: code`${runtimeType("Cursor")}${typeArguments}`,
    result: code`${rt.openCursor}${typeArguments}(${parser}, ${data}, ${checked})`,
  });
  const streams = [
    stream,
    streaming(
      "streamBatches",
      "Like stream, with one promise for many records.",
      code`${record}[]`,
      rt.streamRecordBatches,
    ),
    publicFunction("parseTransform", {
      comment: "A Web transform from bytes to records.",
      parameters: [optionsParameter],
      returns: code`TransformStream<Uint8Array, ${record}>`,
      result: code`${rt.transformBytes}((${source}) => ${stream}(${source}, ${options}))`,
    }),
  ];
  return [...(has("cursor") ? [cursor] : []), ...(has("parseStreams") ? streams : []), settings];
}

export function writingFunctions(
  program: Program,
  types: PublicTypes,
  has: HasPart,
): Declaration[] {
  const input = types.recordInput;
  const isDocument = program.plan.records.route.length > 0;
  const document = isDocument
    ? code`${runtimeType("Unfinished")}<${types.rootInput}>`
    : code`never`;
  const settings = publicAlias(
    "WriteOptions",
    undefined,
    () => code`${runtimeType("WriterOptions")}<${types.variables}, ${document}>`,
  );
  const optionsParameter = { name: options, type: settings, isOptional: true };
  const checked = checkedOptions(program, options);
  const writer = publicFunction("writer", {
    comment: "Unparses record after record.",
    parameters: [optionsParameter],
    returns: code`${runtimeType("RecordWriter")}<${input}>`,
    result: isDocument
      ? code`${rt.openDocumentWriter}(${documentUnparserOf(program)}, ${checked})`
      : code`${program.plan.records.packing ? rt.openPackedWriter : rt.openMessageWriter}(${unparserOf(program)}, ${checked})`,
  });
  const unparseStream = publicFunction("unparseStream", {
    comment: "The bytes of the records in a stream or an iterable.",
    parameters: [
      { name: source, type: code`${runtimeType("StreamSource")}<${input}>` },
      optionsParameter,
    ],
    returns: code`AsyncIterableIterator<Uint8Array>`,
    result: code`${rt.streamBytes}(${writer}(${options}), ${source}, ${options})`,
  });
  const unparseTransform = publicFunction("unparseTransform", {
    comment: "A Web transform from records to bytes.",
    parameters: [optionsParameter],
    returns: code`TransformStream<${input}, Uint8Array>`,
    result: code`${rt.transformRecords}(${writer}(${options}), ${options})`,
  });
  return [writer, ...(has("unparseStreams") ? [unparseStream, unparseTransform] : []), settings];
}
