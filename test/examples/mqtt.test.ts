import fc from "fast-check";
import { generate, type Packet } from "mqtt-packet";
import { expect, it } from "vitest";
import { bytesOf, readAll } from "../streaming/schemas.js";
import { compileExample, sampleOf } from "./example.js";

/* The packets come from mqtt-packet, the codec of MQTT.js. So does the sample. */

const mqtt = await compileExample("mqtt", undefined, true);
const bytesFor = (packet: object) => new Uint8Array(generate(packet as Packet));
const packetId = 513;
const messageId = packetId;

const cases: [theirs: { cmd: string } & Record<string, unknown>, body: object][] = [
  [
    {
      ...{ cmd: "connect", clientId: "küche", keepalive: 60, clean: true },
      ...{ username: "cook", password: Buffer.from("salt") },
      will: { topic: "gone", payload: Buffer.from("bye"), qos: 2, retain: true },
    },
    {
      connect: {
        ...{ protocol: "MQTT", level: 4, clientId: "küche", keepAlive: 60, cleanSession: true },
        ...{ userName: "cook", password: bytesOf("salt") },
        ...{ willTopic: "gone", willMessage: bytesOf("bye"), willQos: 2, willRetain: true },
      },
    },
  ],
  [
    { cmd: "connack", returnCode: 5, sessionPresent: true },
    { connack: { sessionPresent: true, returnCode: 5 } },
  ],
  [
    {
      cmd: "subscribe",
      messageId,
      subscriptions: [
        { topic: "a/#", qos: 2 },
        { topic: "b", qos: 0 },
      ],
    },
    {
      subscribe: {
        packetId,
        subscription: [
          { filter: "a/#", qos: 2 },
          { filter: "b", qos: 0 },
        ],
      },
    },
  ],
  [{ cmd: "suback", messageId, granted: [1, 128] }, { suback: { packetId, returnCode: [1, 128] } }],
  [
    { cmd: "unsubscribe", messageId, unsubscriptions: ["a", "b"] },
    { unsubscribe: { packetId, filter: ["a", "b"] } },
  ],
  ...["puback", "pubrec", "pubrel", "pubcomp", "unsuback"].map(
    (cmd) => [{ cmd, messageId }, { packetId }] as never,
  ),
  ...["pingreq", "pingresp", "disconnect"].map((cmd) => [{ cmd }, {}] as never),
];

it.for(cases)("reads and writes %o", ([theirs, body]) => {
  const qos = Number(["subscribe", "unsubscribe", "pubrel"].includes(theirs.cmd));
  const ours = { type: theirs.cmd, dup: false, qos, retain: false, body };
  expect(mqtt.parse(bytesFor(theirs))).toMatchObject(ours);
  expect(mqtt.unparse(ours)).toEqual(bytesFor(theirs));
});

it("publishes payloads on both sides of each step of the remaining length", () => {
  const sizes = fc.tuple(fc.constantFrom(8, 128, 16_384, 2_097_152), fc.nat(8));
  const property = fc.property(sizes, fc.nat(2), fc.boolean(), ([step, less], qos, retain) => {
    const payload = Buffer.alloc(step - less, "payload");
    const bytes = bytesFor({ cmd: "publish", topic: "t", payload, qos, retain, messageId });
    const packet = mqtt.parse(bytes);
    expect([packet.qos, packet.retain, packet.body.publish.packetId]).toEqual([
      qos,
      retain,
      qos ? packetId : undefined,
    ]);
    expect(payload.equals(packet.body.publish.payload)).toBe(true);
    expect(Buffer.compare(mqtt.unparse(packet), bytes)).toBe(0);
  });
  fc.assert(property, { seed: 19, numRuns: 24 });
});

it("reads a connection byte by byte, and refuses a length of five bytes", () => {
  const { records } = readAll(mqtt, sampleOf("mqtt/sample.mqtt"), 1);
  expect(records.map(({ type }) => type).join()).toBe(
    "connect,subscribe,publish,pingreq,disconnect",
  );
  const endless = new Uint8Array([0x30, 0x80, 0x80, 0x80, 0x80, 1]);
  expect(mqtt.safeParse(endless).error.reason).toMatch(/ends within 4 byte/);
});
