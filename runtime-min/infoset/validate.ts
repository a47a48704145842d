import { quote, type DfdlError } from "../core/errors.js";
import type { Value } from "../core/simple-types.js";
import { ByteSpan } from "../nodes/nodes.js";
import type { ElementInfo, GroupInfo, SimpleInfo } from "./description.js";
import { findValueViolation } from "./facets.js";
import { isSurelyValid } from "./quick/validator.js";
import { keysOfTerm } from "./terms.js";
import { InfosetWalker, type Content } from "./walker.js";

const knownKeys = /* @__PURE__ */ new WeakMap<object, ReadonlySet<string>>();

/** An empty array that stands for occurrences which are validated apart. */
interface StandIn {
  readonly items: readonly unknown[];
  readonly count: number;
  /** Gets the number of errors that come before those of the occurrences. */
  errorsBefore?: number;
}

class Validator extends InfosetWalker {
  readonly #errors: DfdlError[] = [];
  #standIn: StandIn | undefined;
  #isInput = false;

  validate(root: ElementInfo, value: unknown, isInput: boolean, standIn?: StandIn): DfdlError[] {
    this.#isInput = isInput;
    this.#standIn = standIn;
    this.walk(root, value);
    return this.#errors;
  }

  protected override report(error: DfdlError): void {
    this.#errors.push(error);
  }

  protected override walk(element: ElementInfo, value: unknown, position?: number): void {
    if (this.#isInput && element.computed) return;
    // An unparser takes a cursor's record as it is.
    super.walk(element, value instanceof ByteSpan ? value.view() : value, position);
  }

  protected override missing(element: ElementInfo): void {
    if (!element.omissible) this.startArray(element, 0);
  }

  protected override walkArray(element: ElementInfo, items: readonly unknown[]): void {
    if (items !== this.#standIn?.items) return super.walkArray(element, items);
    this.startArray(element, this.#standIn.count);
    this.#standIn.errorsBefore = this.#errors.length;
  }

  protected simple(_element: ElementInfo, type: SimpleInfo, value: Value): void {
    const violation = findValueViolation(type, value);
    if (violation !== undefined) this.reject(violation);
  }

  protected startArray(element: ElementInfo, count: number): void {
    const { minOccurs = 1, maxOccurs = 1 } = element;
    // Defaults make up the required occurrences (section 9.4.3).
    const isMadeUp = element.omissible && !element.unboundedByFormat;
    if (count < minOccurs && !isMadeUp) {
      this.rejectChild(element, `occurs ${count} times, fewer than minOccurs (${minOccurs})`);
    } else if (count > maxOccurs) {
      this.rejectChild(element, `occurs ${count} times, more than maxOccurs (${maxOccurs})`);
    }
  }

  protected endComplex({ type }: ElementInfo, content: Content): void {
    const known = knownKeys.get(type) ?? new Set(keysOfTerm(type as GroupInfo));
    knownKeys.set(type, known);
    for (const key in content) {
      if (known.has(key) || content[key] === undefined) continue;
      this.reject(`the schema has no element ${quote(key)} here`);
    }
  }

  protected nil(): void {}
  protected startComplex(): void {}
  protected endArray(): void {}
}

/**
 * Everything in an infoset that breaks a type, a facet or a bound on occurrences (section 9.6). In
 * the input of an unparser, the values that dfdl:outputValueCalc replaces do not count.
 */
export function validateInfoset(
  root: ElementInfo,
  value: unknown,
  isInput = false,
  standIn?: StandIn,
): DfdlError[] {
  if (!standIn && isSurelyValid(root, value)) return [];
  return listViolations(root, value, isInput, standIn);
}

/** The same by the general walk alone. */
export function listViolations(
  root: ElementInfo,
  value: unknown,
  isInput = false,
  standIn?: StandIn,
): DfdlError[] {
  return new Validator().validate(root, value, isInput, standIn);
}
