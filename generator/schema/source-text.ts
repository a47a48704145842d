import type { SourceLocation } from "../diagnostics/diagnostics.js";
import type { Namespaces } from "../xml/element.js";

/** The text of a property or statement, with what is needed to resolve the names in it. */
export interface SourceText {
  /** As written. Text that starts with one `{` is an expression; `{{` escapes a brace. */
  readonly text: string;
  readonly namespaces: Namespaces;
  /** The namespace that unprefixed references take in a chameleon include; otherwise "". */
  readonly chameleonNamespace: string;
  readonly location: SourceLocation;
}
