import { XSI_NAMESPACE } from "../infoset/xml-text.js";
import { ExiBitWriter } from "./bit-writer.js";
import { exiValueWriter } from "./datatypes.js";
import { ExiGrammars, exiKeyOf, type ExiEvent, type ExiState } from "./grammars.js";
import { ExiNames } from "./names.js";
import type { ExiElement, ExiSchema } from "./schema.js";
import { ExiStringWriter } from "./strings.js";

/** No cookie, no options, and version 1. */
const plainHeader = 0x80;
const xsiNil = { namespace: XSI_NAMESPACE, name: "nil" };

/** Writes one document as it is told of its elements. What the schema does not expect goes too. */
export class ExiEncoder {
  readonly #output: ExiBitWriter;
  readonly #globals: readonly ExiElement[];
  readonly #grammars: ExiGrammars;
  readonly #names: ExiNames;
  readonly #strings = new ExiStringWriter();
  readonly #open: { readonly key: string; state: ExiState }[] = [];

  /** What `write` gets is valid until it returns. */
  constructor(schema: ExiSchema | undefined, write: (bytes: Uint8Array) => void) {
    this.#output = new ExiBitWriter(write);
    this.#globals = schema?.globals ?? [];
    this.#grammars = new ExiGrammars(schema);
    this.#names = new ExiNames(schema);
  }

  get depth(): number {
    return this.#open.length;
  }

  start(namespace: string, name: string): void {
    let element: ExiElement = { namespace, name };
    const key = exiKeyOf(element);
    if (this.depth === 0) this.#startDocument(element);
    else element = this.#event("element", element, key) ?? element;
    this.#open.push({ key, state: this.#grammars.startOf(element) });
  }

  nil(): void {
    const frame = this.#open.at(-1)!;
    if (frame.state.isBuiltIn) {
      this.#event("attribute", xsiNil, exiKeyOf(xsiNil));
      return this.#strings.write(this.#output, exiKeyOf(xsiNil), "true");
    }
    this.#escape("nil");
    this.#output.bits(1, 1);
    frame.state = this.#grammars.empty;
  }

  text(text: string): void {
    if (text === "") return;
    const { key, state } = this.#open.at(-1)!;
    const code = state.codeOf("text");
    const type = code === undefined ? undefined : state.at(code).datatype;
    if (type?.kind === "string") {
      this.#event("text");
      return this.#strings.write(this.#output, key, text, type.characters);
    }
    const write = type && exiValueWriter(type, text);
    if (type && !write) this.#escape("text");
    else this.#event("text");
    if (write) write(this.#output);
    else this.#strings.write(this.#output, key, text);
  }

  /** The end of the root is that of the stream. */
  end(): void {
    this.#event("end");
    this.#open.pop();
    if (this.depth === 0) this.#output.end();
  }

  #startDocument(root: ExiElement): void {
    const globals = this.#globals;
    const index = globals.findIndex((each) => exiKeyOf(each) === exiKeyOf(root));
    this.#output.bits(plainHeader, 8);
    this.#output.index(index < 0 ? globals.length : index, globals.length + 1);
    if (index < 0) this.#names.write(this.#output, root);
  }

  /** Returns the declaration of an element that the grammar expects. */
  #event(event: ExiEvent, name?: ExiElement, key?: string): ExiElement | undefined {
    const frame = this.#open.at(-1)!;
    const code = frame.state.codeOf(event, key);
    if (code === undefined) return void this.#escape(event, name);
    const production = frame.state.at(code);
    this.#output.index(code, frame.state.count + 1);
    frame.state = production.next();
    return production.name;
  }

  #escape(event: ExiEvent, name?: ExiElement): void {
    const frame = this.#open.at(-1)!;
    const { count, escapes } = frame.state;
    this.#output.index(count, count + 1);
    this.#output.index(escapes.indexOf(event), escapes.length);
    if (name) this.#names.write(this.#output, name);
    frame.state = frame.state.escaped(event, name);
  }
}
