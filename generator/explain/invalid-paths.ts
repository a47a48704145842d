import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { TraceStep } from "../../runtime-min/parse/trace.js";
import type { Traced } from "../../templates/sinks/trace.js";
import { maxFindings } from "./steps.js";

/** The errors at one path, and the paths below it that have some. */
export interface PathNode {
  readonly errors: DfdlError[];
  readonly children: Map<string, PathNode>;
}

/** The errors of validation, which know only a path in the infoset, ready to be found by steps. */
export class InvalidPaths {
  readonly document: PathNode = { errors: [], children: new Map() };
  readonly #terms: readonly Traced[];

  constructor(errors: readonly DfdlError[], terms: readonly Traced[]) {
    this.#terms = terms;
    for (const error of errors.slice(0, maxFindings)) {
      let node = this.document;
      for (const name of error.path!.split("/").slice(1)) {
        if (!node.children.has(name)) node.children.set(name, { errors: [], children: new Map() });
        node = node.children.get(name)!;
      }
      node.errors.push(error);
    }
  }

  /** The node of a step, given that of its parent. A branch or a layer adds nothing to a path. */
  below(parent: PathNode | undefined, { term, index }: TraceStep): PathNode | undefined {
    if (!parent?.children.size) return undefined;
    const { kind, name, term: own } = this.#terms[term.id]!;
    if (kind === "prefix" || own.hidden) return undefined;
    return kind === "element" ? parent.children.get(index ? `${name}[${index}]` : name) : parent;
  }
}

/** Takes out the errors at a node and below it, so that each goes to the innermost step. */
export function takeErrors(node: PathNode): DfdlError[] {
  return [...node.errors.splice(0), ...[...node.children.values()].flatMap(takeErrors)];
}
