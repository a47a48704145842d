import { Diagnostics, type Diagnostic } from "../../diagnostics/diagnostics.js";
import { componentBindings, dfdlAnnotations, isStatement } from "../../schema/annotations.js";
import { sourceText, type SchemaNode } from "../../schema/nodes.js";
import { isExpression } from "../../schema/properties.js";
import { literal, propertyTable } from "../../schema/property-table.js";
import type { SourceText } from "../../schema/source-text.js";
import { attributeOrContent } from "../../schema/variables.js";
import { parseExpression } from "../../syntax/xpath.js";

const statementValues: Readonly<Record<string, string>> = {
  setVariable: "value",
  newVariableInstance: "defaultValue",
};

function valuesOn(node: SchemaNode, diagnostics: Diagnostics): SourceText[] {
  const properties = componentBindings(node.xml)
    .filter(({ name }) => (propertyTable.get(name)?.rule ?? literal) !== literal)
    .map((binding) => sourceText(binding.text, binding, node));
  const statements = dfdlAnnotations(node.xml)
    .filter(isStatement)
    .flatMap((xml) => {
      const name = statementValues[xml.name] ?? "test";
      return diagnostics.attempt(() => attributeOrContent(xml, name, node, diagnostics)) ?? [];
    });
  return [...properties, ...statements];
}

/** The compiler reads expressions last, so any other error near them would hide these. */
export function expressionSyntaxErrors(top: SchemaNode, maxDepth: number): readonly Diagnostic[] {
  const diagnostics = new Diagnostics();
  const nodes = [top];
  for (const node of nodes) {
    for (const { text, location } of valuesOn(node, new Diagnostics()).filter(isExpression)) {
      diagnostics.attempt(() => diagnostics.check(() => parseExpression(text, maxDepth), location));
    }
    for (const child of node.children) nodes.push(child);
  }
  return diagnostics.all;
}
