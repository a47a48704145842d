import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { SuiteRunner } from "../../generator/tdml/suite-runner.js";
import { readSuite } from "../../generator/tdml/suite.js";

const folder = fileURLToPath(new URL(".", import.meta.url));

describe.each(readdirSync(folder).filter((file) => file.endsWith(".tdml")))("%s", (file) => {
  const suite = readSuite(join(folder, file));
  const runner = new SuiteRunner(suite, { strictNamespaces: true, strictMessages: true });
  for (const testCase of suite.cases) {
    it(testCase.name, async () => {
      const { ok, message } = await runner.run(testCase);
      expect(ok, message).toBe(true);
    });
  }
});
