import { integerBounds, isIntegerPrimitive } from "../core/simple-types.js";
import type { ExiDatatype } from "./schema.js";

/** Section 7.1.5. */
export function exiIntegerType(min: bigint | undefined, max: bigint | undefined): ExiDatatype {
  if (min !== undefined && max !== undefined && max - min < 4096)
    return { kind: "bounded", min, count: Number(max - min) + 1 };
  return { kind: min !== undefined && min >= 0 ? "unsigned" : "integer" };
}

/** The representation of a type of XML Schema without facets, if it is one that DFDL has. */
export function exiBuiltInType(name: string): ExiDatatype | undefined {
  if (isIntegerPrimitive(name))
    return exiIntegerType(integerBounds[name][0], integerBounds[name][1]);
  switch (name) {
    case "string":
    case "anyURI":
      return { kind: "string" };
    case "float":
    case "double":
      return { kind: "float" };
    case "boolean":
    case "hexBinary":
    case "decimal":
    case "date":
    case "time":
    case "dateTime":
      return { kind: name };
    default:
      return undefined;
  }
}
