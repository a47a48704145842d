/*
 * An HL7 server on loopback. It reads MLLP frames, hands their messages to an application, and
 * answers in the mode that each asks for.
 *
 * An application's `handlerFor(type)` gives the function for a message type, or nothing if it takes
 * no such messages. Its `accepted` names those that it takes, for the answer to any other.
 *
 * A handler returns an outcome, whose `grade` is A if the message was accepted, E if it has an
 * error, and R if it was rejected for its header. With `isReceived`, it was taken in before the
 * error was found. The answer has the outcome's `text` in MSA, and then its `segments`. It is an
 * ACK, unless the outcome has a `responseType`.
 */
import { randomBytes } from "node:crypto";
import { createServer } from "node:net";
import { pipeline } from "node:stream/promises";
import { cursor, safeParse, safeUnparse, unparse } from "./generated/index.js";

/** Stands in for the header of a frame that has none. */
const unknownHeader = {
  delimiters: { field: "|", component: "^", repetition: "~", escape: "\\", subcomponent: "&" },
  processingId: "P",
  version: "2.5.1",
};

function rejectionOf(application, { type = {}, version = "", processingId }) {
  const rejected = (text) => ({ grade: "R", text });
  if (!application.handlerFor(type)) return rejected(`only ${application.accepted} are accepted`);
  if (!/^2\.\d/.test(version)) return rejected("only version 2 is accepted");
  if (!["P", "T", "D"].includes(processingId)) return rejected("the processing ID is unknown");
}

/** Whether MSH-15 or MSH-16 asks for an answer: always, on success, on an error, or never. */
const isWanted = (condition, grade) =>
  condition === "AL" || condition === (grade === "A" ? "SU" : "ER");

/** The codes to answer with: one in original mode, and in enhanced mode up to two. */
function codesFor({ acceptAcknowledgement, applicationAcknowledgement }, outcome) {
  const { grade, isReceived, responseType } = outcome;
  const conditions = [acceptAcknowledgement, applicationAcknowledgement];
  // Two quotes are HL7's null.
  if (conditions.every((each) => !each || each === '""')) return [`A${grade}`];
  const receipt = isReceived ? "A" : grade;
  const codes = isWanted(acceptAcknowledgement, receipt) ? [`C${receipt}`] : [];
  // A query is sent for its response, whatever MSH-16 says.
  if (responseType) return [...codes, `A${grade}`];
  // A sender that wants no receipt must still learn of a message that was not taken in.
  const isDue = isReceived || codes.length === 0;
  return isDue && isWanted(applicationAcknowledgement, grade) ? [...codes, `A${grade}`] : codes;
}

/** What every answer's header has: the sender's delimiters, and the way back. */
function replyTo(header) {
  const reply = { delimiters: header.delimiters };
  for (const name of ["Application", "ApplicationRest", "Facility", "FacilityRest"]) {
    reply[`sending${name}`] = header[`receiving${name}`];
    reply[`receiving${name}`] = header[`sending${name}`];
  }
  const time = new Date().toISOString().replace(/\D/g, "").slice(0, 14) + "+0000";
  return { ...reply, time, controlId: randomBytes(10).toString("hex") };
}

const isAcknowledgement = ({ MSH }) => MSH.type?.code === "ACK";

/** The messages that answer the one with this header. An acknowledgement gets none. */
function acknowledgements(MSH, outcomeOf) {
  if (isAcknowledgement({ MSH })) return [];
  const outcome = outcomeOf();
  const { processingId, processingIdRest, version = "", versionRest, characterSet } = MSH;
  // The third component of MSH-9 came with version 2.3.1.
  const structure = /^2\.[0-3]$/.test(version) ? undefined : "ACK";
  const type = { code: "ACK", event: MSH.type?.event, structure };
  const echoed = { processingId, processingIdRest, version, versionRest, characterSet };
  return codesFor(MSH, outcome).map((code) => {
    const { text, responseType, segments = [] } = code === "CA" ? {} : outcome;
    return {
      MSH: { ...replyTo(MSH), type: responseType ?? type, ...echoed },
      segment: [{ MSA: { code, controlId: MSH.controlId, text } }, ...segments],
    };
  });
}

/** A response may hold text that the query's character set lacks. It then goes in UTF-8, and says so. */
const writable = (answer) =>
  safeUnparse(answer).ok
    ? answer
    : { ...answer, MSH: { ...answer.MSH, characterSet: "UNICODE UTF-8" } };

function answerMessage(application, message) {
  const { MSH } = message;
  const outcomeOf = () =>
    rejectionOf(application, MSH) ?? application.handlerFor(MSH.type)(message);
  return acknowledgements(MSH, outcomeOf).map(writable);
}

/** The acknowledgements for a batch, if any are due, go in a batch whose header refers to it. */
function answerFile(application, { FHS, batch }) {
  const headerFor = (header) =>
    header && { ...replyTo(header), referenceControlId: header.controlId };
  const trailerFor = (header, items) => header && { count: String(items.length) };
  const batches = batch.flatMap(({ BHS, message: received }) => {
    const message = received.flatMap((each) => answerMessage(application, each));
    const reply = { BHS: headerFor(BHS), message, BTS: trailerFor(BHS, message) };
    return message.length > 0 ? [reply] : [];
  });
  if (batches.length === 0) return [];
  return [{ file: { FHS: headerFor(FHS), batch: batches, FTS: trailerFor(FHS, batches) } }];
}

/** As much of a bad frame's MSH segment as can be read, so that the answer can name the message. */
function headerOf(bytes) {
  const line =
    Buffer.from(bytes)
      .toString("latin1")
      .split("\x1c")[0]
      .match(/^\vMSH.*/)?.[0] ?? "";
  // Failing that: the fields before the character set, with "?" for all that is not plain ASCII.
  const [start, fields, separator, escape] = [line.slice(0, 9), line.slice(9), line[4], line[7]];
  const ascii = fields
    .split(separator, 16)
    .join(separator)
    .replace(/[^ -~]/g, "?");
  const outcomes = [line, start + ascii.replaceAll(escape, "?")].map((text) =>
    safeParse(Buffer.from(`${text}\x1c\r`, "latin1")),
  );
  return outcomes.find(({ ok }) => ok)?.value.MSH;
}

function answerBadFrame(application, { bytes, byteOffset, error }) {
  console.error(error.message);
  const text = `unreadable at byte ${error.byteOffset - byteOffset}`;
  const MSH = headerOf(bytes);
  if (!MSH) return acknowledgements(unknownHeader, () => ({ grade: "R", text }));
  return acknowledgements(MSH, () => rejectionOf(application, MSH) ?? { grade: "E", text });
}

async function* converse(application, socket) {
  const answers = [];
  const frames = cursor(undefined, {
    limits: { maxRecordBytes: 1 << 20 },
    onBadRecord: (frame) => answers.push(...answerBadFrame(application, frame)),
  });
  function* answerWaitingFrames() {
    try {
      while (frames.advance()) {
        const frame = frames.copy();
        answers.push(
          ...(frame.file ? answerFile(application, frame.file) : answerMessage(application, frame)),
        );
      }
    } finally {
      yield* answers.splice(0).map((answer) => unparse(answer));
    }
  }
  // The socket must outlive its input, for the last answers to be sent.
  for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
    frames.push(chunk);
    yield* answerWaitingFrames();
  }
  frames.end();
  yield* answerWaitingFrames();
}

export function serve(port, application) {
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    pipeline(converse(application, socket), socket).catch((error) => console.error(error.message));
  });
  server.on("error", (error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
  server.listen(port, "127.0.0.1", () => {
    console.log(`listening on port ${server.address().port}`);
  });
}
