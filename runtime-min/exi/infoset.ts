import { isBytes } from "../core/bytes.js";
import { DfdlError } from "../core/errors.js";
import type { LimitOptions } from "../core/options.js";
import type { Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "../infoset/description.js";
import { infosetFromNodes } from "../infoset/read-nodes.js";
import { lexicalOf } from "../infoset/terms.js";
import { InfosetWalker } from "../infoset/walker.js";
import { ExiDecoder } from "./decoder.js";
import { ExiEncoder } from "./encoder.js";
import { bytesOfPieces } from "./pieces.js";
import type { ExiSchema } from "./schema.js";

export interface ExiOptions extends LimitOptions {
  /** The stream uses the schema's grammars, as with `-I exisa`. It does not say so itself. */
  readonly schemaInformed?: boolean;
}

class ExiWalker extends InfosetWalker {
  readonly #encoder: ExiEncoder;

  constructor(encoder: ExiEncoder) {
    super();
    this.#encoder = encoder;
  }

  write(root: ElementInfo, value: unknown): void {
    this.walk(root, value);
  }

  protected simple(element: ElementInfo, { primitive }: SimpleInfo, value: Value): void {
    this.startComplex(element);
    this.#encoder.text(typeof value === "string" ? value : lexicalOf(element, primitive, value));
    this.#encoder.end();
  }

  protected nil(element: ElementInfo): void {
    this.startComplex(element);
    this.#encoder.nil();
    this.#encoder.end();
  }

  protected startComplex({ namespace = "", name }: ElementInfo): void {
    this.#encoder.start(namespace, name);
  }

  protected endComplex(): void {
    this.#encoder.end();
  }

  protected startArray(): void {}
  protected endArray(): void {}
}

export function infosetToExi(
  root: ElementInfo,
  schema: ExiSchema,
  value: unknown,
  { schemaInformed }: ExiOptions = {},
): Uint8Array {
  const pieces: Uint8Array[] = [];
  const keep = (bytes: Uint8Array) => pieces.push(bytes.slice());
  new ExiWalker(new ExiEncoder(schemaInformed ? schema : undefined, keep)).write(root, value);
  return bytesOfPieces(pieces);
}

/** Throws an unparse error if the stream is malformed, or does not fit the schema. */
export function infosetFromExi(
  root: ElementInfo,
  schema: ExiSchema,
  bytes: Uint8Array,
  options: ExiOptions = {},
): unknown {
  if (!isBytes(bytes)) throw new DfdlError("unparse", "an EXI infoset must be a Uint8Array");
  const decoder = new ExiDecoder(options.schemaInformed ? schema : undefined, options);
  return infosetFromNodes(root, decoder.end(bytes));
}
