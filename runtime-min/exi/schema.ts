/* What EXI needs to know of a schema (EXI 1.0, section 8.5). It is made at generate time. */

/** How the text of a simple element is represented (section 7). */
export type ExiDatatype =
  /** `characters` is a restricted character set, in order. */
  | { readonly kind: "string"; readonly characters?: string }
  | { readonly kind: "enumeration"; readonly values: readonly string[] }
  | { readonly kind: "bounded"; readonly min: bigint; readonly count: number }
  | { readonly kind: "boolean" | "patternedBoolean" | "hexBinary" }
  | { readonly kind: "integer" | "unsigned" | "decimal" | "float" }
  | { readonly kind: "date" | "time" | "dateTime" };

export interface ExiElement {
  readonly namespace: string;
  readonly name: string;
  /** An index of `types`. Absent for a global element that the root does not reach. */
  readonly type?: number;
}

/** An element in a content model. `next` is the step that follows its occurrences. */
export interface ExiParticle extends ExiElement {
  readonly min: number;
  readonly max: number;
  readonly next: number;
}

/**
 * The grammar of a complex type. A step is a particle, or a list of steps of which any may come.
 * Step 0 is the end of the content, and a particle has a lower number than those before it.
 */
export interface ExiContent {
  readonly kind: "content";
  readonly start: number;
  readonly steps: readonly (ExiParticle | readonly number[])[];
}

export interface ExiSchema {
  /** The names that each namespace declares. Both are sorted. */
  readonly names: readonly (readonly [namespace: string, names: readonly string[]])[];
  /** Sorted by name, and then by namespace. */
  readonly globals: readonly ExiElement[];
  readonly types: readonly (ExiDatatype | ExiContent)[];
}
