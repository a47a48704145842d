import { Bench } from "tinybench";
import { speedRow } from "./rows.js";
import { settings } from "./settings.js";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Holds the last result, so that the optimiser cannot drop the work that made it. */
export let lastResult;

/** The result before is let go first, or the collector would copy two trees for each one parsed. */
function runHeld(task) {
  lastResult = undefined;
  lastResult = task();
}

/** How often each task has a turn, and for how many milliseconds. */
export const turns = settings.quick ? { count: 1, time: 100 } : { count: 8, time: 250 };

/**
 * The mean milliseconds of a call of each named function, in one turn each. A median of single calls
 * would count a collection in full or not at all, by whether more than half of them meet one.
 */
export function takeTurns(tasks, isFirst) {
  const warmUp = { warmup: isFirst, warmupTime: settings.quick ? 150 : 500, warmupIterations: 1 };
  const bench = new Bench({
    time: turns.time,
    iterations: 1,
    throws: true,
    ...warmUp,
  });
  for (const [name, task] of Object.entries(tasks)) {
    bench.add(name, () => runHeld(task), { async: false });
  }
  return Object.fromEntries(bench.runSync().map(({ name, result }) => [name, result.latency.mean]));
}

/**
 * The median milliseconds of each named function. They take turns over several rounds, so that a
 * change in the machine's load falls on all alike. No collection is forced between them, because
 * that discards optimised code.
 */
export function timeSideBySide(tasks) {
  const rounds = Array.from({ length: turns.count }, (_, round) => takeTurns(tasks, round === 0));
  return Object.fromEntries(
    Object.keys(tasks).map((name) => [name, median(rounds.map((round) => round[name]))]),
  );
}

/** Times the tasks, and gives a row for each comparison of the task `ours` with the task `theirs`. */
export function compareSpeeds(title, { length: bytes }, tasks, comparisons) {
  const times = timeSideBySide(tasks);
  return comparisons.map(({ ours, theirs, ...rest }) =>
    speedRow({
      work: `${title}, ${ours}`,
      ours: times[ours],
      theirs: times[theirs],
      bytes,
      ...rest,
    }),
  );
}
