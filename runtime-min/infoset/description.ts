import type { LimitOptions } from "../core/options.js";
import type { Primitive, Value } from "../core/simple-types.js";
import type { TextReader } from "./decoding.js";
import type { InfosetNode, NodeListener, Shortcut } from "./document.js";

/*
 * What a generated module says of its infoset, for conversion and validation. Parsing and
 * unparsing do not use it. Hidden elements are left out.
 */

/** The facets of a type and its bases together. Values are as `fromLexical` gives them. */
export interface Facets {
  readonly minLength?: number;
  readonly maxLength?: number;
  /** One for each derivation step, anchored. All must match. */
  readonly patterns?: readonly RegExp[];
  readonly enumeration?: readonly Value[];
  readonly minInclusive?: Value;
  readonly maxInclusive?: Value;
  readonly minExclusive?: Value;
  readonly maxExclusive?: Value;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly fixed?: Value;
  /** The members of a union, of which one must accept the value. */
  readonly members?: readonly Facets[];
}

export interface SimpleInfo {
  readonly kind: "simple";
  readonly primitive: Primitive;
  /** An integer of a type wider than 53 bits that is held as a `number` all the same. */
  readonly narrow?: true;
  /** A decimal that keeps the zeros at its end, as in Daffodil. */
  readonly keepsScale?: true;
  readonly facets?: Facets;
}

/** A prefix and its namespace. Either may be empty. */
export type Binding = readonly [prefix: string, namespace: string];

/** How a schema's XML differs from the usual. */
export interface XmlForm {
  /** Every simple element has an xsi:type. */
  readonly types?: true;
  /** Takes the place of the usual parser. */
  readonly parser?: (
    options?: LimitOptions,
    listener?: NodeListener,
    shortcut?: Shortcut,
  ) => TextReader<InfosetNode[]>;
}

export interface ElementInfo {
  readonly kind: "element";
  readonly name: string;
  /** Absent for no namespace. */
  readonly namespace?: string;
  /** The prefix that the schema uses for the namespace. */
  readonly prefix?: string;
  /** The property that holds the element, if that is not `name`. */
  readonly key?: string;
  /** Both default to 1. `maxOccurs` may be Infinity. */
  readonly minOccurs?: number;
  readonly maxOccurs?: number;
  /** The property holds an array, which is present in a parsed infoset even when empty. */
  readonly array?: true;
  /** The count comes from the data, so an infoset outside the bounds is invalid, not malformed. */
  readonly unboundedByFormat?: true;
  readonly nillable?: true;
  /** Computed or defaulted on unparse, so an input may leave it out. */
  readonly omissible?: true;
  /** It has dfdl:outputValueCalc, so whatever an input gives for it is ignored. */
  readonly computed?: true;
  /**
   * Present if the text of the infoset is to be Daffodil's: the prefixes that are bound at this
   * element, for its own sake and that of its descendants.
   */
  readonly bindings?: readonly Binding[];
  /** Its type can contain itself, so the description has a cycle. */
  readonly recursive?: true;
  /** Only the root may have it. */
  readonly xml?: XmlForm;
  /** Of a string that an XML infoset holds as markup: the content for a value. */
  readonly embed?: (value: string, lineStart: string, path: object) => string;
  readonly type: SimpleInfo | GroupInfo;
}

export interface SequenceInfo {
  readonly kind: "sequence";
  readonly items: readonly TermInfo[];
}

export interface ChoiceInfo {
  readonly kind: "choice";
  /** The property that names the branch. A branch that is itself a choice shares it. */
  readonly caseKey: string;
  /** `cases` are the values of that property which select the branch. */
  readonly branches: readonly { readonly cases: readonly string[]; readonly term: TermInfo }[];
}

export type GroupInfo = SequenceInfo | ChoiceInfo;
export type TermInfo = ElementInfo | GroupInfo;
