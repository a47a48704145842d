/*
 * A member of a Kafka consumer group. It reads binary messages from TOPIC, and writes each as JSON
 * to TOPIC-json, or unchanged to TOPIC-dead if it is bad. Start as many as TOPIC has partitions.
 *
 *   npm install @confluentinc/kafka-javascript
 *   npx dfdlc generate -s YOUR.dfdl.xsd -o generated --bundle
 *   node consumer.js BROKERS TOPIC
 */
import confluent from "@confluentinc/kafka-javascript";
import { safeParse, toJson } from "./generated/index.js";

/** Below a broker's default limit. A longer message would be refused, and hold up its partition. */
const maxJsonBytes = 900_000;

/** The client sends an empty buffer as a tombstone, unless it is a part of a longer one. */
const noBytes = Buffer.alloc(1).subarray(0, 0);

const [brokers, topic] = process.argv.slice(2);
if (!topic) {
  console.error("usage: node consumer.js BROKERS TOPIC");
  process.exit(2);
}

/** The JSON for a message's bytes, or why there is none. */
function convert(bytes) {
  // A tombstone, which deletes its key from a compacted topic, stays one.
  if (bytes === null) return { json: null };
  const outcome = safeParse(bytes, { validate: true });
  const error = outcome.ok ? outcome.validationErrors[0] : outcome.error;
  if (error) return { reason: error.message };
  const json = Buffer.from(toJson(outcome.value).replace(/\n */g, ""));
  return json.length > maxJsonBytes ? { reason: `the JSON has ${json.length} bytes` } : { json };
}

/** The client commits a batch only once this has resolved, so a crash repeats it and loses nothing. */
async function forward({ batch }) {
  const converted = { topic: `${topic}-json`, messages: [] };
  const dead = { topic: `${topic}-dead`, messages: [] };
  for (const { key, value, headers: given, offset } of batch.messages) {
    const headers = { ...given, "dfdlc-source": `${batch.partition}:${offset}` };
    const { json, reason } = convert(value);
    if (reason) {
      headers["dfdlc-error"] = reason;
      dead.messages.push({ key, value: value.length > 0 ? value : noBytes, headers });
    } else converted.messages.push({ key, value: json, headers });
  }
  const topicMessages = [converted, dead].filter(({ messages }) => messages.length > 0);
  await producer.sendBatch({ topicMessages });
}

const kafka = new confluent.KafkaJS.Kafka({ "bootstrap.servers": brokers, log_level: 4 });
const producer = kafka.producer({ "enable.idempotence": true });
const consumer = kafka.consumer({
  "group.id": `${topic}-dfdlc`,
  "auto.offset.reset": "earliest",
  // After this long, the others take over the partitions of a member that has died.
  "session.timeout.ms": 10_000,
  "js.consumer.max.batch.size": 1000,
});

try {
  await producer.connect();
  await consumer.connect();
} catch (error) {
  console.error(`cannot connect to ${brokers}: ${error.message}`);
  process.exit(1);
}
await consumer.subscribe({ topics: [topic] });
await consumer.run({ eachBatch: forward });

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, async () => {
    await consumer.disconnect();
    await producer.disconnect();
  });
}
