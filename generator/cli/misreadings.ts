import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { ElementInfo } from "../../runtime-min/infoset/description.js";
import { primitivesIn } from "./convert/record-layout.js";
import type { DataWindow } from "./data-window.js";
import type { ConversionFlags } from "./flags.js";

/* Data is read strictly as its schema says. These name the usual ways in which a file differs. */

export const sampleBytes = 0x10000;
const nearBytes = 64;
const sampleValues = 10_000;

function* textsOf(value: unknown): Generator<string> {
  if (typeof value === "string") yield value;
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  for (const key in value) {
    if (!key.startsWith("$")) yield* textsOf((value as Record<string, unknown>)[key]);
  }
}

const textPrimitives = ["string", "anyURI", "decimal", "date", "time", "dateTime"] as const;

/** Adds the values that are held as text, and returns whether there is room for more. */
function addTexts(texts: string[], value: unknown): boolean {
  for (const text of textsOf(value)) {
    if (texts.push(text.slice(0, sampleBytes)) === sampleValues) return false;
  }
  return true;
}

const replacedCause = "values hold U+FFFD, so the data may have another encoding than the schema's";
/** UTF-16 of Latin letters, when each byte is taken for a character. */
const wideText = /(?:[ -~]\0){4}/;
/** A mark as UTF-8, ISO-8859-1 and US-ASCII read it. */
const markAsText = /^(?:\ufeff|\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

/** What the first values of a parse that succeeded say of a file that is not as its schema says. */
export function findMisreadings(infoset: unknown): string[] {
  const texts: string[] = [];
  addTexts(texts, infoset);
  const some = (pattern: RegExp) => texts.some((text) => pattern.test(text));
  const causes = [
    markAsText.test(texts[0] ?? "") &&
      "the data starts with a byte-order mark, which is now in its first value",
    some(wideText) && "values look like UTF-16, which is not the schema's encoding",
    some(/\ufffd/) && replacedCause,
    some(/[\xc2\xc3][\x80-\xbf]/) && "values look like UTF-8, which is not the schema's encoding",
    some(/\r$/) &&
      "values end in CR, so the data may have CRLF line endings where the schema has LF",
  ];
  return causes.filter((cause) => cause !== false);
}

/** Looks at a sample of the first values of a reading, and at all its output. Warns of each cause once. */
export class Misreadings {
  wantsSample: boolean;
  readonly #warn: (cause: string) => void;
  /** Undefined once it has been checked. */
  #sample: string[] | undefined = [];
  #hasReplaced = false;

  /** `record` describes what the sample will be taken from. */
  constructor(warn: (cause: string) => void, record?: ElementInfo) {
    const primitives = record && primitivesIn(record);
    this.wantsSample = textPrimitives.some((each) => primitives?.has(each) ?? true);
    this.#warn = warn;
  }

  /** For a reading whose values another one looks at. */
  static unheeded(): Misreadings {
    return new Misreadings(() => {}).withoutSample();
  }

  withoutSample(): this {
    this.wantsSample = false;
    this.#sample = undefined;
    return this;
  }

  /** Takes a record, and says whether it wants the next one too. */
  readonly addSample = (record: unknown): boolean =>
    (this.wantsSample &&= addTexts(this.#sample!, record));

  /** Ends the sample. `around` gives all that is known of the infoset, with the sample in its place. */
  checkSample(around: (sample: readonly string[]) => unknown): void {
    if (!this.#sample) return;
    const causes = findMisreadings(around(this.#sample));
    this.withoutSample();
    for (const cause of causes)
      if (cause !== replacedCause || !this.#hasReplaced) this.#warn(cause);
    this.#hasReplaced ||= causes.includes(replacedCause);
  }

  /** A byte that was replaced is lost, so that is looked for to the end. */
  checkOutput(bytes: Buffer): void {
    if (this.#hasReplaced || !bytes.includes("\ufffd")) return;
    this.#hasReplaced = true;
    this.#warn(replacedCause);
  }
}

/** A likely cause of a failure, if the data is plainly text. */
export function guessCause(
  data: DataWindow,
  { message, byteOffset = 0 }: DfdlError,
): string | undefined {
  const bytes = Buffer.from(data.subarray(0, Math.min(data.length, sampleBytes)));
  const text = bytes.toString("latin1");
  if (/^(?:\xff\xfe|\xfe\xff)?\0?(?:[\t\n\r -\xff]\0){8}/.test(text))
    return "the data looks like UTF-16";
  if (/[^\t\n\r -\xff]/.test(text)) return undefined;
  const endings = new Set(text.match(/\r\n?|\n/g));
  const ending = endings.has("\r\n") ? "CRLF" : endings.has("\r") ? "CR" : endings.size > 0 && "LF";
  const isAboutLines = /%(CR|LF);|found "[^"]*\\[rn]|starting "\\[rn]/.test(message);
  if (ending && isAboutLines) return `the data's lines end in ${ending}`;
  const start = Math.min(Math.max(byteOffset - nearBytes, 0), data.length);
  const near = Buffer.from(data.subarray(start, Math.min(byteOffset + nearBytes, data.length)));
  // The excerpt may start or end inside a character.
  const isWhole = start === 0 && near.length === data.length;
  const inner = isWhole ? near.toString() : near.toString().replace(/^\ufffd{1,3}|\ufffd$/g, "");
  if (inner.includes("\ufffd"))
    return "the data here is not UTF-8; is it in the schema's encoding?";
  if (!/\ufffd|[\xc2\xc3][\x80-\xbf]/.test(message)) return undefined;
  return "the data here looks like UTF-8; is that the schema's encoding?";
}

/** The end of a message about an infoset that cannot be read: the flags that its look asks for. */
export function guessInfosetFlags(
  infoset: Uint8Array,
  { infosetType, records }: ConversionFlags,
): string {
  const sample = Buffer.from(infoset.subarray(0, sampleBytes)).toString().trim();
  const isXml = sample.startsWith("<");
  const isLines = /^\{.*\}\r?\n\{/.test(sample);
  let flags;
  if (isXml && infosetType !== "xml") flags = "-I xml";
  else if (infosetType === "exi" || infosetType === "exisa")
    flags = sample.startsWith("{") ? "-I json" : undefined;
  else if (infoset[0] === 0x80 || sample.startsWith("$EXI")) flags = "-I exi or -I exisa";
  else if (/^\{"\$(?:header|document)"/.test(sample) && records === undefined)
    flags = "-I jsonl --records PATH";
  else if (isLines) flags = "-I jsonl";
  else if (
    infosetType === "xml" ? sample.startsWith("{") : infosetType === "jsonl" && sample === "{"
  )
    flags = "-I json";
  else if (/[>}]\s*\0[<{][^\0]/.test(sample)) flags = "--stream";
  return flags ? `; the input looks as if it needs ${flags}` : "";
}
