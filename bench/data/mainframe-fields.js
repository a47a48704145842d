import { zeroPadded } from "./random.js";

const ebcdicRuns = {
  " ": 0x40,
  "0123456789": 0xf0,
  ABCDEFGHI: 0xc1,
  JKLMNOPQR: 0xd1,
  STUVWXYZ: 0xe2,
};
const ebcdicCodes = new Map(
  Object.entries(ebcdicRuns).flatMap(([run, first]) =>
    [...run].map((each, at) => [each, first + at]),
  ),
);

export const text = (characters) =>
  Buffer.from([...characters].map((each) => ebcdicCodes.get(each)));

export function packed(value, length) {
  const sign = value < 0 ? "d" : "c";
  return Buffer.from(zeroPadded(Math.abs(value), length * 2 - 1) + sign, "hex");
}

/** The sign is in the zone of the first digit. */
export function zoned(value, length) {
  const bytes = text(zeroPadded(Math.abs(value), length));
  bytes[0] &= value < 0 ? 0xdf : 0xcf;
  return bytes;
}

export const binary = (value, length) =>
  Buffer.from(zeroPadded(value.toString(16), length * 2), "hex");
