import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The tests in test/slow need the registry, Chromium or the corpus, so `npm test` leaves them out. */
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "slow" ? "test/slow/*.slow.ts" : "test/**/*.test.{js,ts}"],
    globalSetup: ["scripts/runtime-manifest/update.js"],
    // The default keeps one core free, which leaves a two-core machine a single worker.
    maxWorkers: availableParallelism(),
    testTimeout: mode === "slow" ? 1_800_000 : 120_000,
    hookTimeout: mode === "slow" ? 600_000 : 120_000,
  },
}));
