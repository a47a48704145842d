import { Bench } from "tinybench";
import { speedRow } from "./rows.js";
import { settings } from "./settings.js";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Holds the last result, so that the optimiser cannot drop the work that made it. */
export let lastResult;

/**
 * The median milliseconds of each named function. They take turns over several rounds, so that a
 * change in the machine's load falls on all alike. No collection is forced between them, because
 * that discards optimised code.
 */
export function timeSideBySide(tasks) {
  const [rounds, time, warmupTime] = settings.quick ? [1, 100, 150] : [5, 200, 500];
  const samples = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const warmUp = { warmup: round === 0, warmupTime, warmupIterations: 1 };
    const bench = new Bench({ time, iterations: 1, retainSamples: true, throws: true, ...warmUp });
    for (const [name, task] of Object.entries(tasks)) {
      bench.add(name, () => void (lastResult = task()), { async: false });
    }
    for (const { name, result } of bench.runSync()) samples[name].push(...result.latency.samples);
  }
  return Object.fromEntries(Object.entries(samples).map(([name, times]) => [name, median(times)]));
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
