import { hexOfByte } from "../bits-text.js";
import type { BufferModel } from "../model.js";
import { add, counted, onKeys, setText, startPane } from "./dom.js";
import { indexOf, lastIndexOf, offsetAt } from "./excerpt.js";
import { LineList } from "./line-list.js";
import { covers, fieldsIn, nextOf, ownerOf, type Row } from "./rows.js";
import type { Scene } from "./scene.js";

/** In pixels, for sixteen bytes a line. */
const fullWidth = 570;

/** One buffer in hex and as text, with a caret. */
export class BytesPane {
  readonly #scene: Scene;
  readonly #note: HTMLElement;
  readonly #list: LineList;
  #bytesPerLine = 16;
  /** The rows that have bits in the drawn lines. */
  #inView: Row[] = [];

  constructor(element: HTMLElement, scene: Scene) {
    this.#scene = scene;
    this.#note = add(startPane(element, "explain-bytes", "Bytes"), "span", "note");
    const label = "Bytes. The arrow keys move, and Enter goes to the next field in a byte";
    this.#list = new LineList(element, label, (...lines) => this.#drawLines(...lines));
    this.#list.element.role = "application";
    this.#list.onMouse(
      (at) => scene.pointAt(at === undefined ? undefined : ownerOf(this.#inView, scene.buffer, at)),
      (at) => (at === scene.caret ? this.#goToNextField() : scene.selectByte(at)),
    );
    const moveLines = (lines: number) => this.#move(lines * this.#bytesPerLine);
    onKeys(this.#list.element, {
      ArrowLeft: () => this.#move(-1),
      ArrowRight: () => this.#move(1),
      ArrowUp: () => moveLines(-1),
      ArrowDown: () => moveLines(1),
      PageUp: () => moveLines(-this.#list.linesPerPage),
      PageDown: () => moveLines(this.#list.linesPerPage),
      Home: () => this.#move(-Infinity),
      End: () => this.#move(Infinity),
      Enter: () => this.#goToNextField(),
    });
    new ResizeObserver(() => {
      const bytesPerLine = element.clientWidth < fullWidth ? 8 : 16;
      if (element.clientWidth === 0 || bytesPerLine === this.#bytesPerLine) return;
      this.#bytesPerLine = bytesPerLine;
      this.revealCaret();
      this.draw();
    }).observe(element);
  }

  get #buffer(): BufferModel {
    return this.#scene.buffers[this.#scene.buffer]!;
  }

  #layOut(): void {
    const { name, length, blocks } = this.#buffer;
    setText(this.#note, `${name}, ${counted(length, "byte")}${blocks ? ", in excerpts" : ""}`);
    this.#list.setCount(Math.floor(lastIndexOf(this.#buffer) / this.#bytesPerLine) + 1);
  }

  revealCaret(): void {
    this.#layOut();
    this.#list.reveal(Math.floor(indexOf(this.#buffer, this.#scene.caret) / this.#bytesPerLine));
  }

  draw(): void {
    this.#layOut();
    this.#list.draw();
  }

  markNear(row: Row | undefined): void {
    this.#list.mark("near", (at) => covers(row, this.#scene.buffer, at));
  }

  #move(bytes: number): void {
    const buffer = this.#buffer;
    const index = indexOf(buffer, this.#scene.caret) + bytes;
    this.#scene.selectByte(offsetAt(buffer, Math.max(Math.min(index, lastIndexOf(buffer)), 0)));
  }

  #goToNextField(): void {
    const { shownRows, buffer, caret, selected } = this.#scene;
    this.#scene.selectByte(caret, nextOf(fieldsIn(shownRows, buffer, caret), selected));
  }

  #classesAt(offset: number): string {
    const { buffer, caret, selected } = this.#scene;
    const around = this.#inView.filter((row) => covers(row, buffer, offset));
    const fields = fieldsIn(around, buffer, offset);
    const faults = around.filter((row) => row.severity && !isVague(row, offset));
    return [
      fields.length > 0 && (fields[0]!.isShaded ? "field shaded" : "field"),
      fields.length > 1 && "shared",
      covers(selected, buffer, offset) && "chosen",
      offset === caret && "caret",
      ...faults.map(({ severity }) => severity),
    ]
      .filter(Boolean)
      .join(" ");
  }

  #drawLines(holder: HTMLElement, first: number, end: number): void {
    const [buffer, width] = [this.#buffer, this.#bytesPerLine];
    const [from, to] = [offsetAt(buffer, first * width), offsetAt(buffer, end * width - 1) + 1];
    this.#inView = this.#scene.shownRows.filter(
      ({ bits }) =>
        bits.buffer === this.#scene.buffer && bits.end >= from * 8 && bits.start < to * 8,
    );
    for (let index = first * width; index < end * width; index += width) {
      const offset = offsetAt(buffer, index);
      const follows = offset === (index === 0 ? 0 : offsetAt(buffer, index - 1) + 1);
      const line = add(holder, "div", follows ? "line" : "line gap");
      add(line, "span", "number", `${offset}`);
      const [digits, characters] = [add(line, "span"), add(line, "span", "characters")];
      digits.style.width = `${width * 3}ch`;
      for (let at = offset; at < offset + width && at <= buffer.length; at++) {
        const byte = buffer.bytes[index + at - offset];
        const classes = this.#classesAt(at);
        const cell = add(
          digits,
          "span",
          `byte ${classes}`,
          byte === undefined ? " " : hexOfByte(byte),
        );
        cell.dataset["at"] = `${at}`;
        if (byte === undefined) continue;
        const character = byte > 31 && byte < 127 ? String.fromCharCode(byte) : "·";
        add(characters, "span", `character ${classes}`, character).dataset["at"] = `${at}`;
      }
    }
  }
}

/** A failure of a complex element colours only its first byte. */
function isVague(row: Row, offset: number): boolean {
  return !row.parent?.step?.isSimple && offset * 8 > row.bits.start;
}
