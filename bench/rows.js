/*
 * A row of the table has `work`, dfdlc's figure `ours` in `unit`, and perhaps `against` with its
 * figure `theirs`. `score` is what the target, `atLeast` or `atMost`, applies to.
 */

/** Thrown by a group that cannot run here. */
export class Skip extends Error {}

/** dfdlc's speed as a multiple of a peer's, from their milliseconds. */
export function speedRow({ work, against, ours, theirs, bytes, theirBytes = bytes, atLeast }) {
  const times = { ours, theirs, unit: "ms", bytes, theirBytes };
  const score = (theirs / ours) * (bytes ? bytes / theirBytes : 1);
  return { kind: "speed", work, against, ...times, score, atLeast };
}

/** A figure of dfdlc's own. */
export function amountRow({ work, ours, unit, atMost, note }) {
  return { kind: "amount", work, ours, unit, score: ours, atMost, note };
}

export const meetsTarget = ({ score, atLeast = -Infinity, atMost = Infinity }) =>
  score >= atLeast && score <= atMost;

export const rounded = (number) =>
  number.toLocaleString("en", { maximumSignificantDigits: 3, useGrouping: number >= 1e4 });

const withUnit = (number, unit) => `${rounded(number)}${unit === "×" ? "" : " "}${unit}`.trim();

function timeOf(milliseconds, bytes) {
  if (milliseconds === undefined) return "";
  const time = milliseconds < 1000 ? [milliseconds, "ms"] : [milliseconds / 1000, "s"];
  return withUnit(...time) + (bytes ? ` (${withUnit(bytes / milliseconds / 1000, "MB/s")})` : "");
}

export const headings = ["Work", "dfdlc", "Against", "Its figure", "Speed", "Target"];

export function cellsOf(row) {
  const { kind, work, against = "", ours, theirs, unit, bytes, score, atLeast, atMost, note } = row;
  const bound = atLeast ?? atMost;
  const verdict = meetsTarget(row) ? "met" : "**missed**";
  const target = (of) => (bound === undefined ? "" : `${withUnit(bound, of)}: ${verdict}`);
  if (kind === "amount") {
    return [work, withUnit(ours, unit) + (note ? ` (${note})` : ""), "", "", "", target(unit)];
  }
  const speed = withUnit(score, "×");
  return [work, timeOf(ours, bytes), against, timeOf(theirs, row.theirBytes), speed, target("×")];
}
