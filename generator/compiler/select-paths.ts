import type { Analysis } from "../analysis/analyse.js";
import { keysOfRoute, type RecordRoute } from "../analysis/record-routes.js";
import type { Wanted } from "../analysis/selection/pruning.js";
import { selectIn } from "../analysis/selection/select.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { suggestion } from "../schema/suggestion.js";
import type { Document, ElementTerm } from "../terms/term.js";
import { childrenOf, keysOfPath } from "./record-path.js";

const maxListedNames = 12;
/** A schema's tree of paths can be exponentially larger than the schema. */
const maxSearchedElements = 10_000;

/** The shallowest path from a record to an element with this property. */
function findPath(record: ElementTerm, wanted: string): string | undefined {
  const queue: [path: string, parent: ElementTerm][] = [["", record]];
  for (const [path, parent] of queue) {
    if (queue.length > maxSearchedElements) break;
    for (const [key, [child]] of childrenOf(parent)) {
      if (key === wanted) return path + key;
      queue.push([`${path}${key}/`, child!]);
    }
  }
  return undefined;
}

function caseKeysOf({ content }: ElementTerm): string[] {
  return content.kind === "complex" ? [...content.type.choices.values()].map(({ key }) => key) : [];
}

/** The end of the message for a step that names no child of `parent`. */
function hintFor(step: string, parent: ElementTerm, record: ElementTerm): string {
  const names = [...new Set([...childrenOf(parent).keys(), ...caseKeysOf(parent)])];
  const elsewhere = findPath(record, step);
  if (elsewhere) return `; did you mean ${elsewhere}?`;
  if (parent === record && (step === "" || step === record.name))
    return `; a path starts below ${record.name}`;
  const more = names.length > maxListedNames ? " and more" : "";
  const listed = `; it has ${names.slice(0, maxListedNames).join(", ") || "none"}${more}`;
  return suggestion(step, names) || listed;
}

function addPath(all: Wanted, record: ElementTerm, path: string, diagnostics: Diagnostics): void {
  const steps = keysOfPath(path);
  let parent = record;
  let wanted: Wanted | "whole" = all;
  for (const [at, step] of steps.entries()) {
    const isLast = at === steps.length - 1;
    const child = childrenOf(parent).get(step)?.[0];
    if (!child && !(isLast && caseKeysOf(parent).includes(step))) {
      const reason = `element ${parent.name} has no child "${step}"${hintFor(step, parent, record)}`;
      return diagnostics.error(`select "${path}": ${reason}`, parent.location);
    }
    parent = child ?? parent;
    if (wanted === "whole") continue;
    const inner: Wanted | "whole" = isLast
      ? "whole"
      : (wanted.children.get(step) ?? { children: new Map() });
    wanted.children.set(step, inner);
    wanted = inner;
  }
}

/**
 * The document with only the fields that `paths` name below the last of the `route`, or else below
 * the root. Throws a `SchemaError`.
 */
export function selectPaths(
  analysis: Analysis,
  paths: string | readonly string[],
  { route, isWholeInput }: { readonly route: RecordRoute; readonly isWholeInput: boolean },
  diagnostics: Diagnostics,
): Document {
  const { root } = analysis.document;
  const ofRecord: Wanted = { children: new Map() };
  for (const path of [paths].flat().flatMap((each) => each.split(",")))
    addPath(ofRecord, route.at(-1) ?? root, path.trim(), diagnostics);
  diagnostics.throwIfErrors();
  const wanted = keysOfRoute(root, route).reduceRight(
    (inner, key): Wanted => ({ children: new Map([[key, inner]]), keepsOthers: true }),
    ofRecord,
  );
  return selectIn(analysis, wanted, isWholeInput);
}
