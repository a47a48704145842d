const edgeBytes = [0, 1, 0x7f, 0x80, 0xff, 0x0a, 0x0d, 0x20, 0x2d, 0x30, 0x39, 0xc3, 0xef];

function spliced(bytes, start, end, insert = []) {
  return new Uint8Array(
    Buffer.concat([bytes.subarray(0, start), Buffer.from(insert), bytes.subarray(end)]),
  );
}

function changeBytes(random, bytes) {
  const at = random.between(0, bytes.length);
  const end = at + random.between(1, random.pick([1, 1, 4, 40]));
  const from = random.between(0, bytes.length);
  const piece = bytes.subarray(from, from + end - at);
  return random.pick([
    () => bytes.slice(0, at),
    () => spliced(bytes, at, end),
    () => spliced(bytes, at, at, piece),
    () => spliced(bytes, at, end, piece),
    () => spliced(bytes, at, at, bytes.subarray(at, end)),
    () => spliced(bytes, at, end, random.bytes(end - at)),
    () => spliced(bytes, at, end, Buffer.alloc(end - at, random.pick(edgeBytes))),
    () => spliced(bytes, at, at + 1, [bytes[at] ^ (1 << random.between(0, 7))]),
    () => spliced(bytes, at, at + 1, [bytes[at] + random.pick([1, -1])]),
  ])();
}

/** A copy that is cut short, or has bytes dropped, repeated or changed. */
export function mutateData(random, bytes) {
  do bytes = changeBytes(random, bytes);
  while (random.chance(0.35));
  return bytes;
}

const oddWords = [
  ...["", " ", "0", "-1", "1.5", "65", "4294967296", "99999999999999999999", "1e999", "unbounded"],
  ...["{", "{ . }", "{ .. }", "{ ../x }", "{ 1 div 0 }", "{ -1 }", "{ '' }", "{ () }", "(", "[a-"],
  ...["%", "%ES;", "%WSP*;", "%#r00;", "%#xFFFFFF;", "__proto__", "constructor", "a:b", "`${x}*/"],
];

/** A copy of XML or JSON with a value or a line dropped, moved or replaced. */
export function mutateText(random, text) {
  const unit = random.pick([
    /(?<=[=:]\s?")[^"]*(?=")/g,
    /(?<=>)[^<\n]+(?=<)/g,
    /^.*\n/gm,
    /<[^<>]*\/>/g,
  ]);
  const matches = [...text.matchAll(unit)];
  if (matches.length === 0 || random.chance(0.05)) {
    return Buffer.from(mutateData(random, Buffer.from(text))).toString();
  }
  const { 0: old, index } = random.pick(matches);
  const [other] = random.pick(matches);
  const fresh = random.pick(
    /[<\n]/.test(old) ? ["", old + old, other] : [other, random.pick(oddWords)],
  );
  return text.slice(0, index) + fresh + text.slice(index + old.length);
}

const oddValues = [
  ...[undefined, null, true, "", "text", "1", "-", "\ud800", "1e999999999", "2024-02-30"],
  ...[-1, 0.5, 256, 65536, 2 ** 32, 2 ** 53, 1e300, NaN, -1n, 2n ** 64n],
  ...[
    [],
    [[]],
    [undefined],
    {},
    Object.create(null),
    new Uint8Array(3),
    new Date(0),
    Symbol(),
    () => 1,
  ],
];

export const isNode = (value) =>
  typeof value === "object" && value !== null && !(value instanceof Uint8Array);

/** A copy of an infoset with one value dropped, added or replaced. */
export function mutateInfoset(random, value) {
  const keys = isNode(value) ? Object.keys(value) : [];
  if (keys.length === 0 || random.chance(0.05)) return random.pick(oddValues);
  const key = random.pick(keys);
  if (!Array.isArray(value)) return { ...value, [key]: mutateInfoset(random, value[key]) };
  const item = value[key];
  const fresh = random.chance(0.2)
    ? random.pick([[], [item, item]])
    : [mutateInfoset(random, item)];
  return value.toSpliced(Number(key), 1, ...fresh);
}
