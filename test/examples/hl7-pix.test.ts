import { Message } from "node-hl7-client";
import { beforeAll, expect, it } from "vitest";
import { startProgram } from "./hl7-programs.js";

const { answersTo, ask } = await startProgram("pix/manager.js");

const [hospital, clinic, lab] = ["DESK|HOSPITAL", "DESK|CLINIC", "ORDERS|LAB"];
const header = (source: string, type: string, version: string) =>
  `MSH|^~\\&|${source}|PIX|REGION|20260115093000||${type}|M1|P|${version}`;
const queryHeader = header("CHART|WARD", "QBP^Q23^QBP_Q21", "2.5");
const parameters = (patient: string, wanted?: string) =>
  ["QPD|IHE PIX Query|T1", patient, ...(wanted ? [wanted] : [])].join("|");

const send = (...segments: string[]) => ask(new Message({ text: segments.join("\r") }));
const bodyOf = (answer: Message) => answer.toString().trim().split("\r").slice(1);
const query = (patient: string, wanted?: string) =>
  send(queryHeader, parameters(patient, wanted), "RCP|I");

const feed = async (source: string, event: string, ...segments: string[]) =>
  bodyOf(await send(header(source, `ADT^${event}`, "2.3.1"), "EVN||20260115093000", ...segments));

async function register(source: string, identifiers: string, traits: string, event = "A04") {
  expect(await feed(source, event, `PID|||${identifiers}||${traits}`, "PV1||O")).toEqual([
    "MSA|AA|M1",
  ]);
}

/** The status, and the identifiers without their authorities. */
async function found(patient: string, wanted?: string): Promise<string> {
  const answer = await query(patient, wanted);
  const identifiers = bodyOf(answer)
    .find((each) => each.startsWith("PID"))
    ?.split("|")[3];
  return [answer.get("QAK.2").toString(), ...(identifiers?.match(/(?<=^|~)[^^]+/g) ?? [])].join(
    " ",
  );
}

beforeAll(async () => {
  await register(hospital, "H1^^^HOSPITAL&2.999.1&ISO", "Sample^One||19700101|F", "A01");
  await register(clinic, "C1^^^&2.999.2&ISO", "SAMPLE^ONE||197001010830|F", "A05");
  await register(hospital, "H2", "Sample^One||19700102|F");
});

it("gives an independent client the patient's identifier in another domain (case 1)", async () => {
  const answer = await query("H1^^^HOSPITAL", "^^^CLINIC");
  const paths = [
    "MSH.5",
    "MSH.9.1",
    "MSH.9.2",
    "MSH.9.3",
    "MSH.12",
    "MSA.1",
    "QAK.1",
    "PID.3.1",
    "PID.3.4.2",
  ];
  expect(paths.map((path) => answer.get(path).toString()).join(" ")).toBe(
    "CHART RSP K23 RSP_K23 2.5 AA T1 C1 2.999.2",
  );
  expect(bodyOf(answer)).toEqual([
    "MSA|AA|M1",
    "QAK|T1|OK",
    parameters("H1^^^HOSPITAL", "^^^CLINIC"),
    "PID|||C1^^^CLINIC&2.999.2&ISO^PI||~^^^^^^S",
  ]);
});

it.for(["CLINIC", "&2.999.2&ISO", "CLINIC&2.999.2&ISO"])(
  "knows the domain %s",
  async (authority) => {
    expect(await found(`C1^^^${authority}`)).toBe("OK H1");
    expect(await found("H1^^^HOSPITAL", `^^^${authority}`)).toBe("OK C1");
  },
);

it.for([
  ["H1^^^HOSPITAL", "^^^LAB"],
  ["H1^^^HOSPITAL", "^^^HOSPITAL"],
  ["H2^^^HOSPITAL", ""],
] as const)("finds nothing for %s in %j (case 2)", async ([patient, wanted]) => {
  expect(bodyOf(await query(patient, wanted))).toEqual([
    "MSA|AA|M1",
    "QAK|T1|NF",
    parameters(patient, wanted),
  ]);
});

it.for([
  ["an unknown identifier (case 3)", "C1^^^HOSPITAL", "", "3^1^1"],
  ["no identifier (case 3)", "^^^HOSPITAL", "", "3^1^1"],
  ["an unknown domain (case 4)", "H1^^^ELSEWHERE", "", "3^1^4"],
  ["no domain (case 4)", "H1", "", "3^1^4"],
  ["a domain whose parts disagree (case 4)", "H1^^^HOSPITAL&2.999.2&ISO", "", "3^1^4"],
  ["no patient (case 4)", "", "^^^CLINIC", "3^1^4"],
  ["an unknown wanted domain (case 5)", "H1^^^HOSPITAL", "^^^CLINIC~^^^ELSEWHERE", "4^2"],
] as const)("says where a query has %s", async ([, patient, wanted, place]) => {
  expect(bodyOf(await query(patient, wanted))).toEqual([
    expect.stringMatching(/^MSA\|AE\|M1\|.* is unknown$/),
    `ERR||QPD^1^${place}|204^Unknown key identifier^HL70357|E`,
    "QAK|T1|AE",
    parameters(patient, wanted),
  ]);
});

it("keeps the identifiers of one domain together (case 6)", async () => {
  const traits = "Sample^Six||19760606|M";
  await register(lab, "L6", traits);
  await register(clinic, "C6", traits);
  await register(lab, "L7", traits);
  await register(hospital, "H6", traits);
  expect(await found("H6^^^HOSPITAL")).toBe("OK C6 L6 L7");
  expect(await found("H6^^^HOSPITAL", "^^^LAB~^^^CLINIC~^^^LAB")).toBe("OK L6 L7 C6");
  expect(await found("L6^^^LAB", "^^^LAB")).toBe("OK L7");
});

it("links and unlinks on an update", async () => {
  await register(hospital, "H8", "Sample^Eight||19780808|F");
  await register(clinic, "C8", "Sampel^Eight||19780808|F");
  expect(await found("H8^^^HOSPITAL")).toBe("NF");
  await register(clinic, "C8", "Sample^Eight||19780808|F", "A08");
  expect(await found("H8^^^HOSPITAL")).toBe("OK C8");
  await register(clinic, "C8", "Sample^Eight||19780809|F", "A08");
  expect(await found("H8^^^HOSPITAL")).toBe("NF");
});

it.for(["Sample^Nine", 'Sample^""||19790909|F', "Sample^Nine||1979|F"])(
  "links nobody by the traits %s",
  async (traits) => {
    await register(hospital, "H9", traits);
    await register(clinic, "C9", traits);
    expect(await found("H9^^^HOSPITAL")).toBe("NF");
  },
);

it("merges identifiers, and forgets the prior one", async () => {
  const traits = "Sample^Forty||19400404|M";
  await register(hospital, "H40", traits);
  await register(hospital, "H41", traits);
  await register(clinic, "C40", traits);
  const merge = (survivor: string, prior: string) =>
    feed(hospital, "A40", `PID|||${survivor}^^^HOSPITAL`, `MRG|${prior}^^^HOSPITAL`);
  expect(await merge("H40", "H41")).toEqual(["MSA|AA|M1"]);
  expect([await found("C40^^^CLINIC"), await found("H41^^^HOSPITAL")]).toEqual(["OK H40", "AE"]);
  expect(await merge("H42", "H40")).toEqual(["MSA|AA|M1"]);
  expect(await found("C40^^^CLINIC")).toBe("OK H42");
});

it.for([
  ["no PID", hospital, "A04", "PV1||O", "PID^1^^100"],
  ["no identifier", hospital, "A04", "PID|||^^^HOSPITAL", "PID^1^3^101"],
  ["an unknown domain", hospital, "A04", "PID|||H1^^^ELSEWHERE", "PID^1^3^204"],
  ["another source's domain", clinic, "A08", "PID|||H1^^^HOSPITAL", "PID^1^3^204"],
  ["an unknown source", "DESK|ELSEWHERE", "A08", "PID|||H1", "PID^1^3^204"],
  ["no MRG", hospital, "A40", "PID|||H2", "MRG^1^^100"],
  ["an unknown prior identifier", hospital, "A40", "PID|||H1\rMRG|H0", "MRG^1^1^204"],
  ["a merge across domains", hospital, "A40", "PID|||H1\rMRG|C1^^^CLINIC", "MRG^1^1^204"],
  ["a merge into itself", hospital, "A40", "PID|||H1\rMRG|H1", "MRG^1^1^205"],
] as const)("changes nothing for a feed with %s", async ([, source, event, segments, error]) => {
  expect(await feed(source, event, segments)).toEqual([
    expect.stringMatching(/^MSA\|AE\|M1\|./),
    expect.stringContaining(`ERR|${error}&`),
  ]);
  expect(await found("H1^^^HOSPITAL")).toBe("OK C1");
});

it("takes only the sender's own identifiers from a list", async () => {
  await register(lab, "99^^^PASSPORT~H99^^^HOSPITAL~L98^^^LAB~L99^^^LAB", "Sample");
  expect([await found("L98^^^LAB"), await found("H99^^^HOSPITAL")]).toEqual(["OK L99", "AE"]);
});

it("rejects other events, and a query without parameters", async () => {
  expect(await feed(hospital, "A03", "PID|||H1")).toEqual([expect.stringMatching(/^MSA\|AR\|M1/)]);
  expect(bodyOf(await send(queryHeader, "RCP|I"))).toEqual([
    "MSA|AE|M1|there is no QPD segment",
    "ERR||QPD^1|100^Segment sequence error^HL70357|E",
  ]);
});

it("sends a receipt before the response, if one is asked for", async () => {
  const answers = await answersTo(`${queryHeader}|||AL|NE\r${parameters("H2^^^HOSPITAL")}`);
  expect(answers.filter((each) => /^(MSA|QAK)/.test(each))).toEqual([
    "MSA|CA|M1",
    "MSA|AA|M1",
    "QAK|T1|NF",
  ]);
});

it("answers in UTF-8 where the query's character set lacks a character", async () => {
  const traits = "Sample^Ten||19801010|F";
  await register(hospital, "H10", traits);
  await answersTo(`${header(clinic, "ADT^A04", "2.5")}||||||8859/1\rPID|||\xc5\\T\\10||${traits}`);
  const answers = await answersTo(`${queryHeader}||||||ASCII\r${parameters("H10^^^HOSPITAL")}`);
  expect(answers[0]).toMatch(/\|UNICODE UTF-8$/);
  expect(answers.at(-1)).toMatch(/^PID\|\|\|\xc3\x85\\T\\10\^/);
});
