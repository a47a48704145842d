import { isIntegerPrimitive, type Primitive, type Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "./description.js";
import { isInexactNumeral } from "./inexact.js";
import { lexicalOf } from "./terms.js";
import { InfosetWriter } from "./walker.js";

export interface JsonOptions {
  /** Write the integers and decimals that a double would change as strings. */
  readonly quoteInexact?: boolean | undefined;
}

/** Daffodil's escapes have capital letters. */
function capitalizeEscapes(json: string): string {
  return json.replace(/\\(?:u(....)|.)/g, (escape, digits?: string) =>
    digits ? `\\u${digits.toUpperCase()}` : escape,
  );
}

/** Like Daffodil 4, this quotes whatever is not a boolean or a finite number. */
export function jsonValue(
  element: ElementInfo,
  primitive: Primitive,
  value: Value,
  quoteInexact: boolean,
): string {
  if (typeof value === "string") {
    const isNumeral = primitive === "decimal" && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
    if (isNumeral && !(quoteInexact && isInexactNumeral(value))) return value;
    const json = JSON.stringify(value);
    return element.bindings && json.includes("\\u") ? capitalizeEscapes(json) : json;
  }
  const text = lexicalOf(element, primitive, value);
  const isInexact = quoteInexact && isIntegerPrimitive(primitive) && isInexactNumeral(text);
  const isBare = typeof value === "number" ? Number.isFinite(value) : typeof value !== "object";
  return isBare && !isInexact ? text : `"${text}"`;
}

class JsonWriter extends InfosetWriter {
  protected override text = "{";
  protected readonly epilogue: string = "\n}\n";
  protected readonly colon: string = ": ";
  #isFirst = true;
  /** What closes each open object or array. */
  readonly #brackets: string[] = [];
  readonly #quoteInexact: boolean;

  constructor({ quoteInexact = false }: JsonOptions = {}) {
    super();
    this.#quoteInexact = quoteInexact;
  }

  protected simple(element: ElementInfo, { primitive }: SimpleInfo, value: Value): void {
    this.#add(element, jsonValue(element, primitive, value, this.#quoteInexact));
  }

  /** To Daffodil, an optional element whose count comes from the data is an array. */
  protected override walk(element: ElementInfo, value: unknown, position = 0): void {
    const isListed = element.bindings && element.unboundedByFormat && !element.array;
    if (isListed && position === 0) this.walkArray(element, [value]);
    else super.walk(element, value, position);
  }

  protected nil(element: ElementInfo): void {
    this.#add(element, "null");
  }

  protected startComplex(element: ElementInfo): void {
    this.#add(element, "{");
    this.#open("}");
  }

  protected endComplex(): void {
    this.#close();
  }

  protected startArray(element: ElementInfo, count: number): void {
    if (count === 0) return;
    this.#addLine(`"${element.name}"${this.colon}[`);
    this.#open("]");
  }

  protected endArray(count: number): void {
    if (count > 0) this.#close();
  }

  /** An XML name holds nothing that JSON escapes. */
  #add(element: ElementInfo, text: string): void {
    const isItem = this.#brackets.at(-1) === "]";
    this.#addLine(isItem ? text : `"${element.name}"${this.colon}${text}`);
  }

  #addLine(text: string): void {
    this.text += (this.#isFirst ? "" : ",") + this.lineStart(this.#brackets.length + 1) + text;
    this.#isFirst = false;
  }

  #open(bracket: string): void {
    this.#brackets.push(bracket);
    this.#isFirst = true;
  }

  #close(): void {
    this.text += this.lineStart(this.#brackets.length) + this.#brackets.pop()!;
    this.#isFirst = false;
  }
}

class JsonLineWriter extends JsonWriter {
  protected override readonly epilogue = "}\n";
  protected override readonly colon = ":";

  protected override lineStart(): string {
    return "";
  }
}

export function jsonWriter(options?: JsonOptions): InfosetWriter {
  return new JsonWriter(options);
}

/** Writes an element as one line of JSON Lines. */
export function jsonLineWriter(options?: JsonOptions): InfosetWriter {
  return new JsonLineWriter(options);
}

/** An infoset as JSON, laid out as Daffodil's is. Siblings of one name repeat their key. */
export function infosetToJson(root: ElementInfo, value: unknown, options?: JsonOptions): string {
  return jsonWriter(options).write(root, value);
}
