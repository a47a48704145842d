import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { ibm037Charset } from "../../dist/runtime-min/index.js";
import { formats } from "../formats.js";
import { writeLines } from "../peers/accounts-lines.js";
import { inProject, scratchPath } from "../places.js";
import { runNode } from "../programs.js";
import { speedRow } from "../rows.js";
import { megabytes, settings } from "../settings.js";
import { compareSpeeds, median } from "../timing.js";
import { dataOf, featureOf } from "../workload.js";

const { title, source } = formats.accounts;

export async function accountLines() {
  const { converter } = await featureOf("accounts", "convert");
  const { bytes } = dataOf("accounts", megabytes(8));
  const codes = Uint8Array.from(ibm037Charset.byteTable);
  const ours = (write) => {
    const lines = converter("jsonl", write);
    lines.push(bytes);
    lines.end();
  };
  const theirs = (write) => writeLines(codes, bytes, write);
  const [ourText, theirText] = [ours, theirs].map((convert) => {
    const pieces = [];
    convert((piece) => pieces.push(piece.slice()));
    return Buffer.concat(pieces);
  });
  assert.ok(ourText.equals(theirText), "dfdlc and the straight-line code write other lines");
  const drop = () => {};
  const tasks = { "to JSON Lines": () => ours(drop), reference: () => theirs(drop) };
  return compareSpeeds(title, bytes, tasks, [
    { ours: "to JSON Lines", theirs: "reference", against: "straight-line code", atLeast: 1 / 1.5 },
  ]);
}

/** Whole processes, from file to file. Ours compiles the schema too. */
export function accountCommand() {
  const files = ["accounts.dat", "ours.jsonl", "theirs.jsonl"].map((name) => scratchPath(name));
  const [input, ourOutput, theirOutput] = files;
  const { bytes: piece } = dataOf("accounts", megabytes(17));
  writeFileSync(input, Buffer.concat(Array(10).fill(piece)));
  const { schema, records } = source();
  const flags = ["-s", schema, "--records", records, "-I", "jsonl", "-o", ourOutput];
  const [ours, theirs] = [[], []];
  while (ours.length < (settings.quick ? 1 : 3)) {
    for (const file of [ourOutput, theirOutput]) rmSync(file, { force: true });
    ours.push(runNode(inProject("bin/dfdlc.js"), "parse", ...flags, input).milliseconds);
    theirs.push(
      runNode(inProject("bench/children/account-lines.js"), input, theirOutput).milliseconds,
    );
  }
  assert.ok(readFileSync(ourOutput).equals(readFileSync(theirOutput)), "the files differ");
  for (const file of files) rmSync(file);
  return [
    speedRow({
      work: `${title}, the command, 170 MB to a JSON Lines file`,
      against: "straight-line program",
      ours: median(ours),
      theirs: median(theirs),
      bytes: piece.length * 10,
      atLeast: 1 / 2,
    }),
  ];
}
