/*
 * Receives HL7 ADT messages over MLLP on loopback, prints a line for each, and acknowledges it.
 *
 *   npx dfdlc generate -s hl7.dfdl.xsd -o generated --bundle
 *   node listener.js [PORT]
 */
import { createServer } from "node:net";
import { pipeline } from "node:stream/promises";
import { stream, unparse } from "./generated/index.js";

const usualDelimiters = {
  field: "|",
  component: "^",
  repetition: "~",
  escape: "\\",
  subcomponent: "&",
};
let sent = 0;

/** Answers in the delimiters that the sender declared. */
function acknowledge(received, code, text) {
  return unparse({
    MSH: {
      delimiters: received.delimiters,
      sendingApplication: received.receivingApplication,
      sendingFacility: received.receivingFacility,
      receivingApplication: received.sendingApplication,
      receivingFacility: received.sendingFacility,
      time: new Date().toISOString().replace(/\D/g, "").slice(0, 14) + "+0000",
      type: { code: "ACK", event: received.type?.event },
      controlId: String(++sent),
      processingId: received.processingId,
      version: received.version,
    },
    segment: [{ MSA: { code, controlId: received.controlId, text } }],
  });
}

function answer({ MSH, segment }) {
  if (MSH.type?.code !== "ADT") return acknowledge(MSH, "AR", "only ADT messages are accepted");
  const patient = segment.find((each) => each.$case === "PID")?.PID;
  const id = patient?.identifiers?.identifier[0]?.id;
  if (id === undefined) return acknowledge(MSH, "AE", "the patient has no identifier");
  const ward = segment.find((each) => each.$case === "PV1")?.PV1.location?.ward;
  console.log(JSON.stringify({ event: MSH.type.event, id, ward }));
  return acknowledge(MSH, "AA");
}

async function* converse(socket) {
  const options = {
    limits: { maxRecordBytes: 1 << 20 },
    onBadRecord({ error }) {
      console.error(error.message);
      const unknown = { delimiters: usualDelimiters, processingId: "P", version: "2.5.1" };
      socket.write(acknowledge(unknown, "AR", `unreadable at byte ${error.byteOffset}`));
    },
  };
  // The socket must outlive its input, for the last answers to be sent.
  const chunks = socket.iterator({ destroyOnReturn: false });
  for await (const message of stream(chunks, options)) yield answer(message);
}

const server = createServer({ allowHalfOpen: true }, (socket) => {
  pipeline(converse(socket), socket).catch((error) => console.error(error.message));
});
server.listen(Number(process.argv[2] ?? 2575), "127.0.0.1", () => {
  console.log(`listening on port ${server.address().port}`);
});
