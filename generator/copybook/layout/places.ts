import { refuse } from "../refusals.js";
import { isSameName, labelOf, type Item, type QualifiedName } from "../syntax/items.js";
import { storageOf, type Inherited, type Storage } from "./storage.js";

/* Where each item lies in its record, in bytes, when every table is full. */

export interface Placed {
  readonly item: Item;
  readonly parent: Placed | undefined;
  /** Of the first occurrence. */
  offset: number;
  /** Of one occurrence, with its slack bytes. */
  size: number;
  /** Undefined for a group. */
  readonly storage: Storage | undefined;
  /** Each holds an item and those that redefine it. Slack bytes lie between them. */
  readonly areas: Placed[][];
  /** What SYNCHRONIZED asks of its offset. */
  readonly boundary: number;
}

/** The size of all its occurrences. */
export function extentOf({ item, size }: Placed): number {
  return size * (item.occurs?.max ?? 1);
}

export function sizeOfArea(views: readonly Placed[]): number {
  return Math.max(...views.map(extentOf));
}

/** An item and all that are below it. */
export function within(placed: Placed): Placed[] {
  return [placed, ...placed.areas.flat().flatMap(within)];
}

/** An item and the groups around it, from the inside out. */
export function around(placed: Placed | undefined): Placed[] {
  return placed ? [placed, ...around(placed.parent)] : [];
}

/** Whether an item lies in groups of these names, from the inside out. */
export function liesIn(placed: Placed | undefined, groups: QualifiedName): boolean {
  const isIn = (left: QualifiedName, { item }: Placed) =>
    left.length > 0 && isSameName(item.name, left[0]!) ? left.slice(1) : left;
  return around(placed).reduce(isIn, groups).length === 0;
}

export function isNamed(placed: Placed, [name, ...groups]: QualifiedName): boolean {
  return isSameName(placed.item.name, name!) && liesIn(placed.parent, groups);
}

function checkOccurs(item: Item): void {
  const { occurs, location } = item;
  if (occurs && !occurs.dependingOn && occurs.max === Infinity)
    refuse(`${labelOf(item)} is UNBOUNDED, so it needs DEPENDING ON`, location);
}

function measure(item: Item, parent: Placed | undefined, outer: Inherited): Placed {
  checkOccurs(item);
  const inherited = { ...outer, usage: item.usage ?? outer.usage, sign: item.sign ?? outer.sign };
  const storage = item.children.length === 0 ? storageOf(item, inherited) : undefined;
  const isSynchronized = [item, ...around(parent).map((each) => each.item)].some(
    (each) => each.isSynchronized,
  );
  const placed = {
    item,
    parent,
    offset: 0,
    size: storage?.lengthInBytes ?? 0,
    storage,
    areas: [] as Placed[][],
    boundary: storage && isSynchronized ? storage.boundary : 1,
  };
  for (const child of item.children) {
    const { redefines, location } = child;
    const view = measure(child, placed, inherited);
    const last = placed.areas.at(-1);
    // An item that starts a copybook may redefine one in the program that copies it.
    if (redefines === undefined || (!last && item.source === "")) placed.areas.push([view]);
    else if (last?.some((each) => isSameName(labelOf(each.item), redefines))) last.push(view);
    else
      refuse(`${labelOf(child)} redefines ${redefines}, which is not the item before it`, location);
  }
  // Slack bytes follow the item before, so they lie outside a group that starts with a binary one.
  placed.boundary = placed.areas[0]?.[0]!.boundary ?? placed.boundary;
  return placed;
}

function roundUp(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary;
}

function place(placed: Placed, offset: number): void {
  placed.offset = offset;
  if (placed.storage) return;
  let end = offset;
  for (const views of placed.areas) {
    const start = roundUp(end, views[0]!.boundary);
    for (const view of views) place(view, start);
    end = start + sizeOfArea(views);
  }
  // Each occurrence must lie on the boundaries as the first does.
  const strictest = placed.item.occurs
    ? within(placed).reduce((most, each) => Math.max(most, each.boundary), 1)
    : 1;
  placed.size = roundUp(end - offset, strictest);
}

export function layOut(record: Item, hasDecimalComma: boolean): Placed {
  const placed = measure(record, undefined, { usage: undefined, sign: undefined, hasDecimalComma });
  place(placed, 0);
  return placed;
}
