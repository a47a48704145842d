import { integerBounds, isIntegerPrimitive } from "../../core/simple-types.js";
import { roomyLayout } from "../../nodes/sparse-nodes.js";
import type { ElementInfo, GroupInfo, SimpleInfo } from "../description.js";
import { mostOccurrences } from "../match-children.js";
import { valueOfText } from "../read-nodes.js";
import { infosetKey } from "../terms.js";
import { contentReaders, type ContentReader } from "./content-readers.js";
import { perInfo, quickSteps, type QuickStep } from "./steps.js";

/** What a reader sees of a character beyond ASCII. */
export const beyondAscii = 0x80;

type ValueForm =
  "complex" | "string" | "number" | "bigint" | "decimal" | "double" | "hex" | "other";

function formOf(type: SimpleInfo | GroupInfo): ValueForm {
  if (type.kind !== "simple") return "complex";
  const { primitive } = type;
  if (isIntegerPrimitive(primitive)) {
    return typeof valueOfText(type, "0") === "bigint" ? "bigint" : "number";
  }
  if (primitive === "string" || primitive === "decimal" || primitive === "double") return primitive;
  return primitive === "hexBinary" ? "hex" : "other";
}

/** Up to four characters from `start` as one number, the first lowest. */
function wordOf(name: string, start: number): number {
  let word = 0;
  for (let at = Math.min(start + 4, name.length) - 1; at >= start; at--) {
    word = (word << 8) | Math.min(name.charCodeAt(at), beyondAscii);
  }
  return word;
}

/** The text from the end of one value to the start of the next, as it once was. */
export interface Gap {
  /** Its units in eights, as doubles. The last eight overlap those before them if need be. */
  readonly words: readonly number[];
  readonly length: number;
  readonly lines: number;
  /** Where the next name starts in it, or -1 if its parent ends instead. */
  readonly nameOffset: number;
}

export interface JsonGap extends Gap {
  readonly next: ReadStep;
}

/** It ends after the next start tag, which has no attributes, or after the "</" of an end tag. */
export interface XmlGap extends Gap {
  /** That of the end tag with which it starts. */
  readonly prefix: string;
  readonly tagOffset: number;
}

export class ReadStep {
  readonly kind = "element";
  readonly element: ElementInfo;
  readonly key: string;
  readonly namespace: string;
  readonly isArray: boolean;
  readonly mayBeEmpty: boolean;
  readonly most: number;
  readonly form: ValueForm;
  /** Whether a numeral is read as it is scanned. */
  readonly isNumeric: boolean;
  readonly keepsScale: boolean;
  readonly min: number = -Infinity;
  readonly max: number = Infinity;
  readonly nameLength: number = 0;
  readonly isAscii: boolean;
  /** The first four characters of the name, and which of them it has. */
  readonly head: number = 0;
  readonly headMask: number = 0;
  /** The rest in fours. The last four overlap those before them if need be. */
  readonly words: number[] = [];
  /** Of a complex element, once one has been met. */
  plan: ReadPlan | undefined;
  jsonGap: JsonGap | undefined;
  xmlGap: XmlGap | undefined;
  /** How many more gaps may differ before one replaces these. */
  gapPatience = 0;

  /** `mayBeEmpty` says that an empty JSON array of it changes nothing for its siblings. */
  constructor(element: ElementInfo, mayBeEmpty = false) {
    const { name, type } = element;
    this.element = element;
    this.key = infosetKey(element);
    this.namespace = element.namespace ?? "";
    this.isArray = element.array === true;
    this.mayBeEmpty = this.isArray && mayBeEmpty;
    this.most = mostOccurrences(element);
    this.form = formOf(type);
    this.isNumeric = ["number", "bigint", "decimal", "double"].includes(this.form);
    this.keepsScale = type.kind === "simple" && type.keepsScale === true;
    if (type.kind === "simple" && isIntegerPrimitive(type.primitive)) {
      const [min = -Infinity, max = Infinity] = integerBounds[type.primitive];
      [this.min, this.max] = [Number(min), Number(max)];
    }
    this.nameLength = name.length;
    this.isAscii = /^[ -~]*$/.test(name);
    this.head = wordOf(name, 0);
    this.headMask = name.length < 4 ? (1 << (name.length * 8)) - 1 : -1;
    for (let at = 4; at < name.length; at += 4) {
      this.words.push(wordOf(name, Math.min(at, name.length - 4)));
    }
  }
}

export interface ReadPlan {
  readonly steps: readonly QuickStep<ReadStep>[];
  readonly read: ContentReader | undefined;
  readonly make: () => object;
  /** V8 makes a dictionary of an object that gets many computed keys, unless one like it exists. */
  readonly sample: object;
}

export const readStepOf = /* @__PURE__ */ perInfo((element: ElementInfo) => new ReadStep(element));

export const readPlanOf = /* @__PURE__ */ perInfo((group: GroupInfo): ReadPlan => {
  const items = group.kind === "sequence" ? group.items : [group];
  const names = new Set(items.flatMap((item) => (item.kind === "element" ? [item.name] : [])));
  const steps = quickSteps(group, (element) => new ReadStep(element, names.size === items.length));
  const keys = steps.flatMap((step) =>
    step.kind === "element" ? [step.key] : [step.info.caseKey, ""],
  );
  const make = roomyLayout(keys.length);
  const sample = make();
  const property = { value: null, writable: true, enumerable: true, configurable: true };
  if (keys.length > 32) for (const key of keys) Object.defineProperty(sample, key, property);
  return { steps, read: contentReaders.get(group), make, sample };
});
