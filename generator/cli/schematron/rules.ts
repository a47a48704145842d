import type { Diagnostics, SourceLocation } from "../../diagnostics/diagnostics.js";
import { words } from "../../schema/names.js";
import { attribute, childElements, type Namespaces, type XmlElement } from "../../xml/element.js";
import { isSchematron } from "./sources.js";

/* Turns Schematron (ISO/IEC 19757-3) into XPath expressions. */

/** An sch:assert or an sch:report. */
export interface Check {
  readonly isReport: boolean;
  /** It gives a message if the check fires, and otherwise an empty string. */
  readonly xpath: string;
  readonly location: SourceLocation;
}

export interface Rule {
  /** The let clauses of the schema, the phase and the pattern, which start at the document. */
  readonly outerLets: string;
  /** From the document, the nodes that the rule's context matches. */
  readonly selection: string;
  /** The rule's own let clauses, which start at such a node. */
  readonly lets: string;
  readonly checks: readonly Check[];
  readonly namespaces: Namespaces;
  readonly location: SourceLocation;
}

/** A node is checked by only the first rule of a pattern that matches it. */
export type Pattern = readonly Rule[];

type Parameters = ReadonlyMap<string, string>;

const literalPattern = /("[^"]*"|'[^']*')/;

/** XSLT's current() is the node of the rule, even inside a predicate. */
function withoutCurrent(xpath: string): string {
  const parts = xpath.split(literalPattern);
  const replace = (part: string) =>
    part.replace(/(?<![-\w:$.])current\s*\(\s*\)/g, "$$dfdlc.current");
  return parts.map((part, at) => (at % 2 === 0 ? replace(part) : part)).join("");
}

/** Each alternative of an XSLT pattern may start anywhere, unless it starts at the root. */
function selectionOf(context: string): string {
  const alternatives = [""];
  let depth = 0;
  for (const [token] of context.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    if (token === "[" || token === "(") depth++;
    else if (token === "]" || token === ")") depth--;
    if (token === "|" && depth === 0) alternatives.push("");
    else alternatives[alternatives.length - 1] += token;
  }
  return alternatives.map((each) => (/^\s*\//.test(each) ? each : `//${each.trim()}`)).join(", ");
}

function stringLiteral(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

function named(elements: readonly XmlElement[], name: string): XmlElement[] {
  return elements.filter((each) => isSchematron(each) && each.name === name);
}

const isAbstract = (xml: XmlElement) => attribute(xml, "abstract") === "true";

class RuleReader {
  readonly #schemas: readonly XmlElement[];
  readonly #top: readonly XmlElement[];
  readonly #diagnostics: Diagnostics;

  constructor(outermost: readonly XmlElement[], diagnostics: Diagnostics) {
    this.#schemas = named(outermost, "schema");
    this.#top = outermost.flatMap((each) => (each.name === "schema" ? childElements(each) : each));
    this.#diagnostics = diagnostics;
  }

  #needed(xml: XmlElement, name: string): string {
    const message = `sch:${xml.name} needs the attribute ${name}`;
    return attribute(xml, name) ?? this.#diagnostics.fail(message, xml.location);
  }

  #withId(
    candidates: readonly XmlElement[],
    id: string,
    what: string,
    user: XmlElement,
  ): XmlElement {
    const found = candidates.find((each) => attribute(each, "id") === id);
    return found ?? this.#diagnostics.fail(`there is no ${what} with the id ${id}`, user.location);
  }

  /** The children named `name` of the top-level elements named `parent`. */
  #allIn(parent: string, name: string): XmlElement[] {
    return named(named(this.#top, parent).flatMap(childElements), name);
  }

  #xpath(xml: XmlElement, name: string, parameters: Parameters): string {
    const text = this.#needed(xml, name);
    return withoutCurrent(
      text.replace(/\$([-\w.]+)/g, (use, key: string) => parameters.get(key) ?? use),
    );
  }

  #lets(siblings: readonly XmlElement[], parameters: Parameters): string {
    const clause = (xml: XmlElement) =>
      `let $${this.#needed(xml, "name")} := (${this.#xpath(xml, "value", parameters)}) return `;
    return named(siblings, "let").map(clause).join("");
  }

  #messageParts(xml: XmlElement, parameters: Parameters): string[] {
    return xml.children.flatMap((child) => {
      if (typeof child === "string") return stringLiteral(child);
      if (child.name === "value-of")
        return `string-join((${this.#xpath(child, "select", parameters)}) ! string(), " ")`;
      if (child.name !== "name") return this.#messageParts(child, parameters);
      return `name(${attribute(child, "path") ? this.#xpath(child, "path", parameters) : "."})`;
    });
  }

  #check(xml: XmlElement, parameters: Parameters): Check {
    const isReport = xml.name === "report";
    const notes = words(attribute(xml, "diagnostics") ?? "")
      .filter(Boolean)
      .map((id) => this.#withId(this.#allIn("diagnostics", "diagnostic"), id, "diagnostic", xml));
    const parts = [xml, ...notes].flatMap((each) => [
      ...this.#messageParts(each, parameters),
      '" "',
    ]);
    const fallback = stringLiteral(`${this.#needed(xml, "test")} is ${isReport}`);
    const message = `(normalize-space(string-join((${parts.join(", ")})))[.], ${fallback})[1]`;
    const [ifTrue, ifFalse] = isReport ? [message, '""'] : ['""', message];
    const xpath = `if (${this.#xpath(xml, "test", parameters)}) then ${ifTrue} else ${ifFalse}`;
    return { isReport, xpath, location: xml.location };
  }

  /** The children of a rule, with each sch:extends replaced. */
  #body(rule: XmlElement, extending: readonly XmlElement[] = []): XmlElement[] {
    if (extending.includes(rule)) this.#diagnostics.fail("the rule extends itself", rule.location);
    return childElements(rule)
      .filter(isSchematron)
      .flatMap((child) => {
        if (child.name !== "extends") return child;
        const bases = [...this.#allIn("pattern", "rule"), ...this.#allIn("rules", "rule")].filter(
          isAbstract,
        );
        const base = this.#withId(bases, this.#needed(child, "rule"), "abstract rule", child);
        return this.#body(base, [...extending, rule]);
      });
  }

  #pattern(xml: XmlElement, schemaLets: string): Pattern {
    const pairs = (elements: readonly XmlElement[], key: string, value: string) =>
      elements.map((each) => [this.#needed(each, key), this.#needed(each, value)] as const);
    const isA = attribute(xml, "is-a");
    const abstracts = named(this.#top, "pattern").filter(isAbstract);
    const children = childElements(
      isA ? this.#withId(abstracts, isA, "abstract pattern", xml) : xml,
    );
    const parameters = new Map(pairs(named(childElements(xml), "param"), "name", "value"));
    const declared = pairs(named(this.#top, "ns"), "prefix", "uri");
    return named(children, "rule")
      .filter((rule) => !isAbstract(rule))
      .map((rule) => {
        const body = this.#body(rule);
        const checks = body.filter(({ name }) => name === "assert" || name === "report");
        return {
          outerLets: schemaLets + this.#lets(children, parameters),
          selection: selectionOf(this.#xpath(rule, "context", parameters)),
          lets: this.#lets(body, parameters),
          checks: checks.map((each) => this.#check(each, parameters)),
          // A name without a prefix is in no namespace.
          namespaces: new Map(
            [...rule.namespaces, ...declared].filter(([prefix]) => prefix !== ""),
          ),
          location: rule.location,
        };
      });
  }

  patterns(): Pattern[] {
    for (const { location } of named(this.#top, "rule"))
      this.#diagnostics.error("sch:rule must be inside an sch:pattern", location);
    const [schema] = this.#schemas;
    const id = (schema && attribute(schema, "defaultPhase")) ?? "#ALL";
    const phase =
      id === "#ALL"
        ? undefined
        : childElements(this.#withId(named(this.#top, "phase"), id, "phase", schema!));
    const active = phase && named(phase, "active").map((each) => this.#needed(each, "pattern"));
    const lets = this.#lets([...this.#top, ...(phase ?? [])], new Map());
    return named(this.#top, "pattern")
      .filter(
        (each) => !isAbstract(each) && (active?.includes(attribute(each, "id") ?? "") ?? true),
      )
      .map((each) => this.#pattern(each, lets));
  }
}

export function readPatterns(
  outermost: readonly XmlElement[],
  diagnostics: Diagnostics,
): Pattern[] {
  return new RuleReader(outermost, diagnostics).patterns();
}
