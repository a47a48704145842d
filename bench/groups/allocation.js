import assert from "node:assert/strict";
import { GCProfiler, getHeapStatistics } from "node:v8";
import { formats } from "../formats.js";
import { amountRow } from "../rows.js";
import { median } from "../timing.js";
import { checkedRecords, workloadOf } from "../workload.js";

/** The growth of the heap during a pass, plus what collections freed meanwhile. */
export function bytesAllocated(pass) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  pass();
  const after = getHeapStatistics().used_heap_size;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) =>
        beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((sum, bytes) => sum + bytes, after - before);
}

function passesOf({ module, bytes, trees, cursor }) {
  const target = new Uint8Array(bytes.length);
  const unparseInto = () => module.unparseInto(trees[0], target);
  unparseInto();
  assert.ok(Buffer.from(target).equals(bytes), "unparseInto does not give back the data");
  return { cursor, unparseInto };
}

/** Two sizes of data are measured, so that what a call allocates once cancels out. */
export function allocatedForEach(smallPass, largePass, extraRecords) {
  // The first passes run before the optimiser has finished, and those do allocate.
  const trials = Array.from({ length: 25 }, () => [smallPass, largePass].map(bytesAllocated)).slice(
    -9,
  );
  const extra = median(trials.map(([less, more]) => more - less));
  return Math.round((Math.max(extra, 0) / extraRecords) * 10) / 10;
}

export async function allocation(name) {
  const [small, large] = [await workloadOf(name, 2e5), await workloadOf(name, 2e6)];
  checkedRecords(name, small);
  const [smallPasses, largePasses] = [small, large].map(passesOf);
  return ["cursor", "unparseInto"].map((pass) => {
    const extraRecords = large.recordCount - small.recordCount;
    return amountRow({
      work: `${formats[name].title}, ${pass}: allocated for each record`,
      ours: allocatedForEach(smallPasses[pass], largePasses[pass], extraRecords),
      unit: "bytes",
      atMost: 0,
    });
  });
}
