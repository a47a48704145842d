import type { RowModel, Severity } from "../model.js";

/** A row with its place in the tree. */
export interface Row extends RowModel {
  /** Its index among all rows. */
  readonly number: number;
  readonly parent: Row | undefined;
  /** That of its element, or of the element that it is in. */
  readonly path: string;
  /** The same for the row that stands for it in another explanation. */
  readonly key: string;
  readonly hasChildren: boolean;
  /** The parser gave it up, and it does not lead to the error. */
  isUnused: boolean;
  /** The worst that it is or holds, apart from failures that the parser went on from. */
  holds: Severity | undefined;
  /** Neighbouring fields differ in this. */
  readonly isShaded: boolean;
}

const gravity: readonly (Severity | undefined)[] = [undefined, "warning", "invalid", "cause"];

export function linkRows(models: readonly RowModel[]): Row[] {
  const ancestors: Row[] = [];
  const namesakes = new Map<string, number>();
  let fields = 0;
  const rows = models.map((model, number): Row => {
    const { depth, step, name, bits } = model;
    const parent = ancestors[depth - 1];
    const stem = `${parent?.key ?? ""}/${step ? name : model.kind}`;
    const count = namesakes.get(stem) ?? 0;
    namesakes.set(stem, count + 1);
    if (step?.isSimple && bits.end > bits.start) fields++;
    return (ancestors[depth] = {
      ...model,
      ...{ number, parent, key: count ? `${stem}#${count}` : stem },
      path: (parent?.path ?? "") + (step?.kind === "element" ? `/${name}` : ""),
      hasChildren: (models[number + 1]?.depth ?? 0) > depth,
      ...{ isUnused: false, holds: undefined, isShaded: fields % 2 === 0 },
    });
  });
  for (const row of rows) {
    const weight = gravity.indexOf(row.severity);
    for (let each: Row | undefined = row; each; each = each.parent) {
      if (gravity.indexOf(each.holds) >= weight) break;
      each.holds = row.severity;
    }
  }
  for (const row of rows) {
    const isGivenUp = row.parent?.isUnused || (row.step && row.step.outcome !== "parsed");
    row.isUnused = row.holds !== "cause" && !!isGivenUp;
  }
  return rows;
}

export function firstByteOf({ bits }: Row): number {
  return Math.floor(bits.start / 8);
}

/** A failure that has no bits stands at a byte all the same. */
export function covers(row: Row | undefined, buffer: number, offset: number): boolean {
  if (row?.bits.buffer !== buffer) return false;
  const { start, end } = row.bits;
  if (end === start) return row.kind === "failure" && firstByteOf(row) === offset;
  return start < offset * 8 + 8 && end > offset * 8;
}

/** The simple elements with bits in a byte. Those that were given up count only if there are no others. */
export function fieldsIn(rows: readonly Row[], buffer: number, offset: number): Row[] {
  const all = rows.filter((row) => row.step?.isSimple && covers(row, buffer, offset));
  const used = all.filter((row) => !row.isUnused);
  return used.length > 0 ? used : all;
}

/** What a click on a byte selects: its first field, or else the innermost row around it. */
export function ownerOf(rows: readonly Row[], buffer: number, offset: number): Row | undefined {
  const around = rows.filter((row) => covers(row, buffer, offset));
  const used = around.filter((row) => !row.isUnused && row.severity !== "backtracked");
  const candidates = used.length > 0 ? used : around;
  return candidates.find((row) => row.step?.isSimple) ?? candidates.at(-1);
}

/** The one of `candidates` that comes after `row`, or before it, going round at the end. */
export function nextOf(
  candidates: readonly Row[],
  row: Row | undefined,
  isBackward = false,
): Row | undefined {
  const from = row?.number ?? -1;
  return isBackward
    ? (candidates.findLast(({ number }) => number < from) ?? candidates.at(-1))
    : (candidates.find(({ number }) => number > from) ?? candidates[0]);
}
