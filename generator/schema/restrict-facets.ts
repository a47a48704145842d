import { quote } from "../../runtime-min/core/errors.js";
import type { Facets } from "../../runtime-min/infoset/description.js";
import { findFacetViolation } from "../../runtime-min/infoset/facets.js";
import { compareValues } from "../../runtime-min/values/compare.js";
import { fromLexical, toLexical } from "../../runtime-min/values/lexical.js";
import {
  isIntegerPrimitive,
  type Primitive,
  type Value,
} from "../../runtime-min/core/simple-types.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { readFacetPattern, translateFacetPatterns } from "../syntax/regex-facet.js";
import { attribute } from "../xml/element.js";
import type { SchemaNode } from "./nodes.js";
import type { Tunables } from "./tunables.js";
import { isTrue } from "./value-rules.js";

/* The rules of XML Schema part 2, section 4.3, for one step of restriction. */

export interface ValueSpace {
  readonly primitive: Primitive;
  readonly facets: Facets;
  /** The xs:length, xs:minInclusive and other single facets in force, by name. */
  readonly limits: ReadonlyMap<string, SchemaNode>;
}

type Draft = { -readonly [Name in keyof Facets]: Facets[Name] };
type Count = "minLength" | "maxLength" | "totalDigits" | "fractionDigits";
type Bound = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";

export function facetText({ xml }: SchemaNode): string {
  return attribute(xml, "value")!;
}

function applies(facet: string, { primitive, facets }: ValueSpace): boolean {
  if (facet === "pattern") return true;
  if (primitive === "boolean") return false;
  if (facet === "enumeration") return true;
  if (facets.members) return false;
  if (facet.endsWith("Digits")) return primitive === "decimal" || isIntegerPrimitive(primitive);
  return /length$/i.test(facet) === ["string", "hexBinary", "anyURI"].includes(primitive);
}

function boundAt(side: "min" | "max", facets: Facets): Bound | undefined {
  return ([`${side}Inclusive`, `${side}Exclusive`] as const).find((name) => name in facets);
}

class Restriction {
  readonly #base: ValueSpace;
  readonly #diagnostics: Diagnostics;
  readonly #facets: Draft;
  readonly #own = new Map<string, SchemaNode>();

  constructor(base: ValueSpace, diagnostics: Diagnostics) {
    this.#base = base;
    this.#diagnostics = diagnostics;
    this.#facets = { ...base.facets };
  }

  apply(facets: readonly SchemaNode[], tunables: Tunables): ValueSpace {
    const { primitive, limits } = this.#base;
    for (const facet of facets) this.#diagnostics.attempt(() => this.#add(facet));
    this.#diagnostics.attempt(() => this.#checkConsistency());
    const named = (name: string) => facets.filter(({ xml }) => xml.name === name);
    this.#addPatterns(named("pattern"), tunables);
    this.#addEnumeration(named("enumeration"));
    return { primitive, facets: this.#facets, limits: new Map([...limits, ...this.#own]) };
  }

  #refuse({ xml, location }: SchemaNode, complaint: string): never {
    return this.#diagnostics.fail(`facet ${xml.name} ${complaint}`, location);
  }

  #value(facet: SchemaNode, text = facetText(facet)): Value {
    const read = () => fromLexical(this.#base.primitive, text);
    return this.#diagnostics.check(read, facet.location, facet.xml.name);
  }

  #add(facet: SchemaNode): void {
    const { name } = facet.xml;
    const { primitive, facets, limits } = this.#base;
    if (!applies(name, this.#base)) {
      this.#refuse(facet, `does not apply to ${facets.members ? "a union" : `xs:${primitive}`}`);
    }
    if (name === "pattern" || name === "enumeration") return;
    if (this.#own.has(name)) this.#refuse(facet, "is given twice");
    this.#own.set(name, facet);
    const isBound = name.endsWith("clusive");
    const inherited = limits.get(name);
    if (inherited && isTrue(attribute(inherited.xml, "fixed"))) {
      const isSame = isBound
        ? compareValues(primitive, this.#value(facet), this.#value(inherited)) === 0
        : Number(facetText(facet)) === Number(facetText(inherited));
      if (!isSame) this.#refuse(facet, `is fixed at ${facetText(inherited)} by the base type`);
    }
    if (isBound) return this.#addBound(name as Bound, facet);
    const counts: Count[] = name === "length" ? ["minLength", "maxLength"] : [name as Count];
    for (const count of counts) this.#addCount(count, facet);
  }

  #addCount(name: Count, facet: SchemaNode): void {
    const { primitive, facets } = this.#base;
    const value = Number(facetText(facet));
    const limit = name === "fractionDigits" && primitive !== "decimal" ? 0 : facets[name];
    if (limit !== undefined && (name === "minLength" ? value < limit : value > limit)) {
      this.#refuse(facet, `(${value}) allows more than the base type's ${name} (${limit})`);
    }
    this.#facets[name] = value;
  }

  /** XSD forbids a fraction in the bound of an integer type, but its meaning is clear. */
  #boundValue(name: Bound, facet: SchemaNode): Value {
    const { primitive } = this.#base;
    const [, sign, whole] = /^([+-]?)(\d*)\.0*[1-9]\d*$/.exec(facetText(facet).trim()) ?? [];
    if (whole === undefined || !isIntegerPrimitive(primitive)) return this.#value(facet);
    const floor = sign === "-" ? -BigInt(whole) - 1n : BigInt(whole);
    const text = String(name === "minInclusive" || name === "maxExclusive" ? floor + 1n : floor);
    const message = `facet ${name} should be an integer, and is taken as ${text}`;
    this.#diagnostics.warn("fractionalIntegerBound", message, facet.location);
    return this.#value(facet, text);
  }

  #addBound(name: Bound, facet: SchemaNode): void {
    const { primitive, facets } = this.#base;
    const side = name.startsWith("min") ? "min" : "max";
    const value = this.#boundValue(name, facet);
    if (this.#own.has(`${side}Inclusive`) && this.#own.has(`${side}Exclusive`)) {
      this.#refuse(facet, `cannot be given with another ${side}imum in one restriction`);
    }
    const inherited = boundAt(side, facets);
    if (inherited) {
      const limit = facets[inherited]!;
      const excess = compareValues(primitive, value, limit) * (side === "min" ? -1 : 1);
      if (excess > 0 || (excess === 0 && name !== inherited && name.endsWith("Inclusive"))) {
        const base = `the base type's ${inherited} (${toLexical(primitive, limit)})`;
        this.#refuse(facet, `(${facetText(facet)}) allows more than ${base}`);
      }
      delete this.#facets[inherited];
    }
    this.#facets[name] = value;
  }

  #checkConsistency(): void {
    const { primitive, limits } = this.#base;
    const facets = this.#facets;
    const [first] = this.#own.values();
    if (!first) return;
    const contradict = (low: Count | Bound, high: Count | Bound) => {
      const [a, b] = [low, high].map((name) => `${name} (${String(facets[name])})`);
      this.#diagnostics.fail(`facet ${a} contradicts ${b}`, (this.#own.get(low) ?? first).location);
    };
    const range = this.#own.get("minLength") ?? this.#own.get("maxLength");
    if (range && (this.#own.has("length") || limits.has("length"))) {
      this.#refuse(range, "cannot be combined with facet length");
    }
    if ((facets.minLength ?? 0) > (facets.maxLength ?? Infinity))
      contradict("minLength", "maxLength");
    if ((facets.fractionDigits ?? 0) > (facets.totalDigits ?? Infinity)) {
      contradict("fractionDigits", "totalDigits");
    }
    const low = boundAt("min", facets);
    const high = boundAt("max", facets);
    if (!low || !high) return;
    const order = compareValues(primitive, facets[low]!, facets[high]!);
    const isHalfOpen = low.endsWith("Inclusive") !== high.endsWith("Inclusive");
    if (order > 0 || (order === 0 && isHalfOpen)) contradict(low, high);
  }

  /** The patterns of one step are alternatives. */
  #addPatterns(patterns: readonly SchemaNode[], { daffodilCompatibility }: Tunables): void {
    if (patterns.length === 0) return;
    const trees = patterns.map((pattern) => {
      const read = () => readFacetPattern(facetText(pattern), daffodilCompatibility);
      const { tree, doubt } = this.#diagnostics.check(read, pattern.location, "pattern");
      if (doubt) this.#diagnostics.warn("patternDialect", doubt, pattern.location);
      return tree;
    });
    const join = () => translateFacetPatterns(trees);
    const joined = this.#diagnostics.check(join, patterns[0]!.location, "pattern");
    this.#facets.patterns = [...(this.#facets.patterns ?? []), joined];
  }

  #addEnumeration(items: readonly SchemaNode[]): void {
    if (items.length === 0) return;
    const { primitive, facets } = this.#base;
    const { minLength = 0, maxLength = Infinity } = this.#facets;
    const hasLength = minLength > 0 || maxLength < Infinity;
    this.#facets.enumeration = items.map((item) => {
      const value = this.#value(item);
      const violation = findFacetViolation(primitive, facets, value);
      if (violation) this.#refuse(item, `is outside the base type: ${violation}`);
      if (hasLength && findFacetViolation(primitive, { minLength, maxLength }, value)) {
        const message = `enumeration ${quote(facetText(item))} contradicts the facets of length`;
        this.#diagnostics.warn("xmlParser", message, item.location);
      }
      return value;
    });
  }
}

/** What is left of `base` under the facets of one xs:restriction. */
export function restrictFacets(
  base: ValueSpace,
  facets: readonly SchemaNode[],
  diagnostics: Diagnostics,
  tunables: Tunables,
): ValueSpace {
  return new Restriction(base, diagnostics).apply(facets, tunables);
}
