import { integerBounds, isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { exiBuiltInType, exiIntegerType } from "../../runtime-min/exi/built-in-types.js";
import type { ExiDatatype } from "../../runtime-min/exi/schema.js";
import type { Facets } from "../../runtime-min/infoset/description.js";
import { toLexical } from "../../runtime-min/values/lexical.js";
import { exiCharactersOf } from "../syntax/regex-exi.js";
import { attribute } from "../xml/element.js";
import type { TypeDefinition, Types } from "./types.js";

function integerType(bounds: readonly (bigint | undefined)[], facets: Facets): ExiDatatype {
  const moved = (value: unknown, by: bigint) =>
    value === undefined ? [] : [BigInt(value as bigint) + by];
  const { minInclusive, minExclusive, maxInclusive, maxExclusive } = facets;
  const lower = [...moved(bounds[0], 0n), ...moved(minInclusive, 0n), ...moved(minExclusive, 1n)];
  const upper = [...moved(bounds[1], 0n), ...moved(maxInclusive, 0n), ...moved(maxExclusive, -1n)];
  const ascending = (a: bigint, b: bigint) => Number(a - b);
  return exiIntegerType(lower.sort(ascending).at(-1), upper.sort(ascending)[0]);
}

/** How EXI represents the values of a simple type (EXI 1.0, section 7). */
export function exiDatatypeOf(types: Types, type: TypeDefinition): ExiDatatype {
  const { primitive, facets } = types.valueSpace(type);
  if (facets.members) return { kind: "string" };
  if (facets.enumeration) {
    const values = facets.enumeration.map((value) => toLexical(primitive, value));
    return { kind: "enumeration", values };
  }
  if (isIntegerPrimitive(primitive)) return integerType(integerBounds[primitive], facets);
  const patterns = types
    .chain(type)
    .map(({ children }) => children[0]!.children.filter(({ xml }) => xml.name === "pattern"))
    .filter((step) => step.length > 0)
    .at(-1)
    ?.map(({ xml }) => attribute(xml, "value")!);
  if (patterns && primitive === "boolean") return { kind: "patternedBoolean" };
  const characters = patterns && primitive === "string" && exiCharactersOf(patterns);
  return characters ? { kind: "string", characters } : exiBuiltInType(primitive)!;
}
