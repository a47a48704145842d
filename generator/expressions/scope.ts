import type { SourceText } from "../schema/source-text.js";
import type { Syntax, WrittenName } from "../syntax/xpath-tree.js";
import { undeclaredPrefix } from "../xml/customary-prefixes.js";
import type { QName } from "../xml/element.js";
import { reject, type Expression } from "./nodes.js";
import type { Environment } from "./typed.js";

/** What the parts of one expression are checked against. */
export interface Scope {
  readonly source: SourceText;
  readonly environment: Environment<unknown>;
  /** Checks a part that must give a simple value. */
  value(syntax: Syntax): Expression;
}

/** Resolves a name as XSD does, with the default namespace for one that has no prefix. */
export function qualifiedName({ prefix, name }: WrittenName, source: SourceText): QName {
  const namespace = source.namespaces.get(prefix);
  if (prefix === "") return { namespace: namespace || source.chameleonNamespace, name };
  if (namespace === undefined) reject(undeclaredPrefix(prefix, `${prefix}:${name}`));
  return { namespace, name };
}
