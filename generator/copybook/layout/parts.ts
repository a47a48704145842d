import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import type { Placed } from "./places.js";
import type { Selector } from "./views.js";

/* A record as it is read: the chosen views, with every byte in some part. */

export interface ElementPart {
  readonly kind: "element";
  readonly name: string;
  readonly placed: Placed;
  readonly scope: Scope;
  /** Empty for an elementary item. */
  readonly parts: Part[];
  /** The count of a table with DEPENDING ON. */
  count?: ElementPart | undefined;
  /** The table of which this is the count, if it can be computed from that. */
  counts?: ElementPart;
  /** A line may end before it does. */
  mayBeCut?: true;
}

/** Where a part lies. */
export interface Scope {
  /** The elements around it, from below the record inwards. */
  readonly path: readonly ElementPart[];
  /** The branches of choices around it. */
  readonly branches: readonly Branch[];
}

/** Bytes that no field covers. */
export interface Gap {
  readonly kind: "gap";
  readonly name: string;
  readonly description: string;
  readonly notes: readonly string[];
  readonly location: SourceLocation;
  /** Bytes, or the occurrences that a table lacks, or whatever is left of the record. */
  readonly length: number | ElementPart | "rest";
  mayBeCut?: true;
}

export interface Branch {
  readonly view: Placed;
  readonly selector: Selector | undefined;
  /** The selector's field, if that is read before the choice. */
  readonly key: ElementPart | undefined;
  readonly parts: Part[];
}

export interface ChoicePart {
  readonly kind: "choice";
  readonly scope: Scope;
  readonly branches: readonly Branch[];
}

export type Part = ElementPart | Gap | ChoicePart;

export interface RecordShape {
  readonly parts: readonly Part[];
  readonly notes: readonly string[];
  readonly location: SourceLocation;
  /** The most bytes that it takes. */
  readonly size: number;
  /** A fixed record whose parts may take fewer. */
  readonly isBoxed: boolean;
}

/** The DFDL path to an element from the innermost of `context`. */
export function pathTo({ scope, name }: ElementPart, context: readonly ElementPart[]): string {
  let shared = 0;
  while (shared < context.length && context[shared] === scope.path[shared]) shared++;
  const down = scope.path.slice(shared).map((each) => each.name);
  return [...context.slice(shared).map(() => ".."), ...down, name].join("/");
}
