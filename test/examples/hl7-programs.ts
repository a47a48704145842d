import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { build } from "esbuild";
import { Client, type Message } from "node-hl7-client";
import { afterAll } from "vitest";
import { inExamples } from "./files.js";

const host = "127.0.0.1";

/** Starts a program of the HL7 example from a copy of its folder, until the file's tests are over. */
export async function startProgram(file: string) {
  const cwd = mkdtempSync(join(tmpdir(), "dfdlc-hl7-"));
  cpSync(inExamples("hl7"), cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{"type":"module"}');
  await build({
    entryPoints: [inExamples("../generated-fixtures/hl7/index.ts")],
    outdir: join(cwd, "generated"),
    bundle: true,
    format: "esm",
  });
  const child = spawn(process.execPath, [file, "0"], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  afterAll(async () => {
    if (child.kill()) await once(child, "exit");
    rmSync(cwd, { recursive: true });
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => (await lines.next()).value;
  const port = Number(/\d+/.exec(await nextLine())![0]);

  /** Sends frames, whose characters are bytes, and returns the segments of all the answers. */
  async function answersTo(...frames: string[]): Promise<string[]> {
    const socket = connect(port, host);
    socket.end(frames.map((each) => `\v${each}\r\x1c\r`).join(""), "latin1");
    const segments = (await buffer(socket)).toString("latin1").replaceAll("\v", "").split("\r");
    return segments.filter((each) => each.length > 1);
  }

  /** Has an independent client send a message, and read the answer. */
  const ask = (message: Message) =>
    new Promise<Message>((resolve, reject) => {
      const connection = new Client({ host }).createConnection({ port }, async (response) => {
        await connection.close();
        resolve(response.getMessage());
      });
      connection.on("connect", () => connection.sendMessage(message).catch(reject));
    });

  return { nextLine, answersTo, ask };
}
