import type { Primitive, Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "./description.js";
import { lexicalOf } from "./terms.js";
import { InfosetWriter } from "./walker.js";

/** Like Daffodil 4, this quotes whatever is not a boolean or a finite number. */
function jsonValue(element: ElementInfo, primitive: Primitive, value: Value): string {
  if (typeof value === "string") {
    const isNumeral = primitive === "decimal" && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
    return isNumeral ? value : JSON.stringify(value);
  }
  const text = lexicalOf(element, primitive, value);
  const isBare = typeof value === "number" ? Number.isFinite(value) : typeof value !== "object";
  return isBare ? text : `"${text}"`;
}

/** Daffodil's escapes have capital letters. */
function capitalizeEscapes(json: string): string {
  return json.replace(/\\(?:u(....)|.)/g, (escape, digits?: string) =>
    digits ? `\\u${digits.toUpperCase()}` : escape,
  );
}

class JsonWriter extends InfosetWriter {
  protected override text = "{";
  protected readonly epilogue: string = "\n}\n";
  protected readonly colon: string = ": ";
  #isFirst = true;
  /** What closes each open object or array. */
  readonly #brackets: string[] = [];

  protected simple(element: ElementInfo, { primitive }: SimpleInfo, value: Value): void {
    const json = jsonValue(element, primitive, value);
    this.#add(element, element.bindings && json.includes("\\u") ? capitalizeEscapes(json) : json);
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

export function jsonWriter(): InfosetWriter {
  return new JsonWriter();
}

/** Writes an element as one line of JSON Lines. */
export function jsonLineWriter(): InfosetWriter {
  return new JsonLineWriter();
}

/** An infoset as JSON, laid out as Daffodil's is. Siblings of one name repeat their key. */
export function infosetToJson(root: ElementInfo, value: unknown): string {
  return jsonWriter().write(root, value);
}
