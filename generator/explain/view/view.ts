import { bytesOnlyModel, type BufferModel, type SchemaPlace, type ViewModel } from "../model.js";
import { BytesPane } from "./bytes-pane.js";
import { DetailPane } from "./detail-pane.js";
import { firstByteOf, linkRows, nextOf, ownerOf, type Row } from "./rows.js";
import type { Scene } from "./scene.js";
import { StatusLine } from "./status-line.js";
import { TreePane } from "./tree-pane.js";

/** Whatever shows the schema. It calls `selectLine` and `pointAtLine` of the view in turn. */
export interface SchemaPane {
  mark(kind: "chosen" | "near", place: SchemaPlace | undefined, scrolls: boolean): void;
}

/** The view fills the elements, and needs view.css. All but `status` must be given a height. */
export interface ViewParts {
  readonly tree: HTMLElement;
  readonly bytes: HTMLElement;
  readonly detail: HTMLElement;
  readonly status?: HTMLElement;
  readonly schema?: SchemaPane;
}

/** `show` and `showUpTo` call none of these. */
export interface ViewListeners {
  onSelect?(row: Row): void;
  onCaret?(byte: number, buffer: number): void;
  /** A row of steps that were left out was clicked, or Enter was pressed on it. */
  onOmission?(row: Row): void;
}

/** An explanation in panes that highlight one another. */
export class ExplanationView implements Scene {
  rows: readonly Row[] = [];
  shownRows: readonly Row[] = [];
  buffers: readonly BufferModel[] = bytesOnlyModel(new Uint8Array()).buffers;
  selected: Row | undefined;
  buffer = 0;
  caret = 0;
  readonly #tree: TreePane;
  readonly #bytes: BytesPane;
  readonly #detail: DetailPane;
  readonly #status: StatusLine | undefined;
  readonly #schema: SchemaPane | undefined;
  readonly #listeners: ViewListeners;

  constructor({ tree, bytes, detail, status, schema }: ViewParts, listeners: ViewListeners = {}) {
    this.#tree = new TreePane(tree, this);
    this.#bytes = new BytesPane(bytes, this);
    this.#detail = new DetailPane(detail, this);
    this.#status = status && new StatusLine(status, this);
    this.#schema = schema;
    this.#listeners = listeners;
  }

  /** Keeps the scrolling, the folds, the search, the caret and, if its row is still there, the selection. */
  show(model: ViewModel): void {
    const key = this.selected?.key;
    this.rows = linkRows(model.rows);
    this.buffers = model.buffers;
    if (this.buffer >= this.buffers.length) this.buffer = 0;
    this.caret = Math.min(this.caret, this.buffers[this.buffer]!.length);
    this.selected = this.rows.find((row) => row.key === key);
    this.#status?.show(model, this.rows);
    this.showUpTo(undefined);
  }

  /** Hides the rows after `last`, or with undefined none. */
  showUpTo(last: Row | undefined): void {
    this.shownRows = last ? this.rows.slice(0, last.number + 1) : this.rows;
    if (last && this.selected && this.selected.number > last.number) this.selected = last;
    this.#tree.layOut();
    this.#draw(false);
  }

  /** Selects the error, or else the first validation error or warning, or else the first field. */
  selectFirst(): void {
    const { shownRows: rows } = this;
    const worst =
      rows.find(({ severity }) => severity === "cause") ??
      rows.find(({ severity, holds }) => severity && holds);
    this.select(worst ?? rows.find(({ step }) => step?.isSimple) ?? rows[0]);
  }

  select(row: Row | undefined): void {
    if (row) this.#choose(row, row.bits.buffer, firstByteOf(row), true);
  }

  selectByte(offset: number, field?: Row): void {
    this.#choose(field ?? ownerOf(this.shownRows, this.buffer, offset), this.buffer, offset, true);
  }

  /** Moves the caret in the data, and selects the owner of that byte. */
  setCaret(byte: number): void {
    this.buffer = 0;
    this.selectByte(Math.max(Math.min(byte, this.buffers[0]!.length), 0));
  }

  /** Selects the next row that comes from a line, or its first if the selection is from another. */
  selectLine(place: SchemaPlace, isBackward = false): void {
    const rows = this.#rowsOf(place);
    const row = rows.includes(this.selected!) ? nextOf(rows, this.selected, isBackward) : rows[0];
    if (row) this.#choose(row, row.bits.buffer, firstByteOf(row), false);
  }

  pointAt(row: Row | undefined): void {
    this.#markNear(row ? [row] : []);
  }

  pointAtLine(place: SchemaPlace | undefined): void {
    this.#markNear(place ? this.#rowsOf(place) : []);
  }

  open(row: Row): void {
    if (row.kind === "omission") this.#listeners.onOmission?.(row);
  }

  /** A failure on the line of its own step is no further occurrence. */
  #rowsOf({ file, line }: SchemaPlace): Row[] {
    const isThere = (row: Row | undefined) =>
      row?.schema?.file === file && row.schema.line === line;
    return this.shownRows.filter((row) => isThere(row) && (row.step || !isThere(row.parent)));
  }

  #markNear(rows: readonly Row[]): void {
    this.#tree.markNear(rows);
    this.#bytes.markNear(rows[0]);
    this.#schema?.mark("near", rows[0]?.schema, false);
  }

  #choose(row: Row | undefined, buffer: number, caret: number, scrollsSchema: boolean): void {
    Object.assign(this, { selected: row, buffer, caret });
    if (row) this.#tree.reveal(row);
    this.#bytes.revealCaret();
    this.#draw(scrollsSchema);
    if (row) this.#listeners.onSelect?.(row);
    this.#listeners.onCaret?.(caret, buffer);
  }

  #draw(scrollsSchema: boolean): void {
    this.#detail.draw();
    this.#tree.draw();
    this.#bytes.draw();
    this.#schema?.mark("chosen", this.selected?.schema, scrollsSchema);
  }
}
