import * as runtime from "../../runtime-min/index.js";
import {
  code,
  Declaration,
  flatten,
  Imported,
  Local,
  Mention,
  type Operand,
  type Token,
} from "../../templates/code/code.js";
import { docComment } from "../../templates/code/comments.js";
import { loadedCodePage } from "../codecs/code-pages.js";
import type { PluginDefinition } from "../terms/reader.js";
import { chooseHints, isCapitalised } from "./declaration-names.js";
import { Identifiers } from "./identifiers.js";
import { indent } from "./layout.js";
import { nameLocals } from "./local-names.js";
import { findReachable, type Reachable } from "./reachable.js";
import { markComment } from "./source-map.js";

/** A definition, and where a generated module can import it. */
export interface PluginExport {
  readonly definition: PluginDefinition;
  /** The absolute path of the module. */
  readonly file: string;
  readonly name: string;
}

/** What a generated module offers. */
export interface ModuleApi {
  /** The first have the first pick of names. */
  readonly declarations: readonly Declaration[];
  readonly reexports: readonly Imported[];
  /** Those of either list that the first release lacked. A schema's type keeps a name that they want. */
  readonly namedLast?: ReadonlySet<Declaration | Imported>;
}

/** An export of the runtime or of a plug-in. */
export interface Binding {
  readonly exportedName: string;
  readonly identifier: string;
  readonly plugin: PluginExport | undefined;
  /** Undefined for a type. */
  readonly value: unknown;
}

export interface PrintOptions {
  /** How to name an import, if not by its identifier. */
  readonly spell?: (binding: Binding) => string;
  /** Keep the places in the schema, for `extractSourceMap`. */
  readonly marks?: boolean;
}

/** Turns a piece of one declaration into text. */
export type Speller = (piece: Operand) => string;

const runtimeValues: ReadonlyMap<string, unknown> = new Map(Object.entries(runtime));
const runtimeNames = new Map([...runtimeValues].map(([name, value]) => [value, name]));

/** The declarations that an API reaches, with identifiers that are unique across all files. */
export class Linkage {
  readonly api: ModuleApi;
  readonly reachable: Reachable;
  readonly #plugins: readonly PluginExport[];
  readonly #scope = new Identifiers();
  readonly #names = new Map<Declaration, string>();
  readonly #bindings = new Map<string | PluginDefinition, Binding>();

  constructor(api: ModuleApi, plugins: readonly PluginExport[]) {
    this.api = api;
    this.#plugins = plugins;
    this.reachable = findReachable(api.declarations);
    const { namedLast = new Set() } = api;
    const publics = [...this.reachable.keys()].filter((each) => each.options.isPublic);
    const exported = [...api.reexports, ...api.declarations, ...publics];
    for (const each of [...exported.filter((each) => !namedLast.has(each)), ...namedLast]) {
      if (each instanceof Imported) this.bindingOf(each);
      else this.nameOf(each);
    }
    for (const uses of this.reachable.values())
      for (const each of uses.imports) this.bindingOf(each);
    const unnamed = [...this.reachable.keys()].filter((each) => !this.#names.has(each));
    for (const [each, hint] of chooseHints(unnamed, this.#scope)) this.nameOf(each, hint);
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()];
  }

  nameOf(declaration: Declaration, hint = declaration.options.hint): string {
    let name = this.#names.get(declaration);
    if (name === undefined) {
      name = this.#scope.claim(this.#scope.baseOf(hint, isCapitalised(declaration)));
      this.#names.set(declaration, name);
    }
    return name;
  }

  bindingOf({ symbol, isType }: Imported): Binding {
    const key =
      typeof symbol === "string"
        ? symbol
        : (runtimeNames.get(symbol) ?? loadedCodePage(symbol)?.symbol ?? symbol);
    let binding = this.#bindings.get(key);
    if (!binding) this.#bindings.set(key, (binding = this.#bind(key, isType)));
    return binding;
  }

  #bind(symbol: string | PluginDefinition, isType: boolean): Binding {
    if (typeof symbol === "string") {
      const value = runtimeValues.get(symbol) ?? loadedCodePage(symbol)?.charset;
      if (!isType && value === undefined) throw new Error(`the runtime lacks ${symbol}`);
      const identifier = this.#scope.claim(symbol);
      return {
        exportedName: symbol,
        identifier,
        plugin: undefined,
        value,
      };
    }
    const plugin = this.#plugins.find(({ definition }) => definition === symbol);
    if (!plugin) throw new Error(`no module exports the ${symbol.kind} ${symbol.name}`);
    const identifier = this.#scope.forValue(`${symbol.name}-${symbol.kind}`);
    return { exportedName: plugin.name, identifier, plugin, value: symbol };
  }

  /** What turns tokens of the declaration into text. */
  #printerOf(declaration: Declaration, { spell, marks }: PrintOptions) {
    const { declarations, imports } = this.reachable.get(declaration)!;
    const scope = this.#scope.inner([
      this.nameOf(declaration),
      ...declarations.map((each) => this.nameOf(each)),
      ...imports.map((each) => this.bindingOf(each).identifier),
    ]);
    const locals = nameLocals(declaration.tokens, scope);
    return (tokens: readonly Token[]): string => {
      let text = "";
      for (const token of tokens) {
        if (typeof token === "string") text += token;
        else if (token instanceof Local) text += locals.get(token)!;
        else if (token instanceof Mention) text += token.spell();
        else if (token instanceof Declaration) text += this.nameOf(token);
        else if (token instanceof Imported)
          text += spell?.(this.bindingOf(token)) ?? this.bindingOf(token).identifier;
        else if (marks) text += markComment(token.location);
      }
      return text;
    };
  }

  spellerOf(declaration: Declaration, options: PrintOptions): Speller {
    const print = this.#printerOf(declaration, options);
    return (piece) => print(flatten(code`${piece}`));
  }

  /** The statement on lines that are not indented, without its comment. */
  statementOf(declaration: Declaration, options: PrintOptions = {}): string {
    return this.#printerOf(declaration, options)(declaration.tokens);
  }

  print(declaration: Declaration, isExported: boolean, options?: PrintOptions): string {
    const comment = docComment(declaration.options.comment)?.parts.join("") ?? "";
    return indent(comment + (isExported ? "export " : "") + this.statementOf(declaration, options));
  }
}
