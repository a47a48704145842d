import { mayEndInsideByte } from "../../generator/analysis/alignment.js";
import type { Analysis } from "../../generator/analysis/analyse.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import type { PluginDefinition } from "../../generator/terms/reader.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import { Code, code, Declaration, Imported } from "../code/code.js";

export interface ProgramOptions {
  /** Hold a count of records that the data states against maxOccurrences, as a tree does. */
  readonly limitsRecordCount?: boolean;
  /** From the root's child down to the repeating element that a cursor yields. Empty for none. */
  readonly records: readonly ElementTerm[];
  /** Values for external variables, which replace their defaults. */
  readonly variables: ReadonlyMap<VariableDeclaration, Value>;
  readonly plugins: readonly PluginDefinition[];
  /** Only the trace of a parse is wanted, so an array keeps just what expressions read. */
  readonly dropsArrays?: boolean;
  /** A message starts at the bit after the last one, and not on the next byte. */
  readonly packed?: boolean;
  /** Leave out the checks of facets and occurrences that the option `validate` asks for. */
  readonly omitsValidation?: boolean;
}

/** What the templates share while they emit one schema. */
export class Program {
  readonly analysis: Analysis;
  readonly options: ProgramOptions;
  readonly #constants = new Map<string, Declaration>();
  readonly #ids = new Map<unknown, number>();
  readonly #shared = new Map<unknown, unknown>();

  constructor(analysis: Analysis, options: ProgramOptions) {
    this.analysis = analysis;
    this.options = options;
  }

  /** Whether a message can start inside a byte. */
  get packsMessages(): boolean {
    const { packed = false, records } = this.options;
    return packed && records.length === 0 && mayEndInsideByte(this.analysis.document.root);
  }

  /** A number that stands for an object in a key. */
  idOf(object: unknown): number {
    if (!this.#ids.has(object)) this.#ids.set(object, this.#ids.size);
    return this.#ids.get(object)!;
  }

  /** Builds something once for each key. */
  once<T>(key: unknown, build: () => T): T {
    let value = this.#shared.get(key);
    if (value === undefined) this.#shared.set(key, (value = build()));
    return value as T;
  }

  #keyOf({ parts }: Code): string {
    let key = "";
    for (const part of parts) {
      if (typeof part === "string") key += part;
      else if (part instanceof Code) key += this.#keyOf(part);
      else key += `\0${this.idOf(part instanceof Imported ? part.symbol : part)}\0`;
    }
    return key;
  }

  /** A top-level constant. Equal ones are declared once. */
  constant(hint: string, value: Code, type?: Code): Declaration {
    const key = `${this.#keyOf(value)}:${type && this.#keyOf(type)}`;
    let declaration = this.#constants.get(key);
    if (!declaration) {
      const build = (self: Declaration) =>
        code`const ${self}${type && code`: ${type}`} = ${value};`;
      declaration = new Declaration({ file: "formats", hint, kind: "constant" }, build);
      this.#constants.set(key, declaration);
    }
    return declaration;
  }

  /** A constant that a call makes. A bundler drops it if it is not used. */
  built(hint: string, call: Code): Declaration {
    return this.constant(hint, code`/* @__PURE__ */ ${call}`);
  }
}
