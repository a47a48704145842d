import { quote } from "../../runtime-min/core/errors.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import type { Facets } from "../../runtime-min/infoset/description.js";
import { toLexical } from "../../runtime-min/values/lexical.js";
import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { internalNamespace } from "../schema/namespaces.js";
import type { TermReader } from "./reader.js";
import type { ElementTerm, Test } from "./term.js";

/* The option `enumerations`. docs/choices.md says what each value does. */

const maxListed = 8;

/** The values of an xs:enumeration, or of a union whose members all have one. */
export function enumerationOf({ enumeration, members }: Facets): readonly Value[] | undefined {
  if (enumeration || !members) return enumeration;
  const lists = members.map(enumerationOf);
  return lists.every((each) => each !== undefined) ? [...new Set(lists.flat())] : undefined;
}

const namespaces = new Map([
  ["fn", "http://www.w3.org/2005/xpath-functions"],
  ["xs", XSD_NAMESPACE],
  ["internal", internalNamespace],
]);

/** The element with one more assert, if it has an enumeration. A dfdlx:repType needs none. */
export function withEnumerationChecked(reader: TermReader, element: ElementTerm): ElementTerm {
  const { content, facets, location, statements } = element;
  const values = enumerationOf(facets);
  if (!values || content.kind === "complex" || content.kind === "enumeration") return element;
  const expression = (property: string, text: string, primitive: "boolean" | "string") => {
    const source = { text, namespaces, chameleonNamespace: "", location };
    return reader.expression(property, source, { primitive }, "parse", "after");
  };
  const shown = values
    .slice(0, maxListed)
    .map((each) => quote(toLexical(content.type.primitive, each)));
  if (values.length > maxListed) shown.push("…");
  const expected = `expected a value of the enumeration (${shown.join(", ")}), found "`;
  const message = `{ fn:concat('${expected.replaceAll("'", "''")}', xs:string(.), '"') }`;
  const test: Test = {
    kind: "assert",
    condition: expression("test", "{ internal:isEnumerated(.) }", "boolean"),
    text: `{ ${element.name} is in its enumeration }`,
    message: expression("message", message, "string"),
    recoverable: false,
    location,
  };
  return { ...element, statements: { ...statements, tests: [...statements.tests, test] } };
}
