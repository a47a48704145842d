import type { RuntimeName } from "../../generator/codecs/plan.js";
import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import type { PluginDefinition } from "../../generator/terms/reader.js";

/* Emitted text is safe by type: a string from the schema is quoted unless it is already `Code`. */

/** The files of a generated folder, without their extension. */
export type ModuleFile =
  | "index"
  | "types"
  | "sites"
  | "formats"
  | "infoset"
  | "parse"
  | "trace"
  | "unparse"
  | "cursor"
  | "convert";

/** A variable, parameter or label. The printer makes the hint a free identifier. */
export class Local {
  readonly hint: string;

  constructor(hint: string) {
    this.hint = hint;
  }
}

/** An export of the runtime, or an object that the runtime or a plug-in exports. */
export class Imported {
  readonly symbol: string | PluginDefinition;
  readonly isType: boolean;

  constructor(symbol: string | PluginDefinition, isType = false) {
    this.symbol = symbol;
    this.isType = isType;
  }
}

export interface DeclarationOptions {
  readonly file: ModuleFile;
  readonly hint: string;
  /** Hints that say more, to try in turn where another declaration has the same one. */
  readonly otherHints?: () => readonly string[];
  /** It is made of what a `Gathering` holds, so it is built after all that is not. */
  readonly isGathered?: boolean;
  readonly kind: "function" | "constant" | "class" | "type";
  /** Part of the generated API: exported from the index, and named before anything else is. */
  readonly isPublic?: boolean;
  /** Plain text, printed as JSDoc. */
  readonly comment?: string | undefined;
}

/** A top-level statement. It is built and printed only if something that is printed names it. */
export class Declaration {
  readonly options: DeclarationOptions;
  readonly #build: (self: Declaration) => Code;
  #tokens: readonly Token[] | undefined;

  /** `build` gives the statement without `export`. */
  constructor(options: DeclarationOptions, build: (self: Declaration) => Code) {
    this.options = options;
    this.#build = build;
  }

  get tokens(): readonly Token[] {
    return (this.#tokens ??= flatten(this.#build(this)));
  }
}

/** Code that is printed only if a local is named elsewhere in the same declaration. */
class IfUsed {
  readonly local: Local;
  /** What is printed instead. It names no local that the body does not. */
  readonly otherwise: Code | undefined;
  #body: Code | (() => Code);

  constructor(local: Local, body: Code | (() => Code), otherwise?: Code) {
    this.otherwise = otherwise;
    this.local = local;
    this.#body = body;
  }

  get body(): Code {
    return (this.#body = this.#body instanceof Code ? this.#body : this.#body());
  }
}

/** Stands at the start of a line. A source map takes the lines from there on to this place. */
export class SourceMark {
  readonly location: SourceLocation;
  /** Of the term. It tells the locals that follow from others with the same hint. */
  readonly name: string;

  constructor(location: SourceLocation, name: string) {
    this.location = location;
    this.name = name;
  }
}

/** The items that printed code mentions, such as the fields of a type, in no order. */
export class Gathering<Item> {
  readonly items = new Set<Item>();
}

/** Adds an item to a gathering if the code that holds it is printed. */
export class Mention<Item = unknown> {
  readonly gathering: Gathering<Item>;
  readonly item: Item;
  /** Gives its text, once the gathering is whole. */
  readonly spell: () => string;

  constructor(gathering: Gathering<Item>, item: Item, spell: () => string = () => "") {
    this.gathering = gathering;
    this.item = item;
    this.spell = spell;
  }
}

export type Token = string | Local | Imported | Declaration | SourceMark | Mention;

export class Code {
  readonly parts: readonly (Token | Code | IfUsed)[];

  constructor(parts: Code["parts"]) {
    this.parts = parts;
  }
}

/** Anything that can stand in code as an expression or a type. */
export type Operand =
  Code | Local | Imported | Declaration | Mention | string | number | bigint | boolean;

export function quoted(text: string): string {
  if (/^[ !#-[\]-~]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[\u007f-\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u2060-\u206f\ue000-\uf8ff\ufeff-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function partOf(value: Operand): Token | Code {
  if (typeof value === "object") return value;
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Neighbouring texts are joined, since the count of parts is what printing costs. */
function append<Part>(parts: (Part | string)[], part: Part | string): void {
  const last = parts.length - 1;
  if (typeof part !== "string") parts.push(part);
  else if (last >= 0 && typeof parts[last] === "string") parts[last] += part;
  else if (part !== "") parts.push(part);
}

/** Undefined prints nothing. Line breaks count, indentation does not. */
export function code(texts: TemplateStringsArray, ...values: (Operand | undefined)[]): Code {
  const parts: (Token | Code)[] = [];
  for (let index = 0; index < texts.length; index++) {
    append(parts, texts[index]!);
    const value = values[index];
    if (value !== undefined) append(parts, partOf(value));
  }
  return new Code(parts);
}

/** Text that the generator itself chose, such as an operator. Never text from a schema. */
export function verbatim(text: string): Code {
  return new Code([text]);
}

export function joined(items: readonly (Operand | undefined)[], separator = ", "): Code {
  const parts: (Token | Code)[] = [];
  let isFirst = true;
  for (const item of items) {
    if (item === undefined) continue;
    if (!isFirst) append(parts, separator);
    append(parts, partOf(item));
    isFirst = false;
  }
  return new Code(parts);
}

export function ifUsed(local: Local, body: Code | (() => Code), otherwise?: Code): Code {
  return new Code([new IfUsed(local, body, otherwise)]);
}

const identifier = /^[A-Za-z_$][\w$]*$/;

/** A key in an object literal or an interface. */
export function propertyKey(key: string): Code {
  if (key === "__proto__") return code`[${key}]`;
  return identifier.test(key) ? verbatim(key) : code`${key}`;
}

/** What follows an object to read a property. */
export function memberAccess(key: string, optional = false): string {
  if (identifier.test(key)) return optional ? `?.${key}` : `.${key}`;
  return `${optional ? "?." : ""}[${quoted(key)}]`;
}

export function property(object: Operand, key: string, optional = false): Code {
  return code`${object}${verbatim(memberAccess(key, optional))}`;
}

/** The runtime's exports. Naming one registers its import. */
export const rt = new Proxy({} as Record<RuntimeName, Imported>, {
  get: (known, name: RuntimeName) => (known[name] ??= new Imported(name)),
});

export function runtimeType(name: string): Imported {
  return new Imported(name, true);
}

/** The locals that code names, apart from where it declares them by `ifUsed`. */
export function localsUsedBy(root: Code): Set<Local> {
  const used = new Set<Local>();
  const waiting = new Map<Local, IfUsed[]>();
  const queue = [root];
  for (let next; (next = queue.pop());) {
    for (const part of next.parts) {
      if (typeof part === "string") continue;
      if (part instanceof Code) queue.push(part);
      else if (part instanceof IfUsed) {
        if (part.otherwise) queue.push(part.otherwise);
        if (used.has(part.local)) queue.push(part.body);
        else if (!waiting.get(part.local)?.push(part)) waiting.set(part.local, [part]);
      } else if (part instanceof Local && !used.has(part)) {
        used.add(part);
        for (const { body } of waiting.get(part) ?? []) queue.push(body);
      }
    }
  }
  return used;
}

export function flatten(root: Code, used?: Set<Local>): Token[] {
  const tokens: Token[] = [];
  const visit = ({ parts }: Code): void => {
    for (const part of parts) {
      if (typeof part === "string") append(tokens, part);
      else if (part instanceof Code) visit(part);
      else if (!(part instanceof IfUsed)) tokens.push(part);
      else if ((used ??= localsUsedBy(root)).has(part.local)) visit(part.body);
      else if (part.otherwise) visit(part.otherwise);
    }
  };
  visit(root);
  return tokens;
}
