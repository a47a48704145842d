import type { Output } from "../../output.js";
import type { Container, ContainerState } from "../container.js";
import { decodeStruct, encodeValue, type ThriftList, type ThriftStruct } from "./thrift.js";

/*
 * Each row group is first a Parquet file of its own, so any thread can make it, and a later run can
 * add to it. Their pages are written one after another, and their footers become one.
 */

const magic = Buffer.from("PAR1");

/** The ids of fields in parquet.thrift. */
const inFile = { rows: 3, rowGroups: 4 };
const inRowGroup = { chunks: 1, rows: 3, offsets: [5], ordinal: 7 };
const inChunk = { offsets: [2], metadata: 3, pageIndexes: [4, 5, 6, 7] };
const inMetadata = { length: 7, offsets: [9, 10, 11] };

function fieldOf<Value>(struct: ThriftStruct, id: number): Value {
  return struct.get(id)!.value as Value;
}

function structsIn(struct: ThriftStruct, id: number): ThriftStruct[] {
  return fieldOf<ThriftList>(struct, id).items as ThriftStruct[];
}

/** An offset of 0 is one that the writer has not set. */
function shift(struct: ThriftStruct, ids: readonly number[], by: bigint): void {
  for (const field of ids.map((id) => struct.get(id))) {
    if (field?.value) field.value = (field.value as bigint) + by;
  }
}

/** Makes a footer that of pages which lie so much further on, and returns their length. */
function moveFooter(footer: ThriftStruct, by: bigint): number {
  let length = 0n;
  for (const group of structsIn(footer, inFile.rowGroups)) {
    shift(group, inRowGroup.offsets, by);
    group.delete(inRowGroup.ordinal);
    for (const chunk of structsIn(group, inRowGroup.chunks)) {
      const metadata = fieldOf<ThriftStruct>(chunk, inChunk.metadata);
      shift(chunk, inChunk.offsets, by);
      shift(metadata, inMetadata.offsets, by);
      for (const id of inChunk.pageIndexes) chunk.delete(id);
      length += fieldOf<bigint>(metadata, inMetadata.length);
    }
  }
  return Number(length);
}

/** After an error the file gets no footer, without which no reader opens it. */
export function joinParquet(output: Output, { length, notes }: ContainerState): Container {
  return {
    write(piece) {
      const file = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
      const footerEnd = file.length - magic.length - 4;
      const footer = decodeStruct(file.subarray(footerEnd - file.readUInt32LE(footerEnd)));
      const start = length === 0 ? 0 : magic.length;
      const end = magic.length + moveFooter(footer, BigInt(length - start));
      output.write(file.subarray(start, end));
      length += end - start;
      notes.push(encodeValue(footer).toString("base64"));
    },
    end() {
      const footerOf = (note: string) => decodeStruct(Buffer.from(note, "base64"));
      let rows = 0n;
      const groups = notes.flatMap((note) =>
        structsIn(footerOf(note), inFile.rowGroups).map((group) => {
          rows += fieldOf<bigint>(group, inRowGroup.rows);
          return encodeValue(group);
        }),
      );
      const footer = footerOf(notes[0]!);
      footer.get(inFile.rows)!.value = rows;
      fieldOf<ThriftList>(footer, inFile.rowGroups).items = groups;
      const bytes = encodeValue(footer);
      const size = Buffer.alloc(4);
      size.writeUInt32LE(bytes.length);
      output.write(Buffer.concat([bytes, size, magic]));
    },
  };
}
