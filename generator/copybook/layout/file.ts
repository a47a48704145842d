import type { Diagnostics, SourceLocation } from "../../diagnostics/diagnostics.js";
import { refuse } from "../refusals.js";
import type { Settings } from "../settings.js";
import { isSameName, labelOf, type Copybook } from "../syntax/items.js";
import type { RecordShape } from "./parts.js";
import { extentOf, layOut, type Placed } from "./places.js";
import { noteFirstView, RecordShaper } from "./shape.js";
import { ViewRules } from "./views.js";

/** A header or trailer is a number of bytes, or a record that is framed like the others. */
export interface FileShape {
  readonly header: RecordShape | number | undefined;
  readonly record: RecordShape;
  readonly trailer: RecordShape | number | undefined;
}

/** The level-01 items that share storage with one: by an FD, or by REDEFINES. */
function sharing(record: Placed, records: readonly Placed[], { files }: Copybook): Placed[] {
  const file = files.find((items) => items.includes(record.item));
  const baseOf = ({ item }: Placed) => item.redefines ?? item.name ?? "";
  return records.filter(
    (each) => file?.includes(each.item) || isSameName(baseOf(each), baseOf(record)),
  );
}

/** Decides which level-01 items are read, and how long a fixed record is. */
export function shapeFile(
  copybook: Copybook,
  settings: Settings,
  start: SourceLocation,
  diagnostics: Diagnostics,
): FileShape {
  const hasDecimalComma = settings.decimalPoint === "comma";
  const records = copybook.records.map((item) => layOut(item, hasDecimalComma));
  const [header, trailer] = (["header", "trailer"] as const).map((side) => {
    const given = settings[side];
    if (typeof given !== "string") return given || undefined;
    const found = records.find(({ item }) => isSameName(item.name, given));
    return found ?? refuse(`--${side} ${given}: the copybook has no such level-01 item`, start);
  });
  const others = records.filter((each) => each !== header && each !== trailer);
  if (!others[0]) refuse("the copybook describes no record but the header and trailer", start);
  const rules = new ViewRules(records, settings.views, start);
  const chosen = rules.take(others);
  if (!chosen[0]) {
    noteFirstView(others, diagnostics);
    chosen.push({ view: others[0], selector: undefined });
  }
  const longest = [header, trailer, ...chosen.map(({ view }) => view)]
    .flatMap((each) => (typeof each === "object" ? sharing(each, records, copybook) : []))
    .reduce((one, other) => (extentOf(other) > extentOf(one) ? other : one));
  const size = settings.recordLength ?? extentOf(longest);
  const { location } = longest.item;
  if (settings.framing === "fixed" && extentOf(longest) === Infinity)
    refuse(`${labelOf(longest.item)} has an UNBOUNDED table, so it cannot be fixed`, location);
  if (size < extentOf(longest))
    refuse(
      `--record-length ${size} is less than the record's ${extentOf(longest)} bytes`,
      location,
    );
  const shaper = () => new RecordShaper(settings, rules, diagnostics);
  const shapeOfEnd = (end: Placed | number | undefined) =>
    typeof end === "object" ? shaper().shape([{ view: end, selector: undefined }], size) : end;
  const file = {
    header: shapeOfEnd(header),
    record: shaper().shape(chosen, size),
    trailer: shapeOfEnd(trailer),
  };
  rules.checkAllTaken();
  return file;
}
