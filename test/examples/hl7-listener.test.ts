import { readFileSync } from "node:fs";
import { Message } from "node-hl7-client";
import { expect, it } from "vitest";
import { inExamples } from "./files.js";
import { startProgram } from "./hl7-programs.js";

const sample = readFileSync(inExamples("hl7/sample.mllp"));
const { nextLine, answersTo, ask } = await startProgram("listener.js");

const codesFor = async (...frames: string[]) =>
  (await answersTo(...frames))
    .filter((each) => each.startsWith("MSA"))
    .map((each) => each.slice(4));

function header({
  type = "ADT^A01",
  id = "7",
  mode = "P|2.5",
  accept = "",
  application = "",
} = {}) {
  return `MSH|^~\\&|DESK|EAST|WARD|WEST|2025||${type}|${id}|${mode}|||${accept}|${application}`;
}

const patient = "\rPID|1||42";

it("acknowledges what an independent client sends", async () => {
  const message = new Message({
    messageHeader: { msh_9_1: "ADT", msh_9_2: "A01", msh_10: "C42", msh_11_1: "P" },
  });
  message.addSegment("PID").set("3.1", "000303");
  message.addSegment("PV1").set("3.1", "WARD9");
  const answer = await ask(message);
  const fields = ["MSH.9.1", "MSH.9.2", "MSA.1", "MSA.2"].map((path) =>
    answer.get(path).toString(),
  );
  expect(fields).toEqual(["ACK", "A01", "AA", "C42"]);
  expect(JSON.parse(await nextLine())).toEqual({ event: "A01", id: "000303", ward: "WARD9" });
});

it("answers in order, and goes on after a bad frame", async () => {
  const samples = sample.toString("latin1").slice(1, -3).split("\r\x1c\r\v");
  expect(await codesFor(samples[0]!, "nonsense", ...samples.slice(1))).toEqual([
    "AA|100001",
    "AR||unreadable at byte 1",
    "AA|100002",
    "AA#S-77",
  ]);
});

it("answers the sender, in its delimiters and its character set", async () => {
  const from = "MSH!:*$;#!DESK:1.2:ISO!K\xf6ln!WARD!A$F$B!2025!!ADT:A04!id$S$1!T:A!2.7:DEU";
  const [answer, acknowledgement] = await answersTo(`${from}!!!!!!8859/1\rPID!1!!42`);
  expect(answer!.replace(/\d{14}\+0000/, "TIME").replace(/[\da-f]{20}/, "ID")).toBe(
    "MSH!:*$;#!WARD!A$F$B!DESK:1.2:ISO!K\xf6ln!TIME!!ACK:A04:ACK!ID!T:A!2.7:DEU!!!!!!8859/1",
  );
  expect(acknowledgement).toBe("MSA!AA!id$S$1");
});

it.for([
  ["another type", header({ type: "ORU^R01" }) + patient, "AR|7|only ADT"],
  ["another version", header({ mode: "P|3.0" }) + patient, "AR|7|only version 2"],
  ["an unknown processing ID", header({ mode: "X|2.5" }) + patient, "AR|7|the processing ID"],
  ["no patient", header(), "AE|7|the patient has no identifier"],
  ["malformed text", `${header()}${patient}||Pr\xfcf`, "AE|7|unreadable"],
  [
    "malformed text in its header",
    header().replace("EAST", "K\xf6ln") + patient,
    "AE|7|unreadable",
  ],
  ["an unknown character set", `${header()}||BIG-5${patient}`, "AE|7|unreadable"],
])("names a message with %s, and does not accept it", async ([, frame, answer]) => {
  expect(await codesFor(frame!)).toEqual([expect.stringContaining(answer!)]);
});

// MSH-15, MSH-16, and the codes for a good, a wrong, an unreadable and a rejected message.
it.for([
  ["", "", "AA", "AE", "AE", "AR"],
  ['""', '""', "AA", "AE", "AE", "AR"],
  ["AL", "AL", "CA AA", "CA AE", "CE", "CR"],
  ["AL", "NE", "CA", "CA", "CE", "CR"],
  ["AL", "", "CA", "CA", "CE", "CR"],
  ["NE", "AL", "AA", "AE", "AE", "AR"],
  ["NE", "NE", "", "", "", ""],
  ["ER", "ER", "", "AE", "CE", "CR"],
  ["SU", "SU", "CA AA", "CA", "", ""],
])("heeds MSH-15 %j and MSH-16 %j", async ([accept, application, ...expected]) => {
  const [own, foreign] = ["ADT", "ORU"].map((type) => header({ type, accept, application }));
  const frames = [own + patient, own!, `${own}\rPID|\xff`, foreign + patient];
  const codes = await Promise.all(frames.map((frame) => codesFor(frame)));
  expect(codes.map((each) => each.map((code) => code.slice(0, 2)).join(" "))).toEqual(expected);
});

it("acknowledges no acknowledgement", async () => {
  const answer = `${header({ type: "ACK^A01", accept: "AL" })}\rMSA|AA|1`;
  expect(await answersTo(answer, `${answer}|\xff`, `BHS|^~\\&\r${answer}\rBTS|1`)).toEqual([]);
});

it("answers a batch with a batch", async () => {
  const batch = [
    "FHS|^~\\&|DESK||WARD||||||F1",
    "BHS|^~\\&|DESK||WARD||||||B1",
    header({ id: "1" }) + patient,
    header({ id: "2" }),
    "BTS|2\rFTS|1",
  ];
  expect(await answersTo(batch.join("\r"))).toEqual([
    expect.stringMatching(/^FHS\|\^~\\&\|WARD\|\|DESK\|.*\|F1$/),
    expect.stringMatching(/^BHS\|\^~\\&\|WARD\|\|DESK\|.*\|B1$/),
    expect.stringMatching(/^MSH/),
    "MSA|AA|1",
    expect.stringMatching(/^MSH/),
    "MSA|AE|2|the patient has no identifier",
    "BTS|2",
    "FTS|1",
  ]);
});
