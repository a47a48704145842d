import type { Diagnostics, SourceLocation } from "../diagnostics/diagnostics.js";
import { cureForMissing } from "./property-cures.js";
import type { SourceText } from "./source-text.js";
import { suggestion } from "./suggestion.js";

export function isExpression({ text }: SourceText): boolean {
  return /^\s*\{(?!\{)/.test(text);
}

/** The text of a value that is no expression, with an escaped opening brace undone. */
export function constantText({ text }: SourceText): string {
  return text.startsWith("{{") ? text.slice(1) : text;
}

/** The string, if the value is an expression that holds a string literal and nothing else. */
export function stringLiteralOf({ text }: SourceText): string | undefined {
  return /^\s*\{\s*(['"])([^'"]*)\1\s*\}\s*$/.exec(text)?.[2];
}

/**
 * The DFDL properties of one component, by local name, extensions included. It notes which were
 * read. The typed readers record an error and give up if a property is missing or malformed.
 */
export class Properties {
  readonly diagnostics: Diagnostics;
  readonly location: SourceLocation;
  readonly #explicit: ReadonlyMap<string, SourceText>;
  readonly #defaults: readonly ReadonlyMap<string, SourceText>[];
  readonly #local: readonly string[];
  readonly #read = new Set<string>();

  /**
   * @param explicit The combined properties of the component and of those that it refers to.
   * @param defaults The default formats of their schema documents, the first taking precedence.
   * @param local The names written on the component itself, which deserve a warning if unused.
   */
  constructor(
    diagnostics: Diagnostics,
    location: SourceLocation,
    explicit: ReadonlyMap<string, SourceText>,
    defaults: readonly ReadonlyMap<string, SourceText>[] = [],
    local: readonly string[] = [],
  ) {
    this.diagnostics = diagnostics;
    this.location = location;
    this.#explicit = explicit;
    this.#defaults = defaults;
    this.#local = local;
  }

  find(name: string): SourceText | undefined {
    this.#read.add(name);
    return this.#inScope(name);
  }

  #inScope(name: string): SourceText | undefined {
    return this.#explicit.get(name) ?? this.#defaults.find((each) => each.has(name))?.get(name);
  }

  /** For a message. It does not count as reading the property. */
  peek(name: string): string | undefined {
    return this.#inScope(name)?.text.trim();
  }

  /** Whether the property is given other than by a default format. */
  isExplicit(name: string): boolean {
    return this.#explicit.has(name);
  }

  source(name: string): SourceText {
    const found = this.find(name);
    if (found) return found;
    const message = `property ${name} is needed here but not defined${cureForMissing(name)}`;
    return this.diagnostics.fail(message, this.location, name);
  }

  /** A property that may not be an expression. */
  text(name: string): string {
    const source = this.source(name);
    if (isExpression(source)) this.fail(name, "cannot be an expression");
    return constantText(source);
  }

  /** One of the listed values. With a `fallback`, the property may be left undefined. */
  oneOf<const T extends string>(name: string, values: readonly T[], fallback?: NoInfer<T>): T {
    if (fallback !== undefined && !this.find(name)) return fallback;
    const text = this.text(name).trim();
    return (
      values.find((value) => value === text) ??
      this.fail(
        name,
        `is "${text}" but must be one of: ${values.join(", ")}${suggestion(text, values)}`,
      )
    );
  }

  /** A property that is "yes" or "no". */
  flag(name: string, fallback?: "yes" | "no"): boolean {
    return this.oneOf(name, ["yes", "no"], fallback) === "yes";
  }

  integer(name: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
    const text = this.text(name).trim();
    const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    return this.fail(name, `is "${text}" but must be an integer from ${min} to ${max}`);
  }

  /** Converts a constant property by a function that objects by throwing a `Fault`. */
  parse<T>(name: string, convert: (text: string) => T): T {
    const text = this.text(name);
    return this.diagnostics.check(() => convert(text), this.source(name).location, name);
  }

  /** Gives up with "property NAME COMPLAINT", at the place that defines the property. */
  fail(name: string, complaint: string): never {
    const { location } = this.isExplicit(name) ? this.source(name) : this;
    return this.diagnostics.fail(`property ${name} ${complaint}`, location, name);
  }

  /** The properties that have been read, and have a value. */
  inUse(): [name: string, source: SourceText][] {
    return [...this.#read].flatMap((name) => {
      const source = this.find(name);
      return source ? [[name, source]] : [];
    });
  }

  /** The names written on the component itself that nothing has read. */
  unread(): string[] {
    return this.#local.filter((name) => !this.#read.has(name));
  }
}
