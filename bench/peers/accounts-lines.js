/* Straight-line code from the records of accounts.dfdl.xsd to JSON Lines, with the same checks. */

export const recordBytes = 85;
const SPACE = 0x40;

const out = new Uint8Array(0x41000);
const outView = new DataView(out.buffer);

/** Text as words, which are copied four bytes at a time. */
function literal(text) {
  const padded = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4));
  const words = Int32Array.from({ length: padded.length / 4 }, (_, at) =>
    padded.readInt32LE(at * 4),
  );
  return { words, length: text.length };
}

const [number, holder, city, product, balance, fee, opened, branch, end] = [
  '{"account":{"number":',
  ',"holder":"',
  '","city":"',
  '","product":"',
  '","balance":',
  ',"fee":',
  ',"opened":"',
  '","branch":',
  "}}\n",
].map(literal);

function put({ words, length }, at) {
  for (let word = 0; word < words.length; word++)
    outView.setInt32(at + word * 4, words[word], true);
  return at + length;
}

function putInteger(value, at) {
  if (value < 0) out[at++] = 0x2d;
  let rest = Math.abs(value);
  for (let limit = 10; limit <= rest; limit *= 10) at++;
  let to = at;
  do {
    const next = (rest / 10) >>> 0;
    out[to--] = 0x30 + rest - next * 10;
    rest = next;
  } while (rest > 0);
  return at + 1;
}

function putText(codes, bytes, from, to, at) {
  while (to > from && bytes[to - 1] === SPACE) to--;
  for (; from < to; from++) {
    const code = codes[bytes[from]];
    if (code >= 0x20 && code < 0x80 && code !== 0x22 && code !== 0x5c) out[at++] = code;
    else
      at += Buffer.from(out.buffer).write(
        JSON.stringify(String.fromCharCode(code)).slice(1, -1),
        at,
      );
  }
  return at;
}

/** Two of the digits follow the point. */
function putMoney(bytes, from, to, at) {
  const sign = bytes[to - 1] & 15;
  if (sign < 10) throw new Error("bad sign");
  if (sign === 11 || sign === 13) out[at++] = 0x2d;
  const start = at;
  const point = to * 2 - 3;
  for (let nibble = from * 2; nibble < point + 2; nibble++) {
    const digit = nibble & 1 ? bytes[nibble >> 1] & 15 : bytes[nibble >> 1] >> 4;
    if (digit > 9) throw new Error("bad digit");
    if (nibble === point) out[at++] = 0x2e;
    if (digit > 0 || at > start || nibble === point - 1) out[at++] = 0x30 + digit;
  }
  if (out[at - 1] !== 0x30) return at;
  return out[at - 2] === 0x30 ? at - 3 : at - 1;
}

const monthLengths = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function putDate(bytes, from, at) {
  let digits = 0;
  for (let index = 0; index < 8; index++) {
    const digit = bytes[from + index] - 0xf0;
    if (digit < 0 || digit > 9) throw new Error("bad digit");
    if (index === 4 || index === 6) out[at++] = 0x2d;
    out[at++] = 0x30 + digit;
    digits = digits * 10 + digit;
  }
  const [year, month, day] = [(digits / 10_000) | 0, ((digits / 100) | 0) % 100, digits % 100];
  const isLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (!(day >= 1 && day <= monthLengths[month] + (isLeapDay ? 1 : 0))) throw new Error("bad date");
  return at;
}

/** `codes` has the character of each byte. `write` gets whole lines. */
export function writeLines(codes, bytes, write) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (let from = 0; from < bytes.length; from += recordBytes) {
    at = putInteger(view.getInt32(from), put(number, at));
    at = putText(codes, bytes, from + 4, from + 34, put(holder, at));
    at = putText(codes, bytes, from + 34, from + 54, put(city, at));
    at = putText(codes, bytes, from + 54, from + 64, put(product, at));
    at = putMoney(bytes, from + 64, from + 71, put(balance, at));
    at = putMoney(bytes, from + 71, from + 75, put(fee, at));
    at = putDate(bytes, from + 75, put(opened, at));
    at = put(end, putInteger(view.getInt16(from + 83), put(branch, at)));
    if (at >= 0x40000) {
      write(out.subarray(0, at));
      at = 0;
    }
  }
  write(out.subarray(0, at));
}
