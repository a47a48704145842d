import type { CodecPlan } from "../../generator/codecs/plan.js";
import { Diagnostics } from "../../generator/diagnostics/diagnostics.js";
import type { SourceText } from "../../generator/schema/source-text.js";
import { Properties } from "../../generator/schema/properties.js";
import * as calendars from "../../runtime-min/calendars/index.js";
import type { TextCodec } from "../../runtime-min/text/codec.js";

type Factory = (format: unknown, ...settings: string[]) => TextCodec<string>;

/** The codec that generated code would make from a plan. Throws the schema's errors. */
export function plannedCodec(
  values: Readonly<Record<string, string>>,
  plan: (properties: Properties) => CodecPlan,
): TextCodec<string> {
  const location = { file: "calendar.xsd", line: 1, column: 1 };
  const sources = Object.entries(values).map(
    ([name, text]) => [name, { text, location } as SourceText] as const,
  );
  const diagnostics = new Diagnostics();
  const result = diagnostics.attempt(() =>
    plan(new Properties(diagnostics, location, new Map(sources))),
  );
  diagnostics.throwIfErrors();
  const { factory, format, settings } = result!;
  const make = (calendars as unknown as Record<string, Factory>)[factory]!;
  return make(format, ...settings.map(({ source }) => source.text));
}
