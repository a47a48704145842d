import type { PageModel, SchemaPlace } from "../model.js";
import { add, onKeys, setText, startPane } from "./dom.js";
import { LineList } from "./line-list.js";
import type { ExplanationView, SchemaPane } from "./view.js";

const token = /(<\/?[\w:.-]+|\/?>)|([\w:.-]+(?==))|("[^"]*")|[\w:.-]+|\s+|[^]/g;

/** The schema of a page, which cannot be edited. */
export class SchemaListing implements SchemaPane {
  readonly #files: PageModel["files"];
  /** For each file, the lines that rows come from, in order. */
  readonly #usedLines = new Map<string, number[]>();
  readonly #note: HTMLElement;
  readonly #list: LineList;
  #chosen: SchemaPlace = { file: "", line: 0 };

  constructor(element: HTMLElement, { files, rows }: PageModel) {
    this.#files = files;
    for (const file of Object.keys(files)) {
      const lines = rows.flatMap(({ schema }) => (schema?.file === file ? [schema.line] : []));
      this.#usedLines.set(
        file,
        [...new Set(lines)].sort((a, b) => a - b),
      );
    }
    this.#note = add(startPane(element, "explain-schema", "Schema"), "span", "note");
    const label = "Schema. The arrow keys move, and Enter goes to a line's next occurrence";
    this.#list = new LineList(element, label, (...lines) => this.#drawLines(...lines));
    this.#list.element.role = "application";
  }

  connect(view: ExplanationView): void {
    const placeOf = (line: number) => ({ file: this.#chosen.file, line });
    this.#list.onMouse(
      (line) => view.pointAtLine(line === undefined ? undefined : placeOf(line)),
      (line) => view.selectLine(placeOf(line)),
    );
    const move = (step: number) => {
      const line = this.#used[this.#used.indexOf(this.#chosen.line) + step];
      if (line === undefined) return;
      this.#list.reveal(line - 1);
      view.selectLine(placeOf(line));
    };
    onKeys(this.#list.element, {
      ArrowUp: () => move(-1),
      ArrowDown: () => move(1),
      Enter: ({ shiftKey }) => view.selectLine(this.#chosen, shiftKey),
    });
  }

  get #used(): readonly number[] {
    return this.#usedLines.get(this.#chosen.file) ?? [];
  }

  mark(kind: "chosen" | "near", place: SchemaPlace | undefined, scrolls: boolean): void {
    if (kind === "near") {
      return this.#list.mark(
        kind,
        (line) => place?.file === this.#chosen.file && place.line === line,
      );
    }
    this.#chosen = place ?? { file: this.#chosen.file || "0", line: 0 };
    const { name, lines } = this.#files[this.#chosen.file]!;
    setText(this.#note, lines.length > 0 ? name : `${name}, which is built in`);
    this.#list.setCount(lines.length);
    if (place && scrolls) this.#list.reveal(place.line - 1);
    this.#list.draw();
  }

  #drawLines(holder: HTMLElement, first: number, end: number): void {
    const lines = this.#files[this.#chosen.file]?.lines.slice(first, end) ?? [];
    for (const [at, text] of lines.entries()) {
      const number = first + at + 1;
      const line = add(holder, "div", "line");
      line.dataset["at"] = `${number}`;
      line.classList.toggle("used", this.#used.includes(number));
      line.classList.toggle("chosen", number === this.#chosen.line);
      add(line, "span", "number", `${number}`);
      const code = add(line, "span");
      for (const [piece, tag, attribute, string] of text.replaceAll("\t", "  ").matchAll(token)) {
        add(code, "span", tag ? "tag" : attribute ? "attribute" : string ? "string" : "", piece);
      }
    }
  }
}
