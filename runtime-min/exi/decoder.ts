import { DfdlError, quote } from "../core/errors.js";
import { limitsOf, type LimitOptions } from "../core/options.js";
import type { InfosetNode, NodeListener } from "../infoset/document.js";
import { isBlankXmlText, XSD_NAMESPACE, XSI_NAMESPACE } from "../infoset/xml-text.js";
import { ExiBitReader, exiNeedsMore } from "./bit-reader.js";
import { exiBuiltInType } from "./built-in-types.js";
import { readExiValue } from "./datatypes.js";
import { ExiGrammars, exiKeyOf, exiTypeGrammar, type ExiState } from "./grammars.js";
import { ExiNames } from "./names.js";
import type { ExiDatatype, ExiElement, ExiSchema } from "./schema.js";
import { ExiStringReader, type ExiValueStore } from "./strings.js";

/** "$EXI", with which a stream may start. */
const cookie = 0x24455849;

/** Each costs far more memory than it takes of the stream. A large schema needs a few thousand. */
const maxLearntProductions = 100000;

interface OpenElement {
  readonly key: string;
  readonly node: { -readonly [Key in keyof InfosetNode]: InfosetNode[Key] };
  state: ExiState;
}

/** Reads one document, in pieces of any size, and gives its root. It does not recurse. */
export class ExiDecoder {
  readonly #input = new ExiBitReader();
  readonly #schema: ExiSchema | undefined;
  readonly #grammars: ExiGrammars;
  readonly #names: ExiNames;
  readonly #strings: ExiStringReader;
  readonly #maxDepth: number;
  readonly #listener: NodeListener | undefined;
  readonly #open: OpenElement[] = [];
  readonly #ancestors: InfosetNode[] = [];
  #root: InfosetNode | undefined;
  #pending: Uint8Array[] = [];
  #pendingBits = 0;
  #learntCount = 0;

  constructor(
    schema: ExiSchema | undefined,
    options: LimitOptions,
    listener?: NodeListener,
    values: ExiValueStore = [],
  ) {
    const { maxInfosetDepth, maxTextBytes } = limitsOf(options);
    this.#schema = schema;
    this.#grammars = new ExiGrammars(schema);
    this.#names = new ExiNames(schema);
    this.#strings = new ExiStringReader(values, maxTextBytes);
    this.#maxDepth = maxInfosetDepth;
    this.#listener = listener;
  }

  write(bytes: Uint8Array): void {
    this.#pending.push(new Uint8Array(bytes));
    this.#pendingBits += bytes.length * 8;
    // An event that was left starts over, so it waits until its bytes have doubled.
    if (this.#pendingBits >= this.#input.bitsLeft) this.#readEvents();
  }

  end(bytes?: Uint8Array): InfosetNode[] {
    if (bytes) this.#pending.push(bytes);
    this.#input.isWhole = true;
    this.#readEvents();
    return [this.#root!];
  }

  #readEvents(): void {
    const input = this.#input;
    input.append(this.#pending);
    [this.#pending, this.#pendingBits] = [[], 0];
    let start = input.position;
    try {
      for (; !this.#root || this.#open.length > 0; start = input.position) {
        if (this.#root) this.#readEvent(this.#open.at(-1)!);
        else this.#readRoot();
        this.#names.commit();
      }
      if (input.bitsLeft >= 8) input.fail("there are bytes after the end of the document");
    } catch (thrown) {
      if (thrown !== exiNeedsMore) throw thrown;
      input.position = start;
      this.#names.rollBack();
    }
  }

  #readRoot(): void {
    const input = this.#input;
    let header = input.bits(8);
    if (header === cookie >> 24 && input.bits(24) === (cookie & 0xffffff)) header = input.bits(8);
    if (header >> 6 !== 0b10) input.fail("this is not the start of an EXI stream");
    if (header !== 0x80) {
      const what = header & 0x20 ? "has options in its header" : "is not of version 1";
      const reason = `the EXI stream ${what}; only EXI 1.0 with the default options can be read`;
      throw new DfdlError("unsupported", reason);
    }
    const globals = this.#schema?.globals ?? [];
    this.#start(globals[input.index(globals.length + 1, "root")] ?? this.#names.read(input));
  }

  /** It changes nothing but the table of names before it has read all of the event. */
  #readEvent(frame: OpenElement): void {
    const [input, { state }] = [this.#input, frame];
    const code = input.index(state.count + 1, "event");
    const production = code < state.count ? state.at(code) : undefined;
    const event = production?.event ?? state.escapes[input.index(state.escapes.length, "event")]!;
    const isNamed = event === "element" || event === "attribute" || event === "untyped";
    const name = production?.name ?? (isNamed ? this.#names.read(input) : undefined);
    let switched: ExiState | undefined;
    if (event === "element") this.#start(name!);
    else if (event === "end") this.#close();
    else if (event === "text") this.#readText(frame, production?.datatype);
    else if (event === "type") switched = this.#readType();
    else if (event !== "nil") switched = this.#readAttribute(frame, name!);
    else if ((frame.node.nil = input.bits(1) === 1)) switched = this.#grammars.empty;
    if (!production && state.isBuiltIn && ++this.#learntCount > maxLearntProductions)
      input.fail("it has more kinds of elements than a schema would");
    const next = production ? production.next() : state.escaped(event, name);
    frame.state = switched ?? next;
  }

  #readText({ key, node }: OpenElement, type: ExiDatatype | undefined): void {
    const text =
      !type || type.kind === "string"
        ? this.#strings.read(this.#input, key, type?.characters)
        : readExiValue(this.#input, type);
    if (node.children && isBlankXmlText(text)) return;
    this.#strings.checkLength(node.text.length + text.length);
    node.text += text;
  }

  /** Returns the grammar that xsi:type names. */
  #readType(): ExiState | undefined {
    const { namespace, name } = this.#names.read(this.#input);
    if (!this.#schema) return undefined;
    const type = namespace === XSD_NAMESPACE && exiBuiltInType(name);
    if (type) return exiTypeGrammar(type);
    return this.#input.fail(`xsi:type names ${quote(name)}, which is no built-in type of DFDL`);
  }

  /** As in XML, other attributes than xsi:nil are idle. */
  #readAttribute({ node }: OpenElement, attribute: ExiElement): ExiState | undefined {
    const name = attribute.namespace === XSI_NAMESPACE && attribute.name;
    if (name === "type") return this.#readType();
    const value = this.#strings.read(this.#input, exiKeyOf(attribute));
    if (name !== "nil") return undefined;
    if (!/^(?:true|false|1|0)$/.test(value.trim()))
      this.#input.fail(`xsi:nil must be a boolean, not ${quote(value)}`);
    node.nil = /true|1/.test(value);
    return undefined;
  }

  #start(element: ExiElement): void {
    if (this.#open.length >= this.#maxDepth) {
      const reason = `the EXI infoset is nested more than maxInfosetDepth (${this.#maxDepth}) deep`;
      throw new DfdlError("limit", reason);
    }
    const { name, namespace } = element;
    const node = { name, namespace, nil: undefined, text: "", children: undefined };
    const parent = this.#ancestors.at(-1);
    if (parent) (parent.children ??= []).push(node);
    else this.#root = node;
    this.#ancestors.push(node);
    this.#open.push({ key: exiKeyOf(element), node, state: this.#grammars.startOf(element) });
  }

  #close(): void {
    const { node } = this.#open.pop()!;
    this.#ancestors.pop();
    this.#listener?.(node, this.#ancestors);
  }
}
