import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { promotedPrimitive } from "./arithmetic.js";
import { unionOf } from "./bounds.js";
import { convert, isNumeric } from "./conversions.js";
import { heldAs, integerType, isInteger } from "./integers.js";
import { choose, neverReturns, reject, type Expression } from "./nodes.js";

function sharedPrimitive(then: Expression, otherwise: Expression): Primitive {
  const [first, second] = [then.type.primitive, otherwise.type.primitive];
  if (neverReturns(then)) return second;
  if (neverReturns(otherwise)) return first;
  if (isNumeric(first) && isNumeric(second)) return promotedPrimitive(first, second);
  if (first === second) return first;
  return reject(`the branches of an "if" must be alike, but are xs:${first} and xs:${second}`);
}

/** `if (test) then … else …`, of the type that has room for both branches. */
export function conditional(test: Expression, then: Expression, otherwise: Expression): Expression {
  const condition = convert(test, "boolean");
  const primitive = sharedPrimitive(then, otherwise);
  if (!isIntegerPrimitive(primitive)) {
    return choose(condition, convert(then, primitive), convert(otherwise, primitive), {
      primitive,
    });
  }
  const first = isInteger(then) ? then : convert(then, primitive);
  const second = isInteger(otherwise) ? otherwise : convert(otherwise, primitive);
  const type = integerType(primitive, unionOf(first.type, second.type));
  return choose(condition, heldAs(first, type), heldAs(second, type), type);
}
