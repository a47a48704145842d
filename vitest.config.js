import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These inspect V8, change the environment, or need the shared tables as they start. */
const alone = [
  "test/growth/*.test.js",
  "test/api/source-map.test.ts",
  "test/charsets/choosing-pages.test.ts",
  "test/cli/commands.test.ts",
  "test/modules/runtime-files.test.ts",
  "test/fast-paths/repeated-strings.test.ts",
  "test/properties/select.test.js",
];

/** All the others share a process, since loading and warming the compiler is most of a small test. */
const projects = [
  { extends: true, test: { name: "alone", include: alone } },
  {
    extends: true,
    test: { name: "together", include: ["test/**/*.test.{js,ts}"], exclude: alone, isolate: false },
  },
];

/** The tests in test/slow need the registry, Chromium or the corpus, so `npm test` leaves them out. */
export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === "slow" ? { include: ["test/slow/*.slow.ts"] } : { projects }),
    globalSetup: ["scripts/runtime-manifest/update.js"],
    // The default keeps one core free, which leaves a two-core machine a single worker.
    maxWorkers: availableParallelism(),
    testTimeout: mode === "slow" ? 1_800_000 : 120_000,
    hookTimeout: mode === "slow" ? 600_000 : 120_000,
  },
}));
