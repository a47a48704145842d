import { basename } from "node:path";
import type { Parser } from "../../../runtime-min/core/run-parser.js";
import { runTraced } from "../../../runtime-min/parse/partial.js";
import { tracedTerms, type Traced } from "../../../templates/sinks/trace.js";
import type { Analysis } from "../../analysis/analyse.js";
import { findMisses } from "../../analysis/plan/misses.js";
import { load } from "../../api/compile.js";
import { checkOptions } from "../../api/option-checks.js";
import { translate } from "../../api/translate.js";
import { wrongDirection } from "../../compiler/pipeline.js";
import type { Term } from "../../terms/term.js";
import { exitCodes } from "../exit-codes.js";
import { writeDocument } from "../output.js";
import { printError } from "../report.js";
import { compileOptionsOf } from "../settings.js";
import type { PerformanceFlags } from "./flags.js";
import { Profiler, type Cost } from "./profiler.js";
import { runOptionsOfTrial, type Sample } from "./trial.js";

/** From this share of the time on, an element gets advice. */
const costlyShare = 0.05;

interface Row extends Cost {
  readonly name: string;
  readonly term: Term;
  readonly place: string;
  /** It is a branch, and its choice tries one branch after another. */
  isGuessed: boolean;
}

/** One for each declaration, however many uses it has. A branch that is an element is in its row. */
function rowsOf(terms: readonly Traced[], costs: ReadonlyMap<number, Cost>): Row[] {
  const rows = new Map<string, Row>();
  for (const [id, cost] of costs) {
    const traced = terms[id];
    if (!traced) continue;
    const { term, kind } = traced;
    const { file, line, column } = term.location;
    const isWrapper = kind === "branch" && term.kind === "element";
    const name = isWrapper || kind === "element" ? traced.name : `${traced.name} (${kind})`;
    const key = `${name} ${line}:${column} ${file}`;
    const place = `${basename(file)}:${line}`;
    const row = rows.get(key) ?? {
      name,
      term,
      place,
      tries: 0,
      ownMs: 0,
      rereadBits: 0,
      isGuessed: false,
    };
    rows.set(key, row);
    if (!isWrapper) row.tries += cost.tries;
    row.ownMs += cost.ownMs;
    row.rereadBits += cost.rereadBits;
    row.isGuessed ||= traced.kind === "branch" && !traced.choice.dispatch;
  }
  return [...rows.values()].sort((a, b) => b.ownMs - a.ownMs);
}

function adviceFor(
  analysis: Analysis,
  { term, isGuessed, rereadBits }: Row,
  share: number,
): string[] {
  const misses = share >= costlyShare && term.kind === "element" ? findMisses(analysis, term) : [];
  if (isGuessed && rereadBits > 0)
    misses.push({
      path: "going straight to the branch",
      reason: "its choice has no dfdl:choiceDispatchKey",
    });
  return misses.map(({ path, reason }) => `misses ${path}: ${reason}`);
}

function formatProfile(analysis: Analysis, rows: readonly Row[]): string {
  const totalMs = rows.reduce((sum, { ownMs }) => sum + ownMs, 0) || 1;
  const figures = (...cells: string[]) => cells.map((cell) => cell.padStart(11)).join("");
  const lines = rows.flatMap((row) => {
    const { name, place, ownMs, tries, rereadBits } = row;
    const share = ownMs / totalMs;
    const numbers = figures(
      ownMs.toFixed(2),
      `${(share * 100).toFixed(1)}%`,
      `${tries}`,
      `${Math.ceil(rereadBits / 8)}`,
    );
    const advice = adviceFor(analysis, row, share).map((text) => `${" ".repeat(48)}${text}`);
    return [`${numbers}  ${name}  ${place}`, ...advice];
  });
  return [`${figures("time (ms)", "share", "count", "read again")}  element`, ...lines, ""].join(
    "\n",
  );
}

/** Parses with the traced parser that `explain` has, so ordinary output has no part in this. */
export async function runProfile(
  flags: PerformanceFlags,
  samples: readonly Sample[],
): Promise<number> {
  const options = compileOptionsOf(flags);
  checkOptions("compile", options);
  const translation = await translate({ ...options, fastPaths: false, only: ["trace"] });
  const { traced } = (await load(translation)) as { readonly traced?: Parser<unknown> };
  if (!traced) throw wrongDirection(translation.document, "parse");
  const costs = new Map<number, Cost>();
  let failure: string | undefined;
  for (let turn = 0; turn < flags.number; turn++) {
    const { file, bytes } = samples[turn % samples.length]!;
    const runOptions = { ...runOptionsOfTrial(flags), validate: false };
    const outcome = runTraced(traced, bytes, runOptions, (state) => new Profiler(state, costs));
    if (!outcome.ok) failure ??= `${file}: ${outcome.error.message}`;
  }
  const rows = rowsOf(tracedTerms(translation.program), costs);
  await writeDocument("-", formatProfile(translation.analysis, rows));
  if (failure) printError(failure);
  return failure ? exitCodes.failure : 0;
}
