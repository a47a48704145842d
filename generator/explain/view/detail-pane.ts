import { binaryOfByte, formatBits, hexOfByte } from "../bits-text.js";
import type { BufferModel } from "../model.js";
import { add, addButton, counted, setText } from "./dom.js";
import { byteAt } from "./excerpt.js";
import { fieldsIn, firstByteOf, type Row } from "./rows.js";
import type { Scene } from "./scene.js";

/** Of a longer field, the bits of its first and last bytes are shown. */
const maxBinaryBytes = 64;
/** A longer value waits for a click, since it takes a while to lay out. */
const maxCharactersAtOnce = 20_000;

const failureLabels = {
  cause: "error",
  invalid: "invalid",
  warning: "warning",
  backtracked: "why",
};

function binaryOf(row: Row, buffer: BufferModel): string {
  const [first, end] = [firstByteOf(row), Math.ceil(row.bits.end / 8)];
  const run = (start: number, length: number) =>
    Array.from({ length }, (_, at) => {
      const byte = byteAt(buffer, start + at);
      return byte === undefined ? "…" : binaryOfByte(byte, start + at, row.bits);
    });
  if (end - first <= maxBinaryBytes) return run(first, end - first).join(" ");
  return [...run(first, maxBinaryBytes - 1), "…", ...run(end - 1, 1)].join(" ");
}

function placeOf({ bits }: Row): string {
  const { start, end, isLeastSignificantBitFirst } = bits;
  const length = end - start;
  const size = length % 8 ? counted(length, "bit") : counted(length / 8, "byte");
  const order = isLeastSignificantBitFirst ? ", least significant bit first" : "";
  return `at ${formatBits(start)}${length > 0 ? `, ${size}${order}` : ""}`;
}

/** All of the selected row, and the fields that share the byte at the caret. */
export class DetailPane {
  readonly #scene: Scene;
  readonly #selection: HTMLElement;
  readonly #byte: HTMLElement;

  constructor(element: HTMLElement, scene: Scene) {
    this.#scene = scene;
    element.classList.add("explain-detail");
    this.#selection = add(element, "div", "selection");
    this.#byte = add(element, "div", "fields");
    Object.assign(this.#selection, { tabIndex: 0, role: "region", ariaLabel: "Selection" });
    Object.assign(this.#byte, { role: "group", ariaLabel: "Fields in the byte" });
  }

  draw(): void {
    this.#selection.replaceChildren();
    if (this.#scene.selected) this.#drawRow(this.#scene.selected);
    this.#drawByte();
  }

  #addLine(label: string, className: string, text = ""): HTMLElement {
    const line = add(this.#selection, "div", "entry");
    add(line, "span", "note", label);
    return add(line, "span", className, text);
  }

  #drawRow(row: Row): void {
    const { shownRows, buffers } = this.#scene;
    const heading = add(this.#selection, "div");
    add(heading, "span", "path", row.path || "/");
    const place = row.step?.isCalculated ? [] : [placeOf(row)];
    add(heading, "span", "note", [...place, ...(row.remarks ?? [])].join(", "));
    if (row.kind === "omission") this.#addLine("", "", row.name);
    const field = row.kind === "failure" ? row.parent : row;
    const failures = row.step ? shownRows.filter(({ parent }) => parent === row) : [row];
    for (const { severity, name } of failures) {
      if (severity) this.#addLine(failureLabels[severity], `reason ${severity}`, name);
    }
    if (field?.value !== undefined) this.#drawValue(field);
    if (field?.step?.isSimple && field.bits.end > field.bits.start) {
      this.#addLine("bits", "bits", binaryOf(field, buffers[field.bits.buffer]!));
    }
  }

  #drawValue({ value, wholeValue, charactersLeftOut }: Row): void {
    const text = wholeValue || value!;
    const isHeldBack = text.length > maxCharactersAtOnce;
    const node = this.#addLine(
      "value",
      "value",
      isHeldBack ? text.slice(0, maxCharactersAtOnce) : text,
    );
    if (charactersLeftOut) {
      add(
        node,
        "span",
        "note",
        ` … and ${counted(charactersLeftOut, "character")} that this page has no room for`,
      );
    }
    if (!isHeldBack) return;
    addButton(node, `Show all ${counted(text.length, "character")}`, () => {
      setText(node, text);
      this.#selection.focus();
    });
  }

  #drawByte(): void {
    const { shownRows, buffers, buffer, caret, selected } = this.#scene;
    const hadFocus = this.#byte.contains(document.activeElement);
    this.#byte.replaceChildren();
    const byte = byteAt(buffers[buffer]!, caret);
    if (byte === undefined) return;
    const heading = add(this.#byte, "div", "field");
    add(heading, "span", "bits", binaryOfByte(byte, 0, { start: 0, end: 8 }));
    add(heading, "span", "note", `byte ${caret}, 0x${hexOfByte(byte)}`);
    const fields = fieldsIn(shownRows, buffer, caret);
    const hasNamesakes = new Set(fields.map(({ name }) => name)).size < fields.length;
    this.#byte.classList.toggle("shared", fields.length > 1);
    for (const row of fields) {
      const button = addButton(this.#byte, "", () => this.#scene.selectByte(caret, row));
      button.className = row === selected ? "field chosen" : "field";
      add(button, "span", "bits", binaryOfByte(byte, caret, row.bits));
      add(
        button,
        "span",
        "name",
        hasNamesakes ? row.path.split("/").slice(-2).join("/") : row.name,
      );
      add(button, "span", "value", row.value);
      if (hadFocus && row === selected) button.focus();
    }
  }
}
