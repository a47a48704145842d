import { Session } from "node:inspector";
import { expect } from "vitest";

/*
 * Work is counted, never timed: the blocks of code that V8 runs, and the bytes that its built-in
 * functions go over. Import this first, since V8 counts only in code that it compiles later.
 */

const session = new Session();
session.connect();
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

const countedCode = /runtime-min|^dfdlc:|generator\/xml|fast-xml-parser|path-expression-matcher/;

/** The blocks that have run since the last call. */
function takeBlockCount() {
  let count = 0;
  session.post("Profiler.takePreciseCoverage", (_, { result }) => {
    for (const { url, functions } of result) {
      if (!countedCode.test(url)) continue;
      for (const { ranges } of functions) for (const range of ranges) count += range.count;
    }
  });
  return count;
}

const typedArray = Object.getPrototypeOf(Uint8Array.prototype);
const searched = (self, [, from = 0], found) => (found < 0 ? self.length : found) - from;
const made = (_self, _operands, result) => result.length;

const builtIns = [
  [typedArray, "indexOf", searched],
  [typedArray, "set", (_, [source]) => source.length],
  [typedArray, "slice", made],
  [String.prototype, "indexOf", searched],
  [Array.prototype, "slice", made],
  [TextDecoder.prototype, "decode", made],
];

export function workOf(run) {
  let bytes = 0;
  const originals = builtIns.map(([owner, name]) => owner[name]);
  takeBlockCount();
  builtIns.forEach(([owner, name, cost], at) => {
    owner[name] = function (...operands) {
      const result = originals[at].apply(this, operands);
      bytes += cost(this, operands, result);
      return result;
    };
  });
  try {
    run();
  } finally {
    builtIns.forEach(([owner, name], at) => (owner[name] = originals[at]));
  }
  return takeBlockCount() + bytes / 8;
}

/**
 * `prepare(size)` gives the work to count. Four times the size may take six times the work, where
 * quadratic growth would take sixteen.
 */
export function expectLinear(prepare, size, label) {
  // The first run builds tables, whose cost would hide the growth.
  prepare(size + 4)();
  const [small, large] = [size, size * 4].map((each) => workOf(prepare(each)));
  expect(small, label).toBeGreaterThan(0);
  expect(large / small, label).toBeLessThan(6);
}
