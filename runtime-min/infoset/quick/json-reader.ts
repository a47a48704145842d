import { appended, listOf } from "../../nodes/tree-nodes.js";
import { jsonLiteralPattern } from "../json-parser.js";
import { beyondAscii, type JsonGap, type ReadStep } from "./read-plan.js";
import { QuickReader } from "./reader.js";
import { unusual } from "./steps.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const nullWord = 0x6c6c756e;

export class QuickJsonReader extends QuickReader {
  /** The next member, if the gap before it was as foreseen. `index` is then after that gap. */
  #foreseen: ReadStep | undefined;
  /** The member before the next, if the gap between them is to be remembered. */
  #learner: ReadStep | undefined;
  #gapAt = 0;
  #linesAtGap = 0;

  protected readonly lastUnit = CLOSE_OBJECT;

  protected hasName(step: ReadStep): boolean {
    if (step === this.#foreseen) return true;
    const { nameAt } = this;
    return this.hasRestOfName(step, nameAt) && this.units[nameAt + step.nameLength] === QUOTE;
  }

  protected document(root: ReadStep): unknown {
    this.pass(OPEN_OBJECT);
    this.#lookAtKey();
    if (!this.isNext(root)) throw unusual;
    const value = this.#value(root, this.#passKey(root));
    this.pass(CLOSE_OBJECT);
    return value;
  }

  protected laterItem(step: ReadStep): unknown {
    this.pass(COMMA);
    return this.#value(step, this.skipSpace());
  }

  protected member(step: ReadStep): unknown {
    const first = this.#passKey(step);
    let value = first === OPEN_ARRAY ? this.#items(step) : this.#value(step, first);
    if (step.isArray && first !== OPEN_ARRAY) value = listOf(value);
    if (!step.jsonGap || !this.#passToMember(step.jsonGap)) this.#lookPast(step);
    return value;
  }

  #passToMember(gap: JsonGap): boolean {
    const nameAt = this.index + gap.nameOffset;
    if (!this.passGap(gap)) return false;
    this.#foreseen = gap.next;
    this.head = this.view.getInt32((this.nameAt = nameAt), true);
    return true;
  }

  #lookPast(step: ReadStep): void {
    const { index, lines } = this;
    if (this.skipSpace() !== COMMA) {
      this.head = 0;
      return;
    }
    this.index++;
    this.#lookAtKey();
    if (--step.gapPatience >= 0) return;
    this.#learner = step;
    this.#gapAt = index;
    this.#linesAtGap = lines;
  }

  #learnGap(learner: ReadStep, next: ReadStep): void {
    const start = this.#gapAt;
    const words = this.wordsOfGap(learner, start, this.index);
    const [length, lines] = [this.index - start, this.lines - this.#linesAtGap];
    learner.jsonGap = words && { words, length, lines, nameOffset: this.nameAt - start, next };
  }

  #lookAtKey(): void {
    this.#foreseen = this.#learner = undefined;
    if (this.skipSpace() !== QUOTE) throw unusual;
    this.head = this.view.getInt32((this.nameAt = this.index + 1), true);
    if (this.head === 0) throw unusual;
  }

  /** Returns the first unit of the value. */
  #passKey(step: ReadStep): number {
    if (this.#foreseen) {
      const first = this.units[this.index]!;
      return first > 0x20 ? first : this.skipSpace();
    }
    this.index = this.nameAt + step.nameLength + 1;
    this.pass(COLON);
    const first = this.skipSpace();
    if (this.#learner) this.#learnGap(this.#learner, step);
    return first;
  }

  /** The one item, if the element is no array. */
  #items(step: ReadStep): unknown {
    this.index++;
    const first = this.skipSpace();
    let items = first === CLOSE_ARRAY && step.mayBeEmpty ? [] : listOf(this.#value(step, first));
    while (this.skipSpace() !== CLOSE_ARRAY) items = appended(items, this.laterItem(step));
    this.index++;
    if (items.length > (step.isArray ? step.most : 1)) throw unusual;
    return step.isArray ? items : items[0];
  }

  #value(step: ReadStep, first: number): unknown {
    if (step.form === "complex")
      return first === OPEN_OBJECT ? this.#object(step) : this.#null(step);
    if (first === QUOTE) return this.#string(step);
    return (step.isNumeric ? this.plainNumber(step) : undefined) ?? this.#literal(step);
  }

  #object(step: ReadStep): object {
    this.index++;
    if (this.skipSpace() === CLOSE_OBJECT) this.head = 0;
    else this.#lookAtKey();
    const content = this.content(step);
    this.pass(CLOSE_OBJECT);
    return content;
  }

  #null(step: ReadStep): null {
    if (this.view.getInt32(this.index, true) !== nullWord) throw unusual;
    this.index += 4;
    return this.nil(step);
  }

  #literal(step: ReadStep): unknown {
    const { units, index: start } = this;
    let end = start;
    for (let unit; (unit = units[end]!) > 0x20 && unit !== COMMA && (unit | 0x20) !== CLOSE_OBJECT;)
      end++;
    const text = this.textAt(start, end);
    jsonLiteralPattern.lastIndex = 0;
    if (!jsonLiteralPattern.test(text)) return this.#null(step);
    if (jsonLiteralPattern.lastIndex < text.length) throw unusual;
    this.index = end;
    return this.valueFrom(step, text);
  }

  #string(step: ReadStep): unknown {
    const { units } = this;
    const start = ++this.index;
    const bytes = step.form === "hex" ? this.plainBytes(QUOTE) : undefined;
    if (bytes) {
      this.index++;
      return bytes;
    }
    let end = start;
    let unit = units[end]!;
    while (unit !== QUOTE && unit !== BACKSLASH && unit >= 0x20 && unit < beyondAscii)
      unit = units[++end]!;
    if (unit !== QUOTE) return this.valueFrom(step, this.#escapedString(start, end));
    this.index = end + 1;
    return this.valueAt(step, start, end);
  }

  #escapedString(start: number, from: number): string {
    const { units } = this;
    let end = from;
    let hasEscapes = false;
    for (let unit; (unit = units[end]!) !== QUOTE; end++) {
      if (!(unit >= 0x20)) throw unusual;
      if (unit !== BACKSLASH) continue;
      hasEscapes = true;
      end++;
    }
    this.index = end + 1;
    if (!hasEscapes) return this.textAt(start, end);
    try {
      return JSON.parse(this.textAt(start - 1, end + 1)) as string;
    } catch {
      throw unusual;
    }
  }
}
