import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { generate } from "../../generator/api/index.js";
import { inExamples } from "../examples/files.js";
import { folderWith } from "../schema/schema-text.js";
import { kill, startBroker } from "./engines/kafka-broker.js";
import { clientName, installClient } from "./engines/kafka-client.js";

/* Runs examples/kafka against a real broker, which needs Java, Maven and a C++ compiler. */

const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:format ref="GeneralFormat" representation="binary"/>
  </xs:appinfo></xs:annotation>
  <xs:element name="reading"><xs:complexType><xs:sequence>
    <xs:element name="id" type="xs:unsignedInt"/>
    <xs:element name="percent">
      <xs:simpleType><xs:restriction base="xs:unsignedByte"><xs:maxInclusive value="100"/></xs:restriction></xs:simpleType>
    </xs:element>
    <xs:element name="trace" type="xs:hexBinary" dfdl:lengthKind="delimited" minOccurs="0"/>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>`;

const topic = "readings";
const partitions = 4;
const count = 40_000;

/** A message's bytes, and what must come of them. */
function caseOf(id: number): { value: Buffer | null; json?: unknown; error?: RegExp } {
  const value = Buffer.from([0, 0, id >> 8, id, id % 101]);
  if (id === 1) return { value: null, json: null };
  if (id === 2) return { value: value.subarray(0, 0), error: /^parse error/ };
  if (id === 3) return { value: Buffer.alloc(600_000), error: /^the JSON has \d+ bytes/ };
  if (id % 97 === 0) return { value: value.subarray(0, 4), error: /^parse error.*\/percent/ };
  if (id % 89 === 0) return { value: value.fill(101, 4), error: /^validation error.*\/percent/ };
  return { value, json: { reading: { id, percent: id % 101 } } };
}

interface Arrival {
  topic: string;
  message: { key: Buffer; value: Buffer | null; headers: Record<string, Buffer> };
}

function checkArrival({ topic: destination, message }: Arrival): void {
  const id = Number(message.key);
  const { value, json, error } = caseOf(id);
  expect(destination, `message ${id}`).toBe(error ? `${topic}-dead` : `${topic}-json`);
  expect(String(message.headers["dfdlc-source"])).toBe(
    `${id % partitions}:${Math.floor(id / partitions)}`,
  );
  expect(String(message.headers.origin)).toBe("test");
  if (!error) return expect(message.value && JSON.parse(String(message.value))).toEqual(json);
  expect(message.value?.equals(value!)).toBe(true);
  expect(String(message.headers["dfdlc-error"])).toMatch(error);
}

const until = (check: () => unknown) => vi.waitFor(check, { timeout: 90_000, interval: 50 });

it("delivers every message at least once, though one of two consumers is killed", async () => {
  const cwd = folderWith({ "package.json": '{"type":"module"}', "reading.dfdl.xsd": schema });
  symlinkSync(installClient(), join(cwd, "node_modules"));
  copyFileSync(inExamples("kafka/consumer.js"), join(cwd, "consumer.js"));
  await generate({
    schema: join(cwd, "reading.dfdl.xsd"),
    out: join(cwd, "generated"),
    bundle: true,
  });
  const { address, jvm } = await startBroker(cwd);
  onTestFinished(() => kill(jvm));

  const { KafkaJS } = createRequire(join(cwd, "consumer.js"))(clientName);
  const kafka = new KafkaJS.Kafka({ "bootstrap.servers": address, log_level: 3 });
  const admin = kafka.admin();
  const producer = kafka.producer({ "enable.idempotence": true });
  const reader = kafka.consumer({ "group.id": "test", "auto.offset.reset": "earliest" });
  for (const client of [admin, producer, reader]) {
    await client.connect();
    onTestFinished(() => client.disconnect());
  }
  const outputs = [`${topic}-json`, `${topic}-dead`];
  const topics = [topic, ...outputs].map((topic) => ({ topic, numPartitions: partitions }));
  await admin.createTopics({ topics, timeout: 60_000 });
  // The broker serves a new topic a moment later, and a client that asks too soon waits for minutes.
  for (const each of topics) await until(() => admin.fetchTopicOffsets(each.topic));

  const arrivals: Arrival[] = [];
  const arrived = new Set<number>();
  await reader.subscribe({ topics: outputs });
  await reader.run({
    async eachMessage(arrival: Arrival) {
      arrivals.push(arrival);
      arrived.add(Number(arrival.message.key));
    },
  });

  function startConsumer() {
    const child = spawn(process.execPath, ["consumer.js", address, topic], {
      cwd,
      stdio: ["ignore", "inherit", "inherit"],
    });
    onTestFinished(() => kill(child));
    return child;
  }
  const [victim, survivor] = [startConsumer(), startConsumer()];
  const groupId = `${topic}-dfdlc`;
  await until(async () => {
    const { members } = (await admin.describeGroups([groupId])).groups[0];
    const share = { assignment: { topicPartitions: [expect.anything(), expect.anything()] } };
    expect(members).toMatchObject([share, share]);
  });

  const messages = Array.from({ length: count }, (_, id) => ({
    key: String(id),
    value: caseOf(id).value,
    partition: id % partitions,
    headers: { origin: "test" },
  }));
  const firstHalf = producer.send({ topic, messages: messages.slice(0, count / 2) });
  // Each partition's first message has come through, so both consumers are at work.
  await until(() => expect([0, 1, 2, 3].every((id) => arrived.has(id))).toBe(true));
  await kill(victim);
  const arrivedBeforeKill = arrived.size;
  await firstHalf;
  await producer.send({ topic, messages: messages.slice(count / 2) });
  await until(() => expect(arrived.size).toBe(count));

  survivor.kill("SIGTERM");
  expect(await once(survivor, "exit")).toEqual([0, null]);
  const [committed] = await admin.fetchOffsets({ groupId, topics: [topic] });
  const end = { offset: String(count / partitions) };
  expect(committed.partitions).toMatchObject(Array(partitions).fill(end));
  arrivals.forEach(checkArrival);
  console.log(`Killed after ${arrivedBeforeKill} messages; ${arrivals.length - count} came twice.`);
});
