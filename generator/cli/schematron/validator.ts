import { basename } from "node:path";
import xpath from "fontoxpath";
import { Document, parseXmlDocument, type Node } from "slimdom";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import { Diagnostics, type SourceLocation } from "../../diagnostics/diagnostics.js";
import { CommandError } from "../exit-codes.js";
import type { SchemaFlags } from "../flags.js";
import { settingsOf } from "../settings.js";
import { IndexedDom } from "./indexed-dom.js";
import { readPatterns, type Check, type Pattern, type Rule } from "./rules.js";
import { RuleSources } from "./sources.js";

/* Only -V schematron loads this file, and with it the libraries for XPath and the DOM. */

export interface Validator {
  /** The files that the rules came from. */
  readonly files: readonly string[];
  /** An error for each assert that fails. Each report that fires is a warning. */
  validate(xml: string, warn: (text: string) => void): DfdlError[];
}

function optionsOf({ namespaces }: Rule) {
  return { namespaceResolver: (prefix: string) => namespaces.get(prefix) ?? null };
}

function select(rule: Rule, dom: IndexedDom): Node[] {
  const query = `let $dfdlc.current := . return ${rule.outerLets}(${rule.selection})`;
  return xpath.evaluateXPathToNodes<Node>(query, dom.document, dom.facade, null, optionsOf(rule));
}

/** A message or an empty string for each node. One query serves all, so outer variables are shared. */
function evaluate(rule: Rule, check: string, dom: IndexedDom, nodes: readonly Node[]): string[] {
  const current = "let $dfdlc.current := . return ";
  const query = `${current}${rule.outerLets}$dfdlc.nodes?* ! (${current}${rule.lets}(${check}))`;
  const variables = { "dfdlc.nodes": nodes };
  return xpath.evaluateXPathToStrings(query, dom.document, dom.facade, variables, optionsOf(rule));
}

/** The library's message quotes the whole query. This is the line with the error's code. */
function reasonOf(thrown: unknown): string {
  const { message } = thrown as Error;
  const line = /\b[A-Z]{4}\d{4}\b.*/.exec(message)?.[0] ?? message.split("\n")[0]!;
  return line.startsWith("XPST0003") ? "XPST0003: its syntax is wrong" : line;
}

/** Runs each expression on an empty document, where only its static errors count. */
function checkExpressions(rule: Rule, diagnostics: Diagnostics): void {
  const attempt = (location: SourceLocation, work: () => unknown) => {
    try {
      work();
    } catch (thrown) {
      const reason = reasonOf(thrown);
      if (/^X[PQ]ST/.test(reason)) diagnostics.fail(`the XPath is wrong: ${reason}`, location);
    }
  };
  const empty = new IndexedDom(new Document());
  attempt(rule.location, () => [select(rule, empty), evaluate(rule, '""', empty, [])]);
  for (const check of rule.checks)
    attempt(check.location, () => evaluate(rule, check.xpath, empty, []));
}

function validate(
  patterns: readonly Pattern[],
  xml: string,
  warn: (text: string) => void,
): DfdlError[] {
  const dom = new IndexedDom(parseXmlDocument(xml));
  const errors: DfdlError[] = [];
  const errorAt = (node: Node, reason: string, { file, line }: SourceLocation) => {
    const details = { path: dom.pathOf(node) || "/", schemaFile: basename(file), schemaLine: line };
    return new DfdlError("validation", reason, details);
  };
  const failure = (node: Node, thrown: unknown, location: SourceLocation) =>
    errors.push(errorAt(node, `the rule cannot be evaluated: ${reasonOf(thrown)}`, location));
  const run = (rule: Rule, check: Check, nodes: readonly Node[]): void => {
    let messages: string[];
    try {
      messages = evaluate(rule, check.xpath, dom, nodes);
    } catch (thrown) {
      if (nodes.length === 1) return void failure(nodes[0]!, thrown, check.location);
      // Halving finds the nodes at fault, and the others are still checked.
      run(rule, check, nodes.slice(0, nodes.length >> 1));
      return run(rule, check, nodes.slice(nodes.length >> 1));
    }
    messages.forEach((message, at) => {
      if (message === "") return;
      const error = errorAt(nodes[at]!, message, check.location);
      if (check.isReport) warn(error.message.replace("validation error", "report"));
      else errors.push(error);
    });
  };
  for (const pattern of patterns) {
    const taken = new Set<Node>();
    for (const rule of pattern) {
      let nodes: Node[] = [];
      try {
        nodes = select(rule, dom).filter((node) => !taken.has(node) && taken.add(node));
      } catch (thrown) {
        failure(dom.document, thrown, rule.location);
      }
      if (nodes.length > 0) for (const check of rule.checks) run(rule, check, nodes);
    }
  }
  return errors;
}

/** `sources` are the files of the DFDL schema. Throws a `SchemaError` if a rule is wrong. */
export function loadValidator(flags: SchemaFlags, sources: readonly string[]): Validator {
  const file = flags.schematron?.file;
  const diagnostics = new Diagnostics();
  const finder = new RuleSources(settingsOf(flags).paths, diagnostics);
  const schemas = sources.filter((each) => /\.(xsd|xml|dfdl)$/i.test(each));
  const read = () =>
    readPatterns(
      file === undefined ? finder.inFiles(schemas) : finder.inNamedFile(file),
      diagnostics,
    );
  const patterns = diagnostics.attempt(read) ?? [];
  for (const rule of patterns.flat())
    diagnostics.attempt(() => checkExpressions(rule, diagnostics));
  diagnostics.throwIfErrors();
  if (patterns.flat().length === 0) {
    const cure = file === undefined ? "; name a file of them with -V schematron=FILE" : "";
    throw new CommandError("usage", `${file ?? flags.schema} has no Schematron rules${cure}`);
  }
  return { files: [...finder.files], validate: (xml, warn) => validate(patterns, xml, warn) };
}
