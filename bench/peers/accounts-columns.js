import { ibm037Charset } from "../../dist/runtime-min/index.js";

/* Straight-line code from the records of accounts.dfdl.xsd to Arrow's buffers, with the same checks. */

const recordBytes = 85;
const batchSize = 8192;
const SPACE = 0x40;
const codes = Uint8Array.from(ibm037Charset.byteTable);

const textColumn = (width) => ({
  offsets: new Int32Array(batchSize + 1),
  values: new Uint8Array(batchSize * width * 2),
});

function putText({ offsets, values }, row, bytes, from, to) {
  while (to > from && bytes[to - 1] === SPACE) to--;
  let at = offsets[row];
  for (; from < to; from++) {
    const code = codes[bytes[from]];
    if (code < 0x80) values[at++] = code;
    else {
      values[at++] = 0xc0 | (code >> 6);
      values[at++] = 0x80 | (code & 0x3f);
    }
  }
  offsets[row + 1] = at;
}

function putPacked(values, row, bytes, from, to) {
  let number = 0;
  for (; from < to - 1; from++) {
    const byte = bytes[from];
    if (byte > 0x9f || (byte & 15) > 9) throw new Error("bad digit");
    number = number * 100 + (byte >> 4) * 10 + (byte & 15);
  }
  const last = bytes[from];
  const sign = last & 15;
  if (last > 0x9f || sign < 10) throw new Error("bad sign");
  number = number * 10 + (last >> 4);
  if (sign === 11 || sign === 13) number = -number;
  const high = Math.floor(number / 2 ** 32) | 0;
  values[row * 4] = number;
  values[row * 4 + 1] = high;
  values[row * 4 + 2] = values[row * 4 + 3] = high >> 31;
}

function digitsAt(bytes, from, to) {
  let number = 0;
  for (; from < to; from++) {
    const digit = bytes[from] - 0xf0;
    if (digit < 0 || digit > 9) throw new Error("bad digit");
    number = number * 10 + digit;
  }
  return number;
}

const monthStarts = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

function dayAt(bytes, at) {
  const year = digitsAt(bytes, at, at + 4);
  const month = digitsAt(bytes, at + 4, at + 6);
  const day = digitsAt(bytes, at + 6, at + 8);
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const most = monthStarts[month] - monthStarts[month - 1] + (month === 2 ? leap : 0);
  if (!(day >= 1 && day <= most)) throw new Error("bad date");
  const past = year - 1;
  const leapDays = (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0);
  return past * 365 + leapDays + monthStarts[month - 1] + (month > 2 ? leap : 0) + day - 719_163;
}

/** Calls `visit` with the same columns and the length of each batch. */
export function forEachBatch(bytes, visit) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const columns = {
    number: { values: new Int32Array(batchSize) },
    holder: textColumn(30),
    city: textColumn(20),
    product: textColumn(10),
    balance: { values: new Uint32Array(batchSize * 4) },
    fee: { values: new Uint32Array(batchSize * 4) },
    opened: { values: new Int32Array(batchSize) },
    branch: { values: new Int16Array(batchSize) },
  };
  for (let at = 0; at < bytes.length; at += batchSize * recordBytes) {
    const length = Math.min(batchSize, (bytes.length - at) / recordBytes);
    fill(columns, bytes, view, at, length);
    visit(columns, length);
  }
}

function fill(
  { number, holder, city, product, balance, fee, opened, branch },
  bytes,
  view,
  at,
  length,
) {
  for (let row = 0; row < length; row++, at += recordBytes) {
    number.values[row] = view.getInt32(at);
    putText(holder, row, bytes, at + 4, at + 34);
    putText(city, row, bytes, at + 34, at + 54);
    putText(product, row, bytes, at + 54, at + 64);
    putPacked(balance.values, row, bytes, at + 64, at + 71);
    putPacked(fee.values, row, bytes, at + 71, at + 75);
    opened.values[row] = dayAt(bytes, at + 75);
    branch.values[row] = view.getInt16(at + 83);
  }
}
