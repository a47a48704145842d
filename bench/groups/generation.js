import { mkdtempSync, writeFileSync } from "node:fs";
import { runHarness } from "../daffodil/harness.js";
import { daffodilVersion } from "../daffodil/install.js";
import { doublingSchema, manyMessageSchema } from "../data/large-schemas.js";
import { formats } from "../formats.js";
import { inProject, scratchPath } from "../places.js";
import { runNode } from "../programs.js";
import { amountRow, rounded, speedRow } from "../rows.js";
import { megabytes, settings } from "../settings.js";
import { median } from "../timing.js";

/** "In seconds", as opposed to minutes. */
const patienceInSeconds = 20;

/** Generates in a new process. The time includes starting Node.js and loading the compiler. */
function generateCold(source) {
  const options = JSON.stringify({ ...source, out: mkdtempSync(scratchPath("generated-")) });
  const { output, milliseconds } = runNode(inProject("bench/children/generate.js"), options);
  return { ...JSON.parse(output), milliseconds };
}

function generateText(text) {
  const schema = `${mkdtempSync(scratchPath("schema-"))}/large.dfdl.xsd`;
  writeFileSync(schema, text);
  return { ...generateCold({ schema }), schemaBytes: text.length };
}

export function generatingEdifact() {
  const source = formats.edifact.source();
  const rounds = Array.from({ length: settings.quick ? 1 : 3 }, () => ({
    theirs: runHarness("compile", source),
    ours: generateCold(source),
  }));
  const [ours, theirs] = ["ours", "theirs"].map((side) =>
    median(rounds.map((round) => round[side].milliseconds)),
  );
  const peakBytes = Math.max(...rounds.map((round) => round.ours.peakBytes));
  const against = `Daffodil ${daffodilVersion()} compiling`;
  return [
    speedRow({ work: "Generating EDIFACT, cold", against, ours, theirs, atLeast: 3 }),
    amountRow({
      work: "Generating EDIFACT: peak memory",
      ours: peakBytes / 1e6,
      unit: "MB",
      atMost: 1000,
    }),
  ];
}

/** Output is linear if it grows as the schema does. Longer names and numbers add a little. */
function growthRows(title, smaller, whole) {
  const growth =
    whole.outputBytes / smaller.outputBytes / (whole.schemaBytes / smaller.schemaBytes);
  const note = `${rounded(whole.outputBytes / 1e6)} MB`;
  return [
    amountRow({
      work: `Generating ${title}`,
      ours: whole.milliseconds / 1000,
      unit: "s",
      atMost: patienceInSeconds,
    }),
    amountRow({
      work: `Generating ${title}: output per byte of schema, against a smaller one`,
      ours: growth,
      unit: "×",
      atMost: 1.25,
      note,
    }),
  ];
}

export function generatingDoubling() {
  const [smaller, whole] = [12, 25].map((levels) => generateText(doublingSchema(levels)));
  return growthRows("25 levels that double", smaller, whole);
}

export function generatingManyMessages() {
  const schemas = [0.5, 2].map((size) => manyMessageSchema(megabytes(size)));
  const [smaller, whole] = schemas.map(({ text }) => generateText(text));
  const size = rounded(whole.schemaBytes / 1e6);
  return growthRows(`${schemas[1].messageTypes} message types in ${size} MB`, smaller, whole);
}
