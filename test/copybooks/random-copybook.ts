import fc from "fast-check";

/* Random copybooks, each with a value for every field. */

export interface RandomField {
  /** The PICTURE, USAGE and SIGN clauses. */
  readonly clauses: string;
  /** Canonical, and as a COBOL literal once it is quoted. */
  readonly value: string;
  readonly isText: boolean;
}

export interface RandomItem {
  readonly name: string;
  readonly occurs: number | undefined;
  readonly field: RandomField | undefined;
  readonly children: readonly RandomItem[];
  /** The size of a view that redefines it, which is not read. */
  readonly redefinedBy: number | undefined;
}

const nines = (count: number) => (count === 0 ? "" : count < 3 ? "9".repeat(count) : `9(${count})`);
const upTo = (max: number, min = 0) => fc.integer({ min, max });

/** A number of so many digits, times ten to the power of minus `scale`. */
function decimal(digits: number, scale: number, isSigned: boolean): fc.Arbitrary<string> {
  const magnitude = upTo(digits).chain((count) => fc.bigInt(0n, 10n ** BigInt(count) - 1n));
  return fc.tuple(fc.noBias(magnitude), fc.boolean()).map(([units, isNegative]) => {
    if (units === 0n) return "0";
    const text = `${units}${"0".repeat(Math.max(-scale, 0))}`.padStart(scale + 1, "0");
    const point = text.length - Math.max(scale, 0);
    const numeral = `${text.slice(0, point)}.${text.slice(point)}`.replace(/\.?0*$/, "");
    return isSigned && isNegative ? `-${numeral}` : numeral;
  });
}

function number(
  clauses: string,
  digits: number,
  scale: number,
  isSigned: boolean,
): fc.Arbitrary<RandomField> {
  return decimal(digits, scale, isSigned).map((value) => ({ clauses, value, isText: false }));
}

const usages = [
  "",
  "",
  "",
  "COMP",
  "COMP-3",
  "COMP-3",
  "COMP-4",
  "COMP-5",
  "BINARY",
  "PACKED-DECIMAL",
];
const signs = [
  "",
  "",
  "SIGN LEADING",
  "SIGN TRAILING",
  "SIGN LEADING SEPARATE",
  "SIGN IS TRAILING SEPARATE CHARACTER",
];

function numeric(allowsSync: boolean): fc.Arbitrary<RandomField> {
  const choices = fc.record({
    usage: fc.constantFrom(...usages),
    sign: fc.constantFrom(...signs),
    isSigned: fc.boolean(),
    digits: upTo(18, 1),
    point: upTo(18),
    scaling: fc.constantFrom(0, 0, 0, 0, 0, 0, 2, -3),
    isSynchronized: fc.boolean(),
  });
  return choices.chain(
    ({ usage, sign, isSigned, digits: most, point, scaling: wanted, isSynchronized }) => {
      // GnuCOBOL 3.1 never finishes a MOVE to some packed and binary numbers with P.
      const scaling = usage ? 0 : wanted;
      // It gives COMP-5 one byte for one or two digits, where IBM gives two.
      const digits = Math.max(most - Math.abs(scaling), usage === "COMP-5" ? 3 : 1);
      const fraction = point > digits ? 0 : point;
      const [picture, scale] =
        scaling > 0
          ? [`${"P".repeat(scaling)}${nines(digits)}`, digits + scaling]
          : scaling < 0
            ? [`${nines(digits)}P(${-scaling})`, scaling]
            : [`${nines(digits - fraction)}${fraction ? "V" : ""}${nines(fraction)}`, fraction];
      // IBM puts a binary number of eight bytes on a multiple of four, and GnuCOBOL on one of eight.
      const sync = allowsSync && isSynchronized && digits < 10 ? "SYNC" : "";
      const clauses = `PIC ${isSigned ? "S" : ""}${picture} ${usage || (isSigned ? sign : "")} ${sync}`;
      return number(clauses, digits, scale, isSigned);
    },
  );
}

const edited = fc
  .record({
    lead: fc.constantFrom("Z", "Z", "*", "9", "$", "+", "-"),
    suppressed: upTo(7, 1),
    forced: upTo(3),
    fraction: upTo(3),
    isGrouped: fc.boolean(),
    before: fc.constantFrom("", "", "$", "+", "-"),
    after: fc.constantFrom("", "", "+", "-", "CR", "DB", "BCR"),
    isBlankWhenZero: fc.boolean(),
  })
  .chain(({ lead, suppressed, forced, fraction, isGrouped, before, after, isBlankWhenZero }) => {
    const floats = "$+-".includes(lead);
    const whole = lead.repeat(suppressed + Number(floats)) + "9".repeat(forced);
    const grouped = isGrouped ? whole.replace(/(?<=.)(?=(...)+$)/g, ",") : whole;
    const body = `${floats ? "" : before}${grouped}${fraction ? "." : ""}${"9".repeat(fraction)}`;
    // GnuCOBOL 3.1 garbles a number that is all currency signs up to a sign after it.
    const picture = /[+-]|\$$/.test(body) ? body : body + after;
    const blank = isBlankWhenZero && lead !== "*" ? "BLANK WHEN ZERO" : "";
    const digits = suppressed + forced + fraction;
    return number(`PIC ${picture} ${blank}`, digits, fraction, /[+-]|CR|DB/.test(picture));
  });

const text = fc
  .tuple(
    fc.stringMatching(/^[A-Z]{1,8}$/),
    upTo(5),
    fc.constantFrom("X", "A"),
    fc.constantFrom("", "", "JUST RIGHT"),
  )
  .map(([value, room, symbol, justified]) => ({
    clauses: `PIC ${symbol}(${value.length + room}) ${justified}`,
    value,
    isText: true,
  }));

const float = fc
  .tuple(fc.constantFrom("COMP-1", "COMP-2"), upTo(999, -999))
  .map(([clauses, quarters]) => ({ clauses, value: String(quarters / 4), isText: false }));

function item(depth: number, isInTable: boolean): fc.Arbitrary<Omit<RandomItem, "name">> {
  const traits = fc.record({
    occurs: fc.constantFrom(undefined, undefined, undefined, 2, 3),
    isGroup: fc.constantFrom(false, false, false, depth > 0),
    redefinedBy: fc.constantFrom(undefined, undefined, undefined, undefined, 1),
  });
  return traits.chain(({ occurs, isGroup, redefinedBy }) => {
    const repeats = isInTable || occurs !== undefined;
    const base = { occurs, redefinedBy: occurs ? undefined : redefinedBy };
    // GnuCOBOL pads a table's entry before its last item, and IBM after it.
    const numbers = numeric(!isInTable);
    return isGroup
      ? items(depth - 1, repeats).map((children) => ({ ...base, field: undefined, children }))
      : fc
          .oneof(numbers, numbers, numbers, edited, edited, text, float)
          .map((field): Omit<RandomItem, "name"> => ({ ...base, field, children: [] }));
  });
}

function items(depth: number, isInTable: boolean): fc.Arbitrary<RandomItem[]> {
  return fc
    .array(item(depth, isInTable), { minLength: 1, maxLength: depth === 2 ? 12 : 4, size: "max" })
    .map((list) => list.map((each) => ({ ...each, name: "" })));
}

/** Level-01 items, whose names are all different. */
export function randomRecords(count: number, seed: number): RandomItem[] {
  let names = 0;
  const named = (each: RandomItem): RandomItem => ({
    ...each,
    name: `ITEM-${++names}`,
    children: each.children.map(named),
  });
  return fc
    .sample(items(2, false), { numRuns: count, seed, unbiased: true })
    .map((children) =>
      named({ name: "", occurs: undefined, field: undefined, redefinedBy: undefined, children }),
    );
}

/** In free format. */
export function copybookOf(
  { name, occurs, field, children, redefinedBy }: RandomItem,
  level = 1,
): string {
  return [
    `${level} ${name} ${field?.clauses ?? ""} ${occurs ? `OCCURS ${occurs}` : ""}`.trim() + ".",
    ...children.map((child) => copybookOf(child, level + 4)),
    ...(redefinedBy ? [`${level} ${name}-VIEW REDEFINES ${name} PIC X(${redefinedBy}).`] : []),
  ].join("\n");
}

/** What a group parses to, with every value as a string. */
export function valuesOf({ children }: RandomItem): Record<string, unknown> {
  const entries = children.map((child) => {
    const value = child.field?.value ?? valuesOf(child);
    return [child.name.replace("-", "_"), child.occurs ? Array(child.occurs).fill(value) : value];
  });
  return Object.fromEntries(entries);
}

/** A parsed record in the same form, without its filler. */
export function withoutFiller(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutFiller);
  if (typeof value !== "object") return String(value);
  const fields = Object.entries(value!).filter(([key]) => !key.startsWith("FILLER"));
  return Object.fromEntries(fields.map(([key, each]) => [key, withoutFiller(each)]));
}
