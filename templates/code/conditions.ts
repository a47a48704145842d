import { code, Code, joined, Local, type Operand } from "./code.js";

/* Conditions and sums, of which what is known now leaves no code. */

const disjunctions = new WeakSet<object>();

/** Joins conditions, of which those that are booleans are decided now. */
export function all(...conditions: Operand[]): Operand {
  if (conditions.includes(false)) return false;
  const open = [...new Set(conditions)].filter((each) => each !== true);
  if (open.length <= 1) return open[0] ?? true;
  return joined(
    open.map((each) => (disjunctions.has(each as object) ? code`(${each})` : each)),
    " && ",
  );
}

export function any(...conditions: Operand[]): Operand {
  if (conditions.includes(true)) return true;
  const open = conditions.filter((each) => each !== false);
  if (open.length <= 1) return open[0] ?? false;
  const disjunction = joined(open, " || ");
  disjunctions.add(disjunction);
  return disjunction;
}

export function plus(left: Operand, right: Operand): Operand {
  if (typeof left === "number" && typeof right === "number") return left + right;
  if (typeof right === "number" && right < 0) return code`${left} - ${-right}`;
  return right === 0 ? left : left === 0 ? right : code`${left} + ${right}`;
}

/** `count` is a name or a number. */
export function times(count: Operand, factor: number): Operand {
  if (typeof count === "number") return count * factor;
  return factor === 1 ? count : code`${count} * ${factor}`;
}

export function not(condition: Operand): Operand {
  if (typeof condition === "boolean") return !condition;
  const parts = condition instanceof Code ? condition.parts : [];
  const [left, operator] = parts;
  // A comparison of two names, or of a name and a literal, has a plain opposite.
  const isPlain = parts.length === 2 || (parts.length === 3 && parts[2] instanceof Local);
  if (
    isPlain &&
    left instanceof Local &&
    typeof operator === "string" &&
    /^ === \w*$/.test(operator)
  ) {
    return new Code(parts.with(1, operator.replace("===", "!==")));
  }
  return condition instanceof Local ? code`!${condition}` : code`!(${condition})`;
}

/** `first` where the condition holds, and otherwise `second`. */
export function either<Given extends Operand>(
  condition: Operand,
  first: Given,
  second: Given,
): Given | Code {
  if (typeof condition === "boolean") return condition ? first : second;
  return code`${condition} ? ${first} : ${second}`;
}
