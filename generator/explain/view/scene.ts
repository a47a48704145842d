import type { BufferModel } from "../model.js";
import type { Row } from "./rows.js";

/** What the panes show, and what they may ask of the view. */
export interface Scene {
  /** Those that `showUpTo` leaves. */
  readonly shownRows: readonly Row[];
  readonly buffers: readonly BufferModel[];
  readonly selected: Row | undefined;
  /** The number of the buffer in view, and a byte of it. */
  readonly buffer: number;
  readonly caret: number;
  select(row: Row | undefined): void;
  /** Moves the caret, and selects `field` or else the owner of that byte. */
  selectByte(offset: number, field?: Row): void;
  /** The mouse is over a row, or over its bytes. */
  pointAt(row: Row | undefined): void;
  /** A row was clicked, or Enter was pressed on it. */
  open(row: Row): void;
}
