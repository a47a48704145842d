import { meetsTarget, rounded } from "./rows.js";

const [width, labelWidth, plotWidth, rowHeight, top] = [920, 430, 430, 20, 52];
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Each comparison as a bar from 1×, on a logarithmic scale, with a tick at its target. */
export function drawChart(rows) {
  const speeds = rows.filter(({ kind }) => kind === "speed");
  const powers = speeds.flatMap(({ score, atLeast = 1 }) => [score, atLeast, 1]).map(Math.log10);
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const xOf = (ratio) =>
    Math.round(labelWidth + ((Math.log10(ratio) - low) / (high - low)) * plotWidth);
  const bottom = top + speeds.length * rowHeight;
  const grid = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step)).flatMap(
    (ratio) => [
      `<path d="M${xOf(ratio)} ${top - 4}V${bottom}" stroke="${ratio === 1 ? "#555" : "#ddd"}"/>`,
      `<text x="${xOf(ratio)}" y="${top - 10}" text-anchor="middle">${rounded(ratio)}×</text>`,
    ],
  );
  const bars = speeds.flatMap((row, index) => {
    const { work, against, score, atLeast } = row;
    const y = top + index * rowHeight;
    const colour = meetsTarget(row) ? "#2b6cb0" : "#dd6b20";
    const end = Math.max(...[1, score, atLeast ?? 1].map(xOf));
    return [
      `<text x="${labelWidth - 10}" y="${y + 14}" text-anchor="end">${escaped(`${work} / ${against}`)}</text>`,
      `<path d="M${xOf(1)} ${y + 10}H${xOf(score)}" stroke="${colour}" stroke-width="12"/>`,
      ...(atLeast
        ? [`<path d="M${xOf(atLeast)} ${y + 1}v18" stroke="#000" stroke-width="2"/>`]
        : []),
      `<text x="${end + 6}" y="${y + 14}">${rounded(score)}×</text>`,
    ];
  });
  const title =
    "dfdlc's speed as a multiple of each peer's. A tick is a target; an orange bar misses it.";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 10}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="${width / 2}" y="18" text-anchor="middle" font-size="14">${title}</text>`,
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
