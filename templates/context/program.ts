import type { Value } from "../../runtime-min/core/simple-types.js";
import type { ExiSchema } from "../../runtime-min/exi/schema.js";
import type { Plan } from "../../generator/analysis/plan/plan.js";
import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import type { PluginDefinition } from "../../generator/terms/reader.js";
import { code, Code, Declaration, Imported } from "../code/code.js";
import { compareLocations } from "../code/names.js";

export interface ProgramOptions {
  /** Hold a count of records that the data states against maxOccurrences, as a tree does. */
  readonly limitsRecordCount?: boolean;
  /** Values for external variables, which replace their defaults. */
  readonly variables: ReadonlyMap<VariableDeclaration, Value>;
  readonly plugins: readonly PluginDefinition[];
  /** Must be given for the part "exi". */
  readonly exiSchema?: () => ExiSchema;
  /** The module has no code for the option `validate`. */
  readonly omitsValidation?: boolean;
  /** What `parse` fills. "nothing" is for a caller who wants only the verdict. */
  readonly sink?: "tree" | "nothing";
}

/** A term that uses a constant. The first in the schema lends its name where the hint is not enough. */
export interface User {
  readonly location: SourceLocation;
  readonly name: string;
  /** Of the type that has the term. */
  readonly owner: string;
}

/** What the templates share while they print one plan. */
export class Program {
  readonly plan: Plan;
  readonly options: ProgramOptions;
  readonly #constants = new Map<string, { declaration: Declaration; user: User | undefined }>();
  readonly #ids = new Map<unknown, number>();
  readonly #shared = new Map<unknown, unknown>();

  constructor(plan: Plan, options: ProgramOptions) {
    this.plan = plan;
    this.options = options;
  }

  /** A number that stands for an object in a key. It is never printed. */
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

  /** A text that is the same for equal code. */
  keyOf({ parts }: Code): string {
    let key = "";
    for (const part of parts) {
      if (typeof part === "string") key += part;
      else if (part instanceof Code) key += this.keyOf(part);
      else key += `\0${this.idOf(part instanceof Imported ? part.symbol : part)}\0`;
    }
    return key;
  }

  /** A top-level constant. Equal ones are declared once. */
  constant(hint: string, value: Code, type?: Code, user?: User): Declaration {
    const key = `${this.keyOf(value)}:${type && this.keyOf(type)}`;
    const known = this.#constants.get(key);
    if (known) {
      if (user && (!known.user || compareLocations(user.location, known.user.location) < 0)) {
        known.user = user;
      }
      return known.declaration;
    }
    const otherHints = () => {
      const first = this.#constants.get(key)!.user;
      if (!first) return [];
      const own = hint.startsWith(first.name) ? hint : `${first.name} ${hint}`;
      return first.name === first.owner ? [own] : [own, `${first.owner} ${own}`];
    };
    const declaration = new Declaration(
      { file: "formats", hint, otherHints, kind: "constant" },
      (self) => code`const ${self}${type && code`: ${type}`} = ${value};`,
    );
    this.#constants.set(key, { declaration, user });
    return declaration;
  }

  /** A constant that a call makes. A bundler drops it if it is not used. */
  built(hint: string, call: Code, user?: User): Declaration {
    return this.constant(hint, code`/* @__PURE__ */ ${call}`, undefined, user);
  }
}
