import type { ElementInfo } from "../../../runtime-min/infoset/description.js";
import type { InfosetNode, Namespaces, Shortcut } from "../../../runtime-min/infoset/document.js";
import { QuickJsonReader } from "../../../runtime-min/infoset/quick/json-reader.js";
import { ReadStep } from "../../../runtime-min/infoset/quick/read-plan.js";
import { QuickXmlReader } from "../../../runtime-min/infoset/quick/xml-reader.js";

export interface RecordTaker {
  readonly element: ElementInfo;
  /** Whether a record that follows these nodes is one more of the run. */
  continues(siblings: readonly InfosetNode[] | undefined): boolean;
  add(record: unknown): void;
}

/** Gives the records of one run to a quick reader, while the general parser has the rest. */
export class RecordShortcut implements Shortcut {
  readonly name: string;
  readonly reached: QuickJsonReader | QuickXmlReader;
  readonly #taker: RecordTaker;
  readonly #step: ReadStep;
  #source: string | undefined;

  constructor(taker: RecordTaker, isJson: boolean) {
    this.name = taker.element.name;
    this.reached = isJson ? new QuickJsonReader() : new QuickXmlReader();
    this.#taker = taker;
    this.#step = new ReadStep(taker.element);
  }

  isOpen(siblings: readonly InfosetNode[] | undefined): boolean {
    return this.#taker.continues(siblings);
  }

  take(source: string, index: number, depthLeft: number, namespaces?: Namespaces): boolean {
    const reader = this.reached;
    // The records have one parent, so the prefixes around them never change.
    if (this.#source === undefined && reader instanceof QuickXmlReader) reader.declare(namespaces!);
    if (source !== this.#source) reader.load(source);
    this.#source = source;
    const record = reader.readItem(this.#step, index, depthLeft);
    if (record !== undefined) this.#taker.add(record);
    return record !== undefined;
  }
}
