/* What the options `only` and `with` can ask of a generated module. docs/building.md gives the rules. */

/** Functions that are generated together or not at all. */
export const functionsOfPart = {
  parse: ["parse", "safeParse"],
  unparse: ["unparse", "safeUnparse", "unparseInto"],
  cursor: ["cursor"],
  columns: ["columns"],
  csv: ["csvConverter"],
  parseStreams: ["stream", "streamBatches", "parseTransform"],
  convert: ["convert", "converter"],
  split: ["split", "partOf"],
  writer: ["writer"],
  unparseStreams: ["unparseStream", "unparseTransform"],
  validate: ["validate"],
  toXml: ["toXml"],
  fromXml: ["fromXml"],
  toJson: ["toJson"],
  fromJson: ["fromJson"],
  exi: ["toExi", "fromExi"],
} as const;

/** "allTypes" exports the types of inputs and records even where no function names them. */
export type Part =
  keyof typeof functionsOfPart | "description" | "allTypes" | "trace" | "processors";

export type HasPart = (part: Part) => boolean;

/** What the schema's dfdlx:parseUnparsePolicy must allow for a part to be generated. */
export function directionOf(part: Part): "parse" | "unparse" | undefined {
  const readers = [
    "parse",
    "cursor",
    "columns",
    "csv",
    "convert",
    "parseStreams",
    "split",
    "trace",
  ];
  if (readers.includes(part)) return "parse";
  return ["unparse", "writer", "unparseStreams"].includes(part) ? "unparse" : undefined;
}

/** The parts that each name stands for. Those of "streams" depend on the other names. */
const features = {
  parse: ["parse"],
  unparse: ["unparse"],
  cursor: ["cursor"],
  columns: ["columns"],
  csv: ["csv"],
  writer: ["writer"],
  streams: [],
  validate: ["validate"],
  xml: ["toXml", "fromXml"],
  json: ["toJson", "fromJson"],
  toXml: ["toXml"],
  fromXml: ["fromXml"],
  toJson: ["toJson"],
  fromJson: ["fromJson"],
  description: ["description"],
  convert: ["convert"],
  split: ["split"],
  exi: ["exi"],
} as const satisfies Record<string, readonly Part[]>;

export type Feature = keyof typeof features;
export const featureNames = Object.keys(features) as readonly Feature[];

const spellings = new Map<string, Feature>([
  ...featureNames.map((name) => [name.toLowerCase(), name] as const),
  ["stream", "streams"],
  ["validation", "validate"],
  ["converter", "convert"],
]);

/** A list that has only these names gives more than they say. Those from "table" on are the compiler's own. */
const broadParts = {
  parse: ["parse"],
  unparse: ["unparse", "writer", "unparseStreams"],
  cursor: ["cursor", "parseStreams"],
  description: ["description"],
  table: ["columns"],
  csvTable: ["csv"],
  text: ["convert"],
  scanner: ["split"],
  trace: ["trace"],
  processors: ["processors"],
} as const satisfies Record<string, readonly Part[]>;
const besideBroadParts: readonly Part[] = [
  "validate",
  ...features.xml,
  ...features.json,
  "allTypes",
];

export type BroadPart = keyof typeof broadParts;

/** Names with commas between them, or a list of names. */
export type Selection = string | readonly (Feature | BroadPart)[];

export const usualSelection: Selection = ["parse", "unparse", "cursor"];

function namesOf(selection: string | readonly string[]): readonly string[] {
  return typeof selection === "string"
    ? selection.split(",").map((name) => name.trim())
    : selection;
}

/** The first name that is no feature's. */
export function unknownFeature(selection: string | readonly string[]): string | undefined {
  return namesOf(selection).find((name) => !spellings.has(name.toLowerCase()));
}

/** `extra` is what the option `with` adds. */
export function partsOf(selection: Selection, extra: Selection = []): ReadonlySet<Part> {
  if (extra.length > 0) return new Set([...partsOf(selection), ...partsOf(namesOf(extra).join())]);
  const isBroad = (name: string): name is BroadPart => Object.hasOwn(broadParts, name);
  if (typeof selection !== "string" && selection.every(isBroad)) {
    return new Set([...selection.flatMap((name) => broadParts[name]), ...besideBroadParts]);
  }
  const named = namesOf(selection).flatMap((name) => spellings.get(name.toLowerCase()) ?? []);
  const parts = new Set<Part>(named.flatMap((name) => features[name]));
  if (named.includes("streams")) {
    const reads = parts.has("parse") || parts.has("cursor");
    const writes = parts.has("unparse") || parts.has("writer");
    if (reads || !writes) parts.add("parseStreams");
    if (writes || !reads) parts.add("unparseStreams").add("writer");
  }
  return parts;
}
