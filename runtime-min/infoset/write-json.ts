import { isIntegerPrimitive, type Primitive, type Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "./description.js";
import { isInexactNumeral } from "./inexact.js";
import { perInfo } from "./quick/steps.js";
import { writeQuickly, WriteStep, type Markup, type Spelling } from "./quick/writer.js";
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
function jsonValue(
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

/** To Daffodil, an optional element whose count comes from the data is an array. */
function isListed({ bindings, unboundedByFormat, array }: ElementInfo): boolean {
  return Boolean(bindings && unboundedByFormat && !array);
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

  protected override walk(element: ElementInfo, value: unknown, position = 0): void {
    if (isListed(element) && position === 0) this.walkArray(element, [value]);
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

/** `line` starts a line at the depth of the element's key. */
function jsonMarkup(element: ElementInfo, line: string, isArray: boolean): Markup {
  const { name, type } = element;
  const hasBrackets = isArray || isListed(element);
  const inner = hasBrackets ? `${line}  ` : line;
  const first = `${line}"${name}": ${hasBrackets ? `[${inner}` : ""}`;
  const quote = type.kind === "simple" && type.primitive === "string" ? '"' : "";
  const [open, close] = type.kind === "simple" ? [quote, quote] : ["{", `${inner}}`];
  return {
    first,
    later: `,${first}`,
    next: `,${inner}`,
    end: hasBrackets ? `${line}]` : "",
    nil: "null",
    open,
    close,
    closeEmpty: close,
    child: (child) => jsonMarkup(child, `${inner}  `, child.array === true),
  };
}

const jsonStepOf = /* @__PURE__ */ perInfo((root: ElementInfo) => {
  const markup = jsonMarkup(root, "\n  ", false);
  return new WriteStep(root, { ...markup, first: `{${markup.first}`, end: `${markup.end}\n}\n` });
});

const mayNeedJsonEscape = /[^ !#-[\]-\ud7ff]/;

function jsonSpelling(quoteInexact: boolean): Spelling {
  return {
    string: (element, value) =>
      mayNeedJsonEscape.test(value)
        ? jsonValue(element, "string", value, false).slice(1, -1)
        : value,
    other: (element, primitive, value) => jsonValue(element, primitive, value, quoteInexact),
  };
}

const bareSpelling = /* @__PURE__ */ jsonSpelling(false);
const quotingSpelling = /* @__PURE__ */ jsonSpelling(true);

/** An infoset as JSON, laid out as Daffodil's is. Siblings of one name repeat their key. */
export function infosetToJson(root: ElementInfo, value: unknown, options?: JsonOptions): string {
  const spelling = options?.quoteInexact ? quotingSpelling : bareSpelling;
  const text = writeQuickly(jsonStepOf(root), value, spelling);
  return text ?? jsonWriter(options).write(root, value);
}
