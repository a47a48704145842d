import { Fault } from "../core/errors.js";
import type { Value } from "../core/simple-types.js";

/** Values of a layer's DFDL variables, by local name. */
export type LayerVariables = Readonly<Record<string, Value>>;

export interface LayerLimits {
  /** A layer that would decode to more than this throws a "limit" `Fault`. */
  readonly maxLayerBytes: number;
}

export interface EncodedLayer {
  readonly bytes: Uint8Array;
  readonly results?: LayerVariables;
}

export interface DecodedLayer extends EncodedLayer {
  /** How many input bytes the layer takes, given how many of `bytes` its content used. */
  consumed(usedBytes: number): number;
  /** True if more input could have changed `bytes`. */
  readonly reachedEnd?: boolean;
}

/**
 * A transformation of the bytes of a sequence that has `dfdlx:layer`. Both methods may be called
 * more than once for the same data, must not change their input, and throw to reject it.
 */
export interface Layer {
  readonly kind: "layer";
  readonly namespace: string;
  readonly name: string;
  /** The variables in the layer's namespace that it reads. */
  readonly parameters: readonly string[];
  /** The variables in the layer's namespace that it sets. */
  readonly results: readonly string[];
  /** `encode` gives as many bytes as it takes, so its content may depend on its own length. */
  readonly preservesLength?: boolean;
  /** At the end of a document, zeros or a few stray bytes may follow it. */
  readonly mayBePadded?: boolean;
  /** For a layer that only looks at its bytes, such as a checksum. Parsers then skip `decode`. */
  readonly inPlace?: {
    readonly lengthInBytes: number;
    resultsOf(bytes: Uint8Array, start: number, parameters: LayerVariables): LayerVariables;
  };
  /** For a built-in checksum, whose length is that of its content. */
  readonly checksum?: {
    readonly lengthInBytes: number;
    of(bytes: Uint8Array, start: number, end: number): number;
  };
  /** `input` runs from the start of the layer to the end of the data in scope. */
  decode(input: Uint8Array, parameters: LayerVariables, limits: LayerLimits): DecodedLayer;
  encode(content: Uint8Array, parameters: LayerVariables): EncodedLayer;
}

/**
 * Rejects input that ends too soon. A stream may wait for more and try again. A plug-in does not
 * share this class, so it throws any error with the same property.
 */
export class ShortInput extends Fault {
  readonly reachedEnd = true;
}
