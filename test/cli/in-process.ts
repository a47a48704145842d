import { Readable } from "node:stream";
// esbuild starts its service in the folder in which it was imported, which must outlive the tests.
import "esbuild";
import { vi } from "vitest";
import { runCommand } from "../../generator/cli/program.js";

function capture(stream: NodeJS.WriteStream) {
  const written: Buffer[] = [];
  const spy = vi.spyOn(stream, "write").mockImplementation((content) => {
    written.push(Buffer.from(content));
    return true;
  });
  return { spy, text: () => Buffer.concat(written).toString() };
}

/** Runs a command line in this process, which spares loading the compiler for each. */
export async function runIn(cwd: string, line: string, input: string | Uint8Array[] = "") {
  const chunks = typeof input === "string" ? [Buffer.from(input)] : input;
  const stdin = vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(chunks) as never);
  const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)];
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const status = await runCommand(line.split(" ").filter(Boolean));
    return { status, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.chdir(before);
    for (const spy of [stdin, stdout.spy, stderr.spy]) spy.mockRestore();
  }
}
