import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { childElements, textOf, type XmlAttribute, type XmlElement } from "../xml/element.js";
import { usualName } from "./names.js";
import { propertyTable } from "./property-table.js";
import { cureForPlacement, cureForValue } from "./structure-cures.js";
import { suggestion } from "./suggestion.js";
import { complaint, type ValueRule } from "./value-rules.js";

/** The attributes that one kind of XSD or DFDL element takes, by their usual names. */
export interface Shape {
  readonly attributes: Readonly<Record<string, ValueRule>>;
  readonly required?: readonly string[];
}

/** Checks some of an element's attributes against its shape. `label` names it in messages. */
export function checkAttributes(
  xml: XmlElement,
  given: readonly XmlAttribute[],
  { attributes, required = [] }: Shape,
  label: string,
  diagnostics: Diagnostics,
): void {
  for (const each of given) {
    const name = usualName(each);
    if (Object.hasOwn(attributes, name)) {
      const problem = complaint(attributes[name]!, each.value, xml.namespaces);
      if (problem)
        diagnostics.error(
          `attribute ${name} of ${label} ${problem}${cureForValue(label, name, each.value)}`,
          each.location,
        );
    } else {
      const lacksPrefix = label.startsWith("xs:") && propertyTable.has(name);
      const hint = suggestion(name, lacksPrefix ? [`dfdl:${name}`] : Object.keys(attributes));
      diagnostics.error(`DFDL allows no attribute ${name} on ${label}${hint}`, each.location);
    }
  }
  for (const name of required) {
    if (given.some((each) => usualName(each) === name)) continue;
    diagnostics.error(`${label} needs the attribute ${name}`, xml.location);
  }
}

export function refuseChild(parent: XmlElement, child: XmlElement, diagnostics: Diagnostics): void {
  const cure = cureForPlacement(usualName(parent), usualName(child));
  const message = `DFDL allows no ${usualName(child)} at this place in ${usualName(parent)}${cure}`;
  diagnostics.error(message, child.location);
}

export function refuseChildren(xml: XmlElement, diagnostics: Diagnostics): void {
  for (const child of childElements(xml)) refuseChild(xml, child, diagnostics);
}

export function refuseText(xml: XmlElement, diagnostics: Diagnostics): void {
  if (textOf(xml).trim() === "") return;
  diagnostics.error(`${usualName(xml)} cannot hold text`, xml.location);
}
