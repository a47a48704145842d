import type { Charset } from "../../runtime-min/charsets/charset.js";
import type { Facets } from "../../runtime-min/infoset/description.js";
import type { Layer, LayerVariables } from "../../runtime-min/layers/layer.js";
import type { PackedFormat } from "../../runtime-min/numbers/index.js";
import type { VarintForm } from "../../runtime-min/numbers/varint.js";
import type { DelimiterRole } from "../../runtime-min/text/delimiter.js";
import type { Justification } from "../../runtime-min/unparse/text.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";
import type { Constant, RuntimeName } from "../codecs/plan.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import type { EnumerationItem, VariableDeclaration } from "../schema/components.js";
import type { SourceText } from "../schema/source-text.js";
import type { ValueType } from "../schema/value-type.js";
import type { DataPattern as TranslatedPattern } from "../syntax/regex.js";
import type { QName } from "../xml/element.js";

/*
 * Elements and groups with their properties checked and typed. Groups are expanded within their
 * complex type; complex types are shared. Nothing here depends on where a type is used.
 */

export type Direction = "parse" | "unparse";

/** An expression, or a variable's literal value, before its paths are resolved. */
export interface Expression {
  readonly property: string;
  readonly source: SourceText;
  readonly target: { readonly primitive: Primitive; readonly as?: "count" | "number" };
  readonly directions: readonly Direction[];
  /** Whether it is evaluated before or after the content of its term. */
  readonly timing: "before" | "after";
}

/** A property that may be an expression. A constant is its text, entities and all. */
export type Setting = string | Expression;

export interface Encoding {
  /** Undefined if it is an expression. */
  readonly charset: Charset | undefined;
  readonly name: Setting;
  readonly utf16Width: "fixed" | "variable";
  /** dfdl:encodingErrorPolicy is "error". */
  readonly strict: boolean;
}

export interface DelimiterSetting {
  readonly role: DelimiterRole;
  readonly text: Setting;
  readonly ignoreCase: boolean;
  readonly encoding: Encoding;
  /** For unparsing %NL;. */
  readonly newLine: Setting;
  /** It may match zero bits, as far as is known. */
  readonly canBeEmpty: boolean;
}

export interface Framing {
  readonly leadingSkipInBits: number;
  readonly alignmentInBits: number;
  /** dfdlx:alignmentKind is "manual", so not even text is aligned. */
  readonly isManual?: boolean;
  readonly initiator: DelimiterSetting | undefined;
  readonly terminator: DelimiterSetting | undefined;
  readonly finalTerminatorCanBeMissing: boolean;
  readonly trailingSkipInBits: number;
  /** A character is given with the expression for its encoding. */
  readonly fill: number | { readonly literal: string; readonly encoding: Encoding };
  /** The bytes that a parser takes for fill. A character in an unknown encoding has two. */
  readonly fillBytes: readonly number[];
  /** Undefined for a term without representation. */
  readonly leastSignificantBitFirst: boolean | undefined;
}

export interface Test {
  readonly kind: "assert" | "discriminator";
  readonly condition: Expression | { readonly pattern: DataPattern; readonly encoding: Encoding };
  readonly text: string;
  readonly message: Setting | undefined;
  readonly recoverable: boolean;
  readonly location: SourceLocation;
}

export interface Assignment {
  readonly variable: VariableDeclaration;
  readonly value: Expression | undefined;
  readonly directions: readonly Direction[];
}

export interface Statements {
  readonly tests: readonly Test[];
  readonly newVariables: readonly Assignment[];
  readonly setVariables: readonly Assignment[];
}

/** `unitInBits` is 0 for characters whose width varies or is not known until run time. */
export type Length =
  | { readonly kind: "fixed"; readonly unitInBits: number; readonly count: number }
  | { readonly kind: "expression"; readonly unitInBits: number; readonly count: Expression }
  | {
      readonly kind: "prefixed";
      readonly unitInBits: number;
      readonly prefix: ElementTerm;
      readonly includesPrefix: boolean;
    }
  | { readonly kind: "pattern"; readonly pattern: DataPattern }
  | Varint
  | { readonly kind: "delimited" | "endOfParent" | "implicit" };

/** An integer whose bytes show where it ends. It is both a length and a representation. */
export interface Varint {
  readonly kind: "varint";
  readonly form: VarintForm;
  readonly maxBytes: number;
  /** What so many bytes can hold, within the element's type. */
  readonly type: ValueType;
}

export type DataPattern = Omit<TranslatedPattern, "warnings">;

export interface Codec {
  readonly factory: RuntimeName;
  readonly format: Constant;
  readonly settings: readonly Setting[];
  readonly expected: string;
}

export interface EscapeSetting {
  readonly factory: "escapeCharacterScheme" | "escapeBlockScheme" | "escapeSequenceScheme";
  /** What the scheme has that Daffodil refuses. */
  readonly unportable: string | undefined;
  /** What an error says was expected, if the scan can fail. */
  readonly expected?: string;
  readonly options: Constant;
  readonly settings: readonly Setting[];
}

export interface TextRepresentation {
  readonly kind: "text";
  readonly encoding: Encoding;
  readonly padCharacter: string;
  readonly justification: Justification;
  readonly trims: boolean;
  readonly pads: boolean;
  readonly truncates: boolean;
  /** The length to pad to where none is specified. */
  readonly minLength: number;
  readonly escape: EscapeSetting | undefined;
}

/** The bits of a simple element's value. */
export type Representation =
  | TextRepresentation
  | Varint
  | {
      readonly kind: "integer";
      readonly signed: boolean;
      readonly byteOrder: Setting;
      /** What the bits can hold, within the element's type. */
      readonly type: ValueType;
      readonly minBits: number;
      readonly maxBits: number;
    }
  | {
      readonly kind: "float";
      readonly lengthInBits: 32 | 64;
      readonly byteOrder: Setting;
      readonly floatRep: Setting;
    }
  | {
      readonly kind: "packed";
      readonly format: PackedFormat;
      readonly signed: boolean;
      readonly byteOrder: Setting;
    }
  | { readonly kind: "bytes"; readonly minLengthInBytes: number };

/** From what the representation holds to the value in the infoset. */
export type Conversion =
  | { readonly kind: "none" | "blob" }
  | { readonly kind: "codec"; readonly codec: Codec }
  | { readonly kind: "decimal"; readonly virtualPoint: number }
  | { readonly kind: "boolean"; readonly trueRep: number | undefined; readonly falseRep: number };

/** Which of its delimiters an element has when it is nil or empty. */
export interface DelimiterPolicy {
  readonly initiator: boolean;
  readonly terminator: boolean;
}

export type Nil =
  | { readonly kind: "logicalValue"; readonly values: readonly Value[] }
  | {
      readonly kind: "literalValue";
      readonly values: DelimiterSetting;
      readonly policy: DelimiterPolicy;
    }
  | {
      readonly kind: "literalCharacter";
      readonly ignoreCase: boolean;
      readonly literal: string;
      readonly encoding: Encoding;
      readonly policy: DelimiterPolicy;
    };

interface Represented {
  readonly length: Length;
  /** For characters in a length, if the element has an encoding. */
  readonly encoding: Encoding | undefined;
  readonly nil: Nil | undefined;
  /** Undefined if an empty element has the same delimiters as any other. */
  readonly emptyPolicy: DelimiterPolicy | undefined;
  readonly emptyIsAbsent: boolean;
}

export interface SimpleContent extends Represented {
  readonly kind: "simple";
  readonly type: ValueType;
  /** What the data can hold, where the option `int64` has cut `type` to what a double can. */
  readonly wideType?: ValueType;
  readonly representation: Representation;
  readonly conversion: Conversion;
  /** A selection has no use for the value, so only the field's extent is found. */
  readonly passedOver?: "always" | "unlessEmpty";
}

export interface ComplexContent extends Represented {
  readonly kind: "complex";
  readonly type: ComplexType;
  /** The type encloses the element too. Every cycle of types goes through such an element. */
  readonly closesCycle?: boolean;
}

export interface EnumerationContent {
  readonly kind: "enumeration";
  readonly type: ValueType;
  readonly rep: ElementTerm;
  readonly items: readonly EnumerationItem[];
}

export type Content =
  | SimpleContent
  | ComplexContent
  | EnumerationContent
  | { readonly kind: "calculated"; readonly type: ValueType; readonly value: Expression };

export type Occurs = { readonly min: number; readonly max: number } & (
  | { readonly kind: "once" | "fixed" | "implicit" | "parsed" }
  | { readonly kind: "expression"; readonly count: Expression }
  | { readonly kind: "stopValue"; readonly values: readonly Value[] }
);

interface TermBase {
  readonly location: SourceLocation;
  readonly framing: Framing;
  readonly statements: Statements;
  /** All of the term's own. */
  readonly expressions: readonly Expression[];
  /** In a hidden group of its complex type. */
  readonly hidden: boolean;
}

export interface ElementTerm extends TermBase, QName {
  readonly kind: "element";
  readonly prefix: string;
  readonly documentation: string | undefined;
  readonly occurs: Occurs;
  readonly isArray: boolean;
  readonly floating: boolean;
  /** dfdlc:keepEmptyOccurrences: an occurrence in the infoset is written with its separator. */
  readonly keepsEmpty: boolean;
  /** A string with dfdlx:runtimeProperties="stringAsXml=true". */
  readonly holdsXml?: true;
  /** Its declaration has a `form` attribute. */
  readonly hasForm: boolean;
  readonly nillable: boolean;
  /** A value that does not convert is null. It depends on expressions, so analysis sets it. */
  nullIfBad?: true;
  /** Null is nil, by dfdl:useNilForDefault. */
  readonly defaultValue: Value | null | undefined;
  readonly outputValue: Expression | undefined;
  readonly facets: Facets;
  readonly content: Content;
}

export interface Separator {
  readonly delimiter: DelimiterSetting;
  readonly position: "infix" | "prefix" | "postfix";
  readonly policy: "never" | "anyEmpty" | "trailingEmpty" | "trailingEmptyStrict";
}

export interface LayerUse {
  readonly definition: Layer;
  readonly parameters: readonly VariableDeclaration[];
  readonly results: readonly VariableDeclaration[];
  /** Parameters that properties give. */
  readonly constants?: LayerVariables;
  /** Of a checksum that follows the content. One that does not is the only result. */
  readonly checksumOrder?: Setting;
}

interface GroupBase extends TermBase {
  /** The name of the global group. */
  readonly name: string | undefined;
  readonly initiatedContent: boolean;
  readonly children: readonly Term[];
}

export interface SequenceTerm extends GroupBase {
  readonly kind: "sequence";
  readonly separator: Separator | undefined;
  readonly unordered: boolean;
  readonly layer: LayerUse | undefined;
  /** The term of a branch that is left out, whose place this takes. See analysis/branches. */
  readonly standsFor?: Term;
  /** It is all that is left of a branch, which had these properties. Unparsing it is an error. */
  readonly leftOut?: { readonly refusal: string; readonly keys: readonly string[] };
  /** Reaching it ends the parse with this message. Its children are there only for paths. */
  readonly refusal?: string;
}

export interface BranchKeys {
  readonly texts: readonly string[];
  readonly ranges: readonly (readonly [bigint, bigint])[];
}

export interface ChoiceTerm extends GroupBase {
  readonly kind: "choice";
  readonly lengthInBits: number | undefined;
  /** `keys` has an entry for each child. */
  readonly dispatch: { readonly key: Expression; readonly keys: readonly BranchKeys[] } | undefined;
}

export type GroupTerm = SequenceTerm | ChoiceTerm;
export type Term = ElementTerm | GroupTerm;

/** An element as a property of its parent's node. */
export interface Member {
  readonly key: string;
  /** It may be absent: it is optional, in a choice, or in no fixed place. */
  readonly conditional: boolean;
}

/** A choice as a property of its parent's node. */
export interface ChoiceCases {
  readonly key: string;
  /** For each child. One that holds a choice with the same property gives the cases of that. */
  readonly cases: readonly (readonly string[])[];
}

export interface ComplexType {
  /** Of the type, or of the first element that has it. */
  readonly name: string;
  readonly documentation: string | undefined;
  readonly location: SourceLocation;
  readonly group: GroupTerm;
  /** In schema order. Elements of different branches may share a key. */
  readonly members: ReadonlyMap<ElementTerm, Member>;
  /** The choices that the infoset shows. */
  readonly choices: ReadonlyMap<ChoiceTerm, ChoiceCases>;
  /** Every node would have an element, had a selection not left some out. */
  readonly hasUnselected?: boolean;
  /** The recursive type of which this stands for one level, on the way to the records. */
  readonly levelOf?: ComplexType;
}

export interface Document {
  readonly root: ElementTerm;
  /** A type whose one member, "root", is the root element. */
  readonly type: ComplexType;
  readonly directions: readonly Direction[];
  readonly variables: readonly VariableDeclaration[];
  /** It has only the fields that the option `select` names. */
  readonly isSelection?: boolean;
  /** The type of a proved enumeration is its values alone, and takes no other string or number. */
  readonly hasExactEnumerations?: boolean;
}
