import type { DefinitionKind } from "../../schema/definitions.js";

/** By the name of a property, or the usual names of an element and its attribute. */
export const referenceKinds: ReadonlyMap<string, DefinitionKind> = new Map([
  ["xs:element type", "type"],
  ["xs:element ref", "element"],
  ["xs:group ref", "group"],
  ["xs:restriction base", "type"],
  ["xs:union memberTypes", "type"],
  ["dfdl:setVariable ref", "variable"],
  ["dfdl:newVariableInstance ref", "variable"],
  ["ref", "format"],
  ["escapeSchemeRef", "escape scheme"],
  ["hiddenGroupRef", "group"],
  ["prefixLengthType", "type"],
  ["dfdlx:repType", "type"],
  ["dfdlc:checksumVariable", "variable"],
]);
