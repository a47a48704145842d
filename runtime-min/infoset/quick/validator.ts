import { integerBounds, isIntegerPrimitive, type Value } from "../../core/simple-types.js";
import type { ElementInfo, Facets, GroupInfo, SimpleInfo } from "../description.js";
import { findValueViolation, meetsFacets } from "../facets.js";
import { keysOfTerm } from "../terms.js";
import { findExpectation, isContent, type Content } from "../walker.js";
import { branchStepsOf, ContentStep } from "./content-steps.js";
import { perInfo, quickSteps, unusual, type QuickStep } from "./steps.js";

/** False may also mean that only the general validator can tell. */
type Test = (value: unknown) => boolean;

/** Only the walker counts levels. */
const leftToWalker: Test = () => false;

function stringTest(facets: Facets | undefined): Test {
  if (!facets) return (value) => typeof value === "string";
  const { enumeration, ...others } = facets;
  const listed = enumeration && new Set(enumeration);
  const hasOthers = Object.keys(others).length > 0;
  return (value) =>
    typeof value === "string" &&
    (!listed || listed.has(value)) &&
    (!hasOthers || meetsFacets("string", others, value));
}

function simpleTest(type: SimpleInfo): Test {
  const { primitive, facets } = type;
  if (primitive === "string") return stringTest(facets);
  const general: Test = (value) =>
    findExpectation(primitive, value) === undefined &&
    findValueViolation(type, value as Value) === undefined;
  if (!isIntegerPrimitive(primitive)) return general;
  const [min, max] = integerBounds[primitive];
  const [least, most] = [Number(min ?? -Infinity), Number(max ?? Infinity)];
  return (value) =>
    typeof value === "number"
      ? Number.isSafeInteger(value) &&
        value >= least &&
        value <= most &&
        (!facets || meetsFacets(primitive, facets, value))
      : general(value);
}

class CheckStep extends ContentStep {
  readonly least: number;
  readonly most: number;
  readonly mayBeMissing: boolean;
  #test: Test | undefined;

  constructor(element: ElementInfo) {
    super(element);
    const { minOccurs = 1, maxOccurs = 1, omissible, unboundedByFormat } = element;
    this.least = omissible && !unboundedByFormat ? 0 : minOccurs;
    this.most = maxOccurs;
    this.mayBeMissing = omissible === true || minOccurs === 0;
  }

  accepts(value: unknown): boolean {
    if (value === null) return this.element.nillable === true;
    return (this.#test ??= this.element.recursive ? leftToWalker : testOf(this.element.type))(
      value,
    );
  }
}

function passesSteps(steps: readonly QuickStep<CheckStep>[], content: Content): boolean {
  for (const step of steps) {
    if (step.kind === "choice") {
      if (!passesSteps(branchStepsOf(step, content), content)) return false;
      continue;
    }
    const value = step.valueIn(content);
    if (value === undefined) {
      if (!step.mayBeMissing) return false;
    } else if (step.isArray) {
      const items = value as unknown[];
      if (items.length < step.least || items.length > step.most) return false;
      for (let at = 0; at < items.length; at++) if (!step.accepts(items[at])) return false;
    } else if (!step.accepts(value)) {
      return false;
    }
  }
  return true;
}

function complexTest(group: GroupInfo): Test {
  const steps = quickSteps(group, (element) => new CheckStep(element));
  const known = new Set(keysOfTerm(group));
  /** By position, the last key that was found to be known. Objects mostly repeat their order. */
  const recent: string[] = [];
  return (value) => {
    if (!isContent(value)) return false;
    let at = 0;
    for (const key in value) {
      if (at < recent.length && key === recent[at]) at++;
      else if (known.has(key)) recent[at++] = key;
      else if (value[key] !== undefined) return false;
    }
    return passesSteps(steps, value);
  };
}

const testOf: (type: SimpleInfo | GroupInfo) => Test = /* @__PURE__ */ perInfo((type) =>
  type.kind === "simple" ? simpleTest(type) : complexTest(type),
);

/** True only if the general validator would find nothing. */
export function isSurelyValid(root: ElementInfo, value: unknown): boolean {
  try {
    return value !== null && testOf(root.type)(value);
  } catch (thrown) {
    if (thrown === unusual) return false;
    throw thrown;
  }
}
