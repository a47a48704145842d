import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { Client, Message } from "node-hl7-client";
import { expect, it, onTestFinished } from "vitest";
import { compile, generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { collect } from "./schemas.js";

const example = (file: string) =>
  fileURLToPath(new URL(`../../examples/hl7/${file}`, import.meta.url));
const schema = example("hl7.dfdl.xsd");
const sample = readFileSync(example("sample.mllp"));
const host = "127.0.0.1";

async function startListener() {
  const cwd = folderWith({
    "package.json": '{"type":"module"}',
    "listener.js": readFileSync(example("listener.js"), "utf8"),
  });
  await generate({ schema, out: join(cwd, "generated"), bundle: true });
  const child = spawn(process.execPath, ["listener.js", "0"], { cwd });
  onTestFinished(async () => void (child.kill() && (await once(child, "exit"))));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  return { port: Number(/\d+/.exec(await nextLine())![0]), nextLine };
}

it("parses each message with its own delimiters, and writes it back", async () => {
  const module = await compile({ schema });
  const messages = await collect(module.stream([sample]));
  expect(messages.map(({ MSH }) => MSH.type.event)).toEqual(["A01", "A02", "A03"]);
  expect(messages[2].segment[1].PID).toMatchObject({
    names: { name: [{ given: "TWO" }, { family: "ÉCHANTILLON" }] },
    address: { street: "Flat 2|4 Example Road", city: "Exampleton" },
  });
  expect(Buffer.concat(await collect(module.unparseStream(messages)))).toEqual(sample);
});

it("acknowledges what an independent client sends", async () => {
  const { port, nextLine } = await startListener();
  const message = new Message({
    messageHeader: { msh_9_1: "ADT", msh_9_2: "A01", msh_10: "C42", msh_11_1: "P" },
  });
  message.addSegment("PID").set("3.1", "000303");
  message.addSegment("PV1").set("3.1", "WARD9");
  const answer = await new Promise<Message>((resolve, reject) => {
    const connection = new Client({ host }).createConnection({ port }, async (response) => {
      await connection.close();
      resolve(response.getMessage());
    });
    connection.on("connect", () => connection.sendMessage(message).catch(reject));
  });
  const fields = ["MSH.9.1", "MSH.9.2", "MSA.1", "MSA.2"].map((path) =>
    answer.get(path).toString(),
  );
  expect(fields).toEqual(["ACK", "A01", "AA", "C42"]);
  expect(JSON.parse(await nextLine())).toEqual({ event: "A01", id: "000303", ward: "WARD9" });
});

it("rejects a bad frame and goes on", async () => {
  const socket = connect((await startListener()).port, host);
  socket.end(Buffer.concat([Buffer.from("\vnonsense\x1c\r"), sample]));
  expect((await text(socket)).match(/MSA.*/g)).toEqual([
    "MSA|AR||unreadable at byte 1",
    "MSA|AA|100001",
    "MSA|AA|100002",
    "MSA#AA#S-77",
  ]);
});
