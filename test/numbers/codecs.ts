import type { Charset } from "../../runtime-min/charsets/charset.js";
import { Fault } from "../../runtime-min/core/errors.js";
import * as numbers from "../../runtime-min/numbers/index.js";
import type { TextCodec } from "../../runtime-min/text/codec.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import type { CodecPlan } from "../../generator/codecs/plan.js";
import { planTextNumber } from "../../generator/codecs/text-number.js";
import { Diagnostics } from "../../generator/diagnostics/diagnostics.js";
import type { SourceText } from "../../generator/schema/source-text.js";
import { Properties } from "../../generator/schema/properties.js";
import { defaultTunables, type Tunables } from "../../generator/schema/tunables.js";

/** Undefined removes a property from the defaults. */
export type PropertyValues = Record<string, string | undefined>;

export interface Context {
  readonly tunables?: Partial<Tunables>;
  readonly charset?: Charset;
  readonly maxCharacters?: number;
}

const defaults: PropertyValues = {
  textNumberRep: "standard",
  textNumberPattern: "0",
  textNumberCheckPolicy: "lax",
  textNumberRounding: "pattern",
  textStandardBase: "10",
  textStandardDecimalSeparator: ".",
  textStandardGroupingSeparator: ",",
  textStandardExponentRep: "E",
  textStandardInfinityRep: "Inf",
  textStandardNaNRep: "NaN",
  textStandardZeroRep: "",
  textZonedSignStyle: "asciiStandard",
  encoding: "ISO-8859-1",
};

export function propertiesOf(values: PropertyValues): Properties {
  const location = { file: "test.xsd", line: 1, column: 1 };
  const sources = new Map<string, SourceText>();
  for (const [name, text] of Object.entries({ ...defaults, ...values })) {
    if (text !== undefined) sources.set(name, { text, location } as SourceText);
  }
  return new Properties(new Diagnostics(), location, sources, [], Object.keys(values));
}

/** The messages of the errors and warnings that `plan` records. */
export function complaints(
  values: PropertyValues,
  plan: (properties: Properties) => unknown,
): string {
  const properties = propertiesOf(values);
  properties.diagnostics.attempt(() => plan(properties));
  return properties.diagnostics.all.map((each) => `${each.severity}: ${each.message}`).join("\n");
}

export function planNumber(properties: Properties, primitive: Primitive, context: Context = {}) {
  const { tunables, charset, maxCharacters } = context;
  return planTextNumber(properties, primitive, {
    tunables: { ...defaultTunables, ...tunables },
    charset,
    maxCharacters,
  });
}

/** Does what generated code does. `evaluated` gives the values of settings that are expressions. */
export function codecOf(plan: CodecPlan, evaluated: PropertyValues = {}): TextCodec<unknown> {
  const factories = numbers as unknown as Record<string, (...all: unknown[]) => TextCodec<unknown>>;
  const settings = plan.settings.map(({ property, source }) => evaluated[property] ?? source.text);
  return factories[plan.factory]!(plan.format, ...settings);
}

export function numberCodec(
  primitive: Primitive,
  textNumberPattern: string,
  values: PropertyValues = {},
  context: Context = {},
): TextCodec<unknown> {
  return codecOf(
    planNumber(propertiesOf({ textNumberPattern, ...values }), primitive, context).plan,
  );
}

/** The kind and message of the `Fault` that `work` throws. */
export function faultOf(work: () => unknown): string {
  try {
    return `no fault, but ${String(work())}`;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return `${error.kind}: ${error.message}`;
  }
}
