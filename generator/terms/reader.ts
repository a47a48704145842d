import type { Charset } from "../../runtime-min/charsets/charset.js";
import type { Layer } from "../../runtime-min/layers/layer.js";
import type { UserFunction } from "../../runtime-min/expressions/user-function.js";
import { findEncoding, isUtf16, unknownEncodingFault } from "../codecs/encodings.js";
import type { Diagnostics, SourceLocation } from "../diagnostics/diagnostics.js";
import type { Annotated, ElementComponent, Schema } from "../schema/components.js";
import type { SourceText } from "../schema/source-text.js";
import {
  constantText,
  isExpression,
  stringLiteralOf,
  type Properties,
} from "../schema/properties.js";
import { cureForIgnored } from "../schema/property-cures.js";
import type { Tunables } from "../schema/tunables.js";
import type { Direction, Encoding, Expression, Setting } from "./term.js";

export type PluginDefinition = Layer | UserFunction | Charset;

export type CaseNaming = "first" | "distinct";
export type EnumerationMode = "open" | "proved" | "checked";

export interface TermContext {
  readonly schema: Schema;
  readonly diagnostics: Diagnostics;
  readonly tunables: Tunables;
  readonly plugins: readonly PluginDefinition[];
  readonly directions: readonly Direction[];
  readonly int64?: "bigint" | "number" | undefined;
  readonly caseNames?: CaseNaming | undefined;
  readonly enumerations?: EnumerationMode | undefined;
}

/** Reads the properties of one component, and gathers its expressions. */
export class TermReader {
  readonly context: TermContext;
  readonly properties: Properties;
  readonly location: SourceLocation;
  readonly expressions: Expression[] = [];
  readonly #element: ElementComponent | undefined;
  #encoding: Encoding | undefined;

  constructor(context: TermContext, component: Annotated | ElementComponent) {
    this.context = context;
    this.properties = component.properties;
    this.#element = "minOccurs" in component ? component : undefined;
    this.location = component.location;
  }

  get unparses(): boolean {
    return this.context.directions.includes("unparse");
  }

  fail(message: string, property?: string): never {
    return this.context.diagnostics.fail(message, this.location, property);
  }

  warn(id: string, message: string, location = this.location): void {
    this.context.diagnostics.warn(id, message, location);
  }

  /** Runs runtime code on constant properties, so that what it objects to is a schema error. */
  check<T>(property: string, work: () => T): T {
    const { location } = this.properties.isExplicit(property)
      ? this.properties.source(property)
      : this;
    return this.context.diagnostics.check(work, location, property);
  }

  expression(
    property: string,
    source: SourceText,
    target: Expression["target"],
    only?: Direction,
    timing: Expression["timing"] = "before",
  ): Expression {
    const directions = this.context.directions.filter((each) => each === (only ?? each));
    const expression = { property, source, target, directions, timing };
    this.expressions.push(expression);
    return expression;
  }

  /** A property that must be an expression. */
  computed(property: string, target: Expression["target"], only?: Direction): Expression {
    const source = this.properties.source(property);
    if (!isExpression(source)) this.properties.fail(property, "must be an expression");
    return this.expression(property, source, target, only);
  }

  setting(property: string, source = this.properties.source(property), only?: Direction): Setting {
    if (!isExpression(source)) return constantText(source);
    return this.expression(property, source, { primitive: "string" }, only);
  }

  /** A setting, with an expression that is one string literal taken as the constant that it is. */
  foldedSetting(property: string): Setting {
    return stringLiteralOf(this.properties.source(property)) ?? this.setting(property);
  }

  /** An enumerated property that may be an expression. */
  choiceSetting(property: string, values: readonly string[]): Setting {
    const setting = this.setting(property);
    return typeof setting === "string" ? this.properties.oneOf(property, values) : setting;
  }

  /** Reports a property that Daffodil lets a schema leave out, unless a tunable demands it. */
  expect(property: string, required: boolean, warningId: string): void {
    if (required) this.properties.source(property);
    if (this.properties.find(property)) return;
    this.warn(warningId, `property ${property} is required but not defined`);
  }

  get encoding(): Encoding {
    return (this.#encoding ??= this.#readEncoding());
  }

  /** The encoding where the term may do without one. */
  get constantEncoding(): Encoding | undefined {
    const source = this.properties.find("encoding");
    if (this.#encoding || !source || isExpression(source)) return this.#encoding;
    const name = source.text.trim();
    const charset = this.#findCharset(name, "fixed");
    return charset && { charset, name, utf16Width: "fixed", strict: false };
  }

  #findCharset(name: string, utf16Width: Encoding["utf16Width"]): Charset | undefined {
    const plugin = this.context.plugins.find(
      (each): each is Charset =>
        each.kind === "charset" && each.name.toUpperCase() === name.toUpperCase(),
    );
    return plugin ?? findEncoding(name, utf16Width)?.charset;
  }

  #readEncoding(): Encoding {
    const { properties } = this;
    const { tunables } = this.context;
    const name = this.foldedSetting("encoding");
    const widthApplies = typeof name !== "string" || isUtf16(name.trim());
    const utf16Width = widthApplies
      ? properties.oneOf("utf16Width", ["fixed", "variable"], "fixed")
      : "fixed";
    const policyRequired = tunables.requireEncodingErrorPolicyProperty;
    this.expect("encodingErrorPolicy", policyRequired, "encodingErrorPolicyError");
    let strict =
      properties.oneOf("encodingErrorPolicy", ["error", "replace"], "replace") === "error";
    if (strict && tunables.daffodilCompatibility) {
      this.warn("encodingErrorPolicyError", 'encodingErrorPolicy "error" is taken as "replace"');
      strict = false;
    }
    if (typeof name !== "string") return { charset: undefined, name, utf16Width, strict };
    const charset = this.check("encoding", () => {
      const found = this.#findCharset(name.trim(), utf16Width);
      if (!found) throw unknownEncodingFault(name);
      return found;
    });
    return { charset, name, utf16Width, strict };
  }

  warnOfUnusedProperties(): void {
    for (const name of this.properties.unread()) {
      const { location, text } = this.properties.source(name);
      const cure = cureForIgnored(name, this.properties, this.#element);
      const message = `property ${name}="${text}" is ignored here${cure}`;
      this.context.diagnostics.warn("ignoreDFDLProperty", message, {
        ...this.location,
        ...location,
      });
    }
  }
}
