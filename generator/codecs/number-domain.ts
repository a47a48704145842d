import type { Charset } from "../../runtime-min/charsets/charset.js";
import type { NumberDomain } from "../../runtime-min/numbers/numeral.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import { defaultTunables, type Tunables } from "../schema/tunables.js";
import { isBigInteger, valueType, type ValueType } from "../schema/value-type.js";
import type { DigitPattern } from "../syntax/number-pattern.js";
import type { CodecPlan } from "./plan.js";

export interface TextCodecContext {
  readonly tunables: Tunables;
  /** Undefined if the encoding is an expression. */
  readonly charset: Charset | undefined;
  /** The field's length, if that is fixed. */
  readonly maxCharacters: number | undefined;
  readonly unparses?: boolean;
  /** The facet. */
  readonly fractionDigits?: number | undefined;
}

export interface TextNumberPlan {
  readonly plan: CodecPlan;
  readonly type: ValueType;
}

/** Longer fields prove no bound that is of use. */
const MAX_BOUNDED_DIGITS = 64;

/** The integer type, narrowed to what so many digits can hold. */
export function typeWithinDigits(
  primitive: Primitive,
  base: number,
  digitCount: number | undefined,
): ValueType {
  const type = valueType(primitive);
  if (primitive === "decimal" || digitCount === undefined || digitCount > MAX_BOUNDED_DIGITS) {
    return type;
  }
  const most = BigInt(base) ** BigInt(digitCount) - 1n;
  return {
    primitive,
    min: type.min === undefined || type.min < -most ? -most : type.min,
    max: type.max === undefined || type.max > most ? most : type.max,
  };
}

/** The limits on numbers that are not the defaults. */
export function numberLimits({ maxNumberDigits, maxImpliedZeros }: Tunables) {
  return {
    ...(maxNumberDigits !== defaultTunables.maxNumberDigits && { maxNumberDigits }),
    ...(maxImpliedZeros !== defaultTunables.maxImpliedZeros && { maxImpliedZeros }),
  };
}

export function numberDomain(
  properties: Properties,
  type: ValueType,
  tunables: Tunables,
  virtualScale = 0,
): NumberDomain {
  const { primitive, min, max } = type;
  const name = `xs:${primitive}`;
  if (primitive === "float" || primitive === "double") return { kind: primitive, name, min, max };
  const limits = numberLimits(tunables);
  if (primitive !== "decimal") {
    return { kind: isBigInteger(type) ? "bigInteger" : "integer", name, min, max, ...limits };
  }
  // Daffodil heeds decimalSigned only in binary numbers.
  if (tunables.daffodilCompatibility) {
    return { kind: primitive, name, min: undefined, max, scale: virtualScale, ...limits };
  }
  const signed = properties.flag("decimalSigned", "yes");
  return { kind: primitive, name, min: signed ? undefined : 0n, max, ...limits };
}

/** An integer has no virtual decimal point, though "P" symbols may stand for its last zeros. */
export function checkVirtualPoint(
  properties: Properties,
  { text, virtualScale }: DigitPattern,
  primitive: Primitive,
): void {
  if (virtualScale === undefined || virtualScale < 0 || !isIntegerPrimitive(primitive)) return;
  properties.fail(
    "textNumberPattern",
    `has a virtual decimal point in "${text}", so the type must be xs:decimal, xs:float or ` +
      `xs:double, not xs:${primitive}`,
  );
}
