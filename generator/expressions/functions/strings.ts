import { Fault } from "../../../runtime-min/core/errors.js";
import { translateXPathPattern } from "../../syntax/regex.js";
import { convert } from "../conversions.js";
import {
  binary,
  call,
  fallibleCall,
  plainLiteral,
  reject,
  stringType,
  type Expression,
} from "../nodes.js";
import { direct, onValues, type FunctionTable } from "./definition.js";

/** No JavaScript engine has longer strings. */
const lengthType = { primitive: "unsignedInt", min: 0n, max: 2n ** 31n - 1n } as const;

/** Joins by halves, so that many arguments do not make a deep tree. */
function concatenate(...parts: Expression[]): Expression {
  if (parts.length === 1) return convert(parts[0]!, "string");
  const middle = Math.ceil(parts.length / 2);
  const [left, right] = [parts.slice(0, middle), parts.slice(middle)];
  return binary("+", concatenate(...left), concatenate(...right), stringType);
}

function substring(text: Expression, ...positions: Expression[]): Expression {
  const doubles = positions.map((position) => convert(position, "double"));
  return call(
    text.likeDaffodil ? "substringOfUnits" : "substringAt",
    [convert(text, "string"), ...doubles],
    stringType,
  );
}

function constantString(value: Expression): string {
  const text = convert(value, "string");
  if (text.kind === "literal") return String(text.value);
  throw new Fault("fn:replace with a pattern or flags that are not constant", "unsupported");
}

function replace(
  text: Expression,
  pattern: Expression,
  replacement: Expression,
  flags = plainLiteral(""),
): Expression {
  const translated = translateXPathPattern(constantString(pattern), constantString(flags));
  const value = new RegExp(translated, `${translated.flags.replace(/[gy]/g, "")}g`);
  if ("".search(value) === 0) reject("the pattern of fn:replace must not match an empty string");
  const matcher: Expression = { kind: "constant", value, type: stringType };
  const operands = [convert(text, "string"), matcher, convert(replacement, "string")];
  return fallibleCall("replaceMatches", operands, stringType);
}

/** Section 18.5.2.3, and the functions of entities in section 18.5.3. */
export const stringFunctions: FunctionTable = {
  "fn:concat": onValues([1, 10_000], concatenate),
  "fn:substring": onValues([2, 3], substring),
  "fn:string-length": onValues(1, (text) =>
    call(
      text.likeDaffodil ? "countCodeUnits" : "countCodePoints",
      [convert(text, "string")],
      lengthType,
    ),
  ),
  "fn:upper-case": direct("stringUpperCase", ["string"], "string"),
  "fn:lower-case": direct("stringLowerCase", ["string"], "string"),
  "fn:contains": direct("stringContains", ["string", "string"], "boolean"),
  "fn:starts-with": direct("stringStartsWith", ["string", "string"], "boolean"),
  "fn:ends-with": direct("stringEndsWith", ["string", "string"], "boolean"),
  "fn:substring-before": direct("substringBefore", ["string", "string"], "string"),
  "fn:substring-after": direct("substringAfter", ["string", "string"], "string"),
  "fn:replace": onValues([3, 4], replace),
  "dfdl:encodeDFDLEntities": direct("encodeDfdlEntities", ["string"], "string"),
  "dfdl:decodeDFDLEntities": direct("decodeDfdlEntities", ["string"], "string", fallibleCall),
  "dfdl:containsDFDLEntities": direct("containsDfdlEntities", ["string"], "boolean"),
};
