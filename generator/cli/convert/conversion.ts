import type { TextConversion } from "../../../runtime-min/converters/text-converter.js";
import type { Parser } from "../../../runtime-min/core/run-parser.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import type { ExiSchema } from "../../../runtime-min/exi/schema.js";
import type { Splitting } from "../../../runtime-min/parts/split.js";
import type { DocumentUnparser } from "../../../runtime-min/streams/document-writer.js";
import type { BroadPart } from "../../../templates/api/features.js";
import type { Analysis } from "../../analysis/analyse.js";
import type { RecordRoute } from "../../analysis/record-routes.js";
import { moduleOf } from "../../api/compile.js";
import { checkOptions } from "../../api/option-checks.js";
import { translate } from "../../api/translate.js";
import type { CompiledModule } from "../../api/types.js";
import type { ConversionFlags } from "../flags.js";
import { protectInputs } from "../overwriting.js";
import type { Validator } from "../schematron/validator.js";
import { compileOptionsOf } from "../settings.js";
import type { ValueFlags } from "../value-flags.js";
import {
  compatibleOptions,
  wrongDirection,
  type EmitOptions,
  type TranslateOptions,
} from "../../compiler/pipeline.js";
import { numbering } from "../../terms/memo.js";
import type { Direction } from "../../terms/term.js";

export interface ConversionModule extends Omit<CompiledModule, "description"> {
  readonly description: NonNullable<CompiledModule["description"]>;
  /** Each is there if its part was asked for. */
  readonly treeFormat: Parser<unknown>;
  readonly cursorFormat: CursorParser;
  readonly textFormat: TextConversion;
  readonly splitFormat: Splitting;
  readonly documentFormat: DocumentUnparser;
}

/** A schema that has been checked. Only the code that a conversion comes to need is generated. */
export interface Conversion {
  readonly analysis: Analysis;
  /** The schemas and plug-ins that were read. */
  readonly sources: readonly string[];
  /** Those of -V schematron. */
  readonly rules?: Validator;
  /** What --records names. */
  readonly named: RecordRoute | undefined;
  load(parts: readonly BroadPart[], options?: EmitOptions): Promise<ConversionModule>;
  exiSchema(): ExiSchema;
  /** The same with daffodilCompatibility. */
  compatible(): Promise<Conversion>;
}

export async function conversionOf(options: TranslateOptions): Promise<Conversion> {
  checkOptions("compile", options);
  const sources = new Set<string>();
  const { analysis, program, emit } = await translate({ ...options, only: [] }, sources);
  const idOf = numbering();
  const modules = new Map<string, Promise<CompiledModule>>();
  return {
    analysis,
    sources: [...sources],
    named: options.records === undefined ? undefined : program.plan.records.route,
    exiSchema: program.options.exiSchema!,
    compatible: () => conversionOf({ ...compatibleOptions(options), only: undefined }),
    async load(parts, changes = {}) {
      // Each of several inputs asks for the same code.
      const key = JSON.stringify([parts, { ...changes, records: changes.records?.map(idOf) }]);
      if (!modules.has(key))
        modules.set(key, moduleOf(emit([...parts, "description", "processors"], changes), sources));
      return (await modules.get(key)) as ConversionModule;
    },
  };
}

/** The conversion as if --records had named the records, unless they are messages. */
export function withNamed(conversion: Conversion, records: RecordRoute): Conversion {
  return { ...conversion, named: records.length > 0 ? records : undefined };
}

export async function openConversion(
  direction: Direction,
  file: string,
  flags: ConversionFlags & ValueFlags,
): Promise<Conversion> {
  const { records, select, int64, stream, infosetType } = flags;
  const isOneDocument = !stream && infosetType !== "jsonl";
  const conversion = await conversionOf({
    ...compileOptionsOf(flags),
    records,
    select,
    int64,
    isOneDocument,
  });
  protectInputs(file, flags, conversion.sources);
  const { document } = conversion.analysis;
  if (!document.directions.includes(direction)) throw wrongDirection(document, direction);
  return conversion;
}
