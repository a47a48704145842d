// Puts the last whole run, or the result file in the argument, into docs/performance.md.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { drawChart } from "./chart.js";
import { cacheFolder, inProject } from "./places.js";
import { cellsOf, headings, meetsTarget } from "./rows.js";

function tableOf(rows, columns) {
  const line = (cells) => `| ${columns.map((column) => cells[column]).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows.map(cellsOf)].map(line).join("\n");
}

function sectionOf({ date, machine, rows }) {
  const { processor, cores, gigabytes, system, node, java } = machine;
  const targets = rows.filter((row) => (row.atLeast ?? row.atMost) !== undefined);
  const ofKind = (kind) => rows.filter((row) => row.kind === kind);
  return [
    `From \`npm run bench\` on ${date}: ${processor}, ${cores} cores, ${gigabytes} GB, ${system};\n` +
      `Node.js ${node}; ${java}. It meets ${targets.filter(meetsTarget).length} of ${targets.length} targets.`,
    "![dfdlc's speed as a multiple of each peer's](performance.svg)",
    tableOf(ofKind("speed"), [0, 1, 2, 3, 4, 5]),
    tableOf(ofKind("amount"), [0, 1, 5]),
  ].join("\n\n");
}

const file = process.argv[2] ?? join(cacheFolder, "whole-run.json");
const result = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
if (!result?.isWhole) {
  console.error(
    `${file} holds no whole run. Run npm run bench with Java and the corpus, and no options.`,
  );
  process.exit(1);
}
const page = inProject("docs/performance.md");
const text = readFileSync(page, "utf8").replace(
  /(<!-- results -->)[^]*(<!-- end of results -->)/,
  (_, start, end) => [start, sectionOf(result), end].join("\n\n"),
);
writeFileSync(page, await format(text, { ...(await resolveConfig(page)), filepath: page }));
writeFileSync(inProject("docs/performance.svg"), drawChart(result.rows));
