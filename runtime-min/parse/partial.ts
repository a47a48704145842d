import type { DfdlError } from "../core/errors.js";
import type { Outcome, RunOptions } from "../core/options.js";
import { runParser, type Parser } from "../core/run-parser.js";
import { surplusKey } from "../infoset/terms.js";
import { Trace, type TraceStep } from "./trace.js";

/** An infoset that stops short. Whatever it has was read from the data. */
export type PartialInfoset<T> = T extends Uint8Array
  ? T
  : T extends (infer Item)[]
    ? PartialInfoset<Item>[]
    : T extends object
      ? { [Key in keyof T]?: PartialInfoset<T[Key]> }
      : T;

export type PartialOutcome<Root> =
  | Extract<Outcome<{ readonly value: Root }>, { readonly ok: true }>
  | {
      readonly ok: false;
      readonly error: DfdlError;
      /** With the option `partial`: the infoset as it stood at the error, if it had anything. */
      readonly partial?: PartialInfoset<Root>;
    };

type Content = Record<string, unknown>;

function put(node: Content, { term: { key, isArray } }: TraceStep, value: unknown): void {
  if (key === undefined || value === undefined) return;
  if (!isArray && !Object.hasOwn(node, key)) node[key] = value;
  else ((node[isArray ? key : surplusKey(key)] ??= []) as unknown[]).push(value);
}

/** Adds what the children of a step have parsed, and tells whether there was anything. */
function fill(node: Content, { children }: TraceStep): boolean {
  let hasAny = false;
  for (const step of children) {
    const { key, isGroup, caseName } = step.term;
    const isWhole = step.outcome === "parsed";
    if (!isWhole && step.outcome !== undefined) continue;
    if (isGroup) {
      if (!fill(node, step) && !isWhole) continue;
      if (key !== undefined) node[key] = caseName;
    } else {
      const begun: Content = {};
      if (key === undefined || (!isWhole && !fill(begun, step))) continue;
      put(node, step, isWhole ? step.value : begun);
    }
    hasAny = true;
  }
  return hasAny;
}

/** Keeps the children of open elements only, since a whole element has its value. */
class PartialTrace extends Trace {
  protected closed(step: TraceStep): void {
    if (step.outcome === "failed") this.current.children.pop();
    else if (!step.term.isGroup) step.children = [];
  }

  protected failed(): void {}

  get root(): unknown {
    const document: Content = {};
    fill(document, this.open[0]!);
    return document["root"];
  }
}

/** Runs a traced parser. The last trace that `start` makes stops at the error, if there is one. */
export function runTraced(
  traced: Parser<unknown>,
  data: Uint8Array,
  options: RunOptions<object>,
  start: (...given: Parameters<Parser<unknown>["parse"]>) => void,
): Outcome<{ readonly value: unknown }> {
  const parse: Parser<unknown>["parse"] = (...given) => {
    start(...given);
    return traced.parse(...given);
  };
  return runParser({ ...traced, parse }, data, { ...options });
}

/** Only a parse that fails, and whose caller asks, pays for a second one that is traced. */
export function runPartialParser(
  parser: Parser<unknown>,
  traced: Parser<unknown>,
  data: Uint8Array,
  options: RunOptions<object> & { readonly partial?: boolean } = {},
): PartialOutcome<unknown> {
  const outcome = runParser(parser, data, options);
  if (outcome.ok === true || !options.partial) return outcome;
  let trace!: PartialTrace;
  runTraced(traced, data, { ...options, validate: false, onWarning() {} }, (state) => {
    trace = new PartialTrace(state);
  });
  const partial = trace.root;
  return partial === undefined ? outcome : { ...outcome, partial };
}
