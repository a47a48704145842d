import type { ExiSchema } from "../../runtime-min/exi/schema.js";
import type { Facets } from "../../runtime-min/infoset/description.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import type { Namespaces, QName } from "../xml/element.js";
import type { Properties } from "./properties.js";
import type { SourceText } from "./source-text.js";

/*
 * What the root element reaches, with references resolved and annotations combined (section 8).
 * A complex type is one object however often it is used, so the graph is as large as the schema.
 */

export interface VariableDeclaration extends QName {
  readonly primitive: Primitive;
  readonly defaultValue: SourceText | undefined;
  readonly external: boolean;
  readonly direction: "both" | "parseOnly" | "unparseOnly";
  readonly location: SourceLocation;
}

/** A dfdl:assert or dfdl:discriminator. */
export interface TestAnnotation {
  readonly kind: "assert" | "discriminator";
  readonly testKind: "expression" | "pattern";
  readonly test: SourceText;
  readonly message: SourceText | undefined;
  readonly recoverable: boolean;
}

export interface VariableAnnotation {
  readonly variable: VariableDeclaration;
  /** Undefined only for a dfdl:newVariableInstance without a default. */
  readonly value: SourceText | undefined;
  readonly location: SourceLocation;
}

/** The resolved set of statements, each list in the order of section 9.5. */
export interface StatementAnnotations {
  readonly tests: readonly TestAnnotation[];
  readonly newVariables: readonly VariableAnnotation[];
  readonly setVariables: readonly VariableAnnotation[];
}

export interface Annotated {
  readonly location: SourceLocation;
  readonly properties: Properties;
  readonly statements: StatementAnnotations;
}

/** An xs:enumeration with the integers that dfdlx:repValues and repValueRanges give it. */
export interface EnumerationItem {
  readonly value: string;
  /** Inclusive ranges; a single value is a range of one. The first is used for unparsing. */
  readonly repRanges: readonly (readonly [bigint, bigint])[];
  readonly location: SourceLocation;
}

export interface SimpleTypeComponent {
  readonly kind: "simple";
  /** Undefined for an anonymous or built-in type. */
  readonly name: string | undefined;
  readonly primitive: Primitive;
  /** xs:length is given as equal minLength and maxLength. */
  readonly facets: Facets;
  readonly enumeration: readonly EnumerationItem[];
}

export interface ComplexTypeComponent {
  readonly kind: "complex";
  /** Undefined for an anonymous type. */
  readonly name: string | undefined;
  readonly documentation: string | undefined;
  readonly location: SourceLocation;
  readonly content: GroupComponent;
}

/** A local element, a reference with its declaration, or the root. */
export interface ElementComponent extends Annotated, QName {
  readonly kind: "element";
  /** The prefix for the namespace in XML infosets. */
  readonly prefix: string;
  readonly documentation: string | undefined;
  readonly minOccurs: number;
  /** Infinity for unbounded. */
  readonly maxOccurs: number;
  readonly nillable: boolean;
  /** From `default` or `fixed`, as `fromLexical` gives it. */
  readonly defaultValue: Value | undefined;
  readonly fixed: boolean;
  /** Its declaration has a `form` attribute. */
  readonly hasForm: boolean;
  readonly type: SimpleTypeComponent | ComplexTypeComponent;
}

/** A model group, or a group reference with its definition. */
export interface GroupComponent extends Annotated {
  readonly kind: "sequence" | "choice";
  /** The name of the global group, if this came by reference. */
  readonly name: string | undefined;
  /** It came by dfdl:hiddenGroupRef. */
  readonly hidden: boolean;
  readonly children: readonly TermComponent[];
}

export type TermComponent = ElementComponent | GroupComponent;

/** The lookups record an error at the reference and give up if there is no such definition. */
export interface Schema {
  readonly root: ElementComponent;
  /** Every variable, the predefined ones included. */
  readonly variables: readonly VariableDeclaration[];
  /** The prefixes that the first document declares. */
  readonly namespaces: Namespaces;
  /** Every file that was read, for watching. */
  readonly files: readonly string[];
  /** A global simple type as a required element of that type: for prefixLengthType and repType. */
  simpleTypeAsElement(reference: SourceText): ElementComponent;
  escapeScheme(reference: SourceText): Properties;
  /** Resolves a QName, such as the value of dfdlx:layer. */
  resolveName(reference: SourceText): QName;
  /** Makes the grammars of schema-informed EXI. */
  exiSchema(): ExiSchema;
}
