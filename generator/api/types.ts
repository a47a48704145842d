import type { ColumnCursor, ColumnOptions } from "../../runtime-min/columns/column-cursor.js";
import type { CsvOptions } from "../../runtime-min/columns/csv-converter.js";
import type { AnyColumn } from "../../runtime-min/columns/fields.js";
import type { TextFormat } from "../../runtime-min/converters/tag.js";
import type { Converter, ConverterOptions } from "../../runtime-min/converters/text-converter.js";
import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { LimitOptions, Limits } from "../../runtime-min/core/options.js";
import type { ByteSource } from "../../runtime-min/parts/part.js";
import type { ByteRange, SplitOptions } from "../../runtime-min/parts/split.js";
import type { Cursor, FilePart } from "../../runtime-min/cursors/record-cursor.js";
import type { ExiOptions } from "../../runtime-min/exi/infoset.js";
import type { ElementInfo } from "../../runtime-min/infoset/description.js";
import type { PartialOutcome } from "../../runtime-min/parse/partial.js";
import type {
  RecordStream,
  RecordWriter,
  StreamOptions,
  StreamSource,
  WriterOptions,
} from "../../runtime-min/streams/index.js";
import type { CompileOptions } from "../compiler/options.js";
import type { ModuleOptions } from "./output-form.js";

export type { CompileOptions };

export interface GenerateOptions extends CompileOptions, ModuleOptions {
  /** The folder to write to. */
  readonly out: string;
  /** Write one index.js and its index.d.ts instead of TypeScript. */
  readonly bundle?: boolean | undefined;
  /** Write source maps that lead from the code to the schema. */
  readonly sourceMap?: boolean | undefined;
  /** Write nothing, and only find out what is stale. */
  readonly check?: boolean | undefined;
}

export interface GenerateResult {
  /** Every file of the output, by a path that starts with its folder as it was given. */
  readonly files: readonly string[];
  /** The files that were missing, different or left over. Without `check`, they are put right. */
  readonly stale: readonly string[];
  /** The absolute paths of the schemas, plug-ins and configuration that were read. */
  readonly sources: readonly string[];
}

export interface RunOptions {
  readonly variables?: Readonly<Record<string, unknown>>;
  /** Check facets and occurrences too. */
  readonly validate?: boolean;
  /** The length of the data, where its last byte is not whole. */
  readonly lengthInBits?: number;
  readonly limits?: Partial<Limits>;
  /** Gets warnings of data that was dropped unread, and of the schema where they show only at run time. */
  readonly onWarning?: (warning: DfdlError) => void;
  /** Where BLOBs are kept. */
  readonly blobs?: { write(bytes: Uint8Array): string; read(uri: string): Uint8Array };
}

export type Outcome<T> =
  | ({ readonly ok: true; readonly validationErrors: readonly DfdlError[] } & T)
  | { readonly ok: false; readonly error: DfdlError };

export interface CompiledCursor extends Omit<Cursor<unknown>, "current"> {
  readonly current: unknown;
}

/** A generated module, whose types are not known statically. */
export interface CompiledModule {
  parse(data: Uint8Array, options?: RunOptions): unknown;
  /** `partial` needs the compile option of that name. */
  safeParse(
    data: Uint8Array,
    options?: RunOptions & { readonly partial?: boolean },
  ): PartialOutcome<unknown>;
  unparse(value: unknown, options?: RunOptions): Uint8Array;
  safeUnparse(
    value: unknown,
    options?: RunOptions,
  ): Outcome<{ readonly bytes: Uint8Array; readonly lengthInBits: number }>;
  unparseInto(value: unknown, target: Uint8Array, offset?: number, options?: RunOptions): number;
  cursor(data?: Uint8Array, options?: StreamOptions): CompiledCursor;
  /** Is there only if it is asked for. */
  columns(
    data?: Uint8Array,
    options?: ColumnOptions,
  ): ColumnCursor<Readonly<Record<string, AnyColumn>>, unknown>;
  /** Is there only if it is asked for. */
  csvConverter(write: (bytes: Uint8Array) => void, options?: CsvOptions): Converter;
  stream(source: StreamSource<Uint8Array>, options?: StreamOptions): RecordStream<unknown, unknown>;
  streamBatches(
    source: StreamSource<Uint8Array>,
    options?: StreamOptions,
  ): RecordStream<unknown[], unknown>;
  parseTransform(options?: StreamOptions): TransformStream<Uint8Array, unknown>;
  /** These two need the option `with: "convert"`. */
  convert(data: Uint8Array, format: TextFormat, options?: ConverterOptions): Uint8Array;
  converter(
    format: TextFormat,
    write: (bytes: Uint8Array) => void,
    options?: ConverterOptions,
  ): Converter;
  /** These two need the option `with: "split"`. */
  split(file: ByteSource, parts: number, options?: SplitOptions): ByteRange[];
  partOf(file: ByteSource, range: ByteRange, options?: SplitOptions): FilePart;
  writer(options?: WriterOptions): RecordWriter<unknown>;
  unparseStream(
    source: StreamSource<unknown>,
    options?: WriterOptions,
  ): AsyncIterableIterator<Uint8Array>;
  unparseTransform(options?: WriterOptions): TransformStream<unknown, Uint8Array>;
  /** The absolute paths of the schemas and plug-ins that were read. */
  readonly sources: readonly string[];
  /** The root element, if `only` asked for it. */
  readonly description?: ElementInfo;
  validate(value: unknown): DfdlError[];
  /** `types` adds xsi:type to every simple element. */
  toXml(value: unknown, options?: { readonly types?: boolean }): string;
  fromXml(xml: string | Uint8Array, options?: LimitOptions): unknown;
  toJson(value: unknown, options?: { readonly quoteInexact?: boolean }): string;
  fromJson(json: string | Uint8Array, options?: LimitOptions): unknown;
  /** These two need the option `with: "exi"`. */
  toExi(value: unknown, options?: ExiOptions): Uint8Array;
  fromExi(bytes: Uint8Array, options?: ExiOptions): unknown;
}
