import { isFile } from "../api/node-host.js";
import { describeFailure } from "../tdml/failures.js";
import { runTdmlFiles } from "../tdml/run-files.js";
import { readSuite } from "../tdml/suite.js";
import type { CaseResult } from "../tdml/types.js";
import { CommandError, exitCodes } from "./exit-codes.js";
import type { TestFlags } from "./flags.js";
import { escapeControls } from "../diagnostics/escape-controls.js";
import { printError } from "./report.js";
import { settingsOf } from "./settings.js";

/** The name of a case is an NCName, so it holds no slash. A pattern may hold a backslash. */
function isTdmlFile(argument: string, index: number): boolean {
  return (
    index === 0 ||
    /\/|\.tdml(\.xml)?$/i.test(argument) ||
    (argument.includes("\\") && isFile(argument))
  );
}

function printLine(text: string): void {
  process.stdout.write(`${escapeControls(text)}\n`);
}

/** The names of the cases that match a pattern in full. One that matches none stays, as unknown. */
function matchingNames(files: readonly string[], patterns: readonly string[]): string[] {
  const names = files.flatMap((file) => {
    try {
      return readSuite(file).cases.map(({ name }) => name);
    } catch {
      // The run itself reports a broken file.
      return [];
    }
  });
  return patterns.flatMap((pattern) => {
    const whole = wholeMatcher(pattern);
    const matches = names.filter((name) => whole.test(name));
    return matches.length > 0 ? matches : [pattern];
  });
}

function wholeMatcher(pattern: string): RegExp {
  try {
    return new RegExp(`^(?:${pattern})$`);
  } catch {
    throw new CommandError("usage", `${pattern} is no regular expression`);
  }
}

function listCases(files: readonly string[], names: readonly string[], flags: TestFlags): number {
  let exitCode = 0;
  for (const file of files) {
    try {
      for (const testCase of readSuite(file).cases) {
        const { name } = testCase;
        if (names.length > 0 && !names.includes(name)) continue;
        const description = testCase.setting("description") ?? "";
        const words = [files.length > 1 ? file : "", name, description];
        const line = words.filter((word) => word !== "").join("  ");
        printLine(flags.json ? JSON.stringify({ file, name, description }) : line);
      }
    } catch (error) {
      printError(`${file}: ${describeFailure(error)}`);
      exitCode = exitCodes.failure;
    }
  }
  return exitCode;
}

function formatResult({ file, name, ok, message, skipped }: CaseResult): string {
  const heading = `${ok ? "pass" : skipped ? "skip" : "FAIL"}  ${file} ${name}`.trimEnd();
  return ok ? heading : `${heading}\n${message.replace(/^/gm, "      ")}`;
}

export async function runTest(operands: readonly string[], flags: TestFlags): Promise<number> {
  const files = operands.filter(isTdmlFile);
  const given = operands.filter((operand, index) => !isTdmlFile(operand, index));
  const names = flags.regex && given.length > 0 ? matchingNames(files, given) : given;
  if (flags.list) return listCases(files, names, flags);

  const {
    viaCursor,
    chunk: chunkBytes,
    strict,
    strictNamespaces,
    jobs,
    timeout: timeoutSeconds,
  } = flags;
  const validate = flags.validate !== "off";
  const options = {
    ...settingsOf(flags),
    validate,
    viaCursor,
    chunkBytes,
    strict,
    strictNamespaces,
  };
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const unseen = new Set(names);
  await runTdmlFiles(files, options, { names, timeoutSeconds, jobs }, (result) => {
    counts[result.ok ? "passed" : result.skipped ? "skipped" : "failed"]++;
    unseen.delete(result.name);
    printLine(flags.json ? JSON.stringify(result) : formatResult(result));
  });
  const { passed, failed, skipped } = counts;
  if (!flags.json) printLine(`\n${passed} passed, ${failed} failed, ${skipped} skipped`);
  if (unseen.size > 0)
    throw new CommandError("usage", `no case is named ${[...unseen].join(", ")}`);
  return failed > 0 ? exitCodes.failure : 0;
}
