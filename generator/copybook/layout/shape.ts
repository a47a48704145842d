import type { Diagnostics, SourceLocation } from "../../diagnostics/diagnostics.js";
import { refuse, unsupported } from "../refusals.js";
import { hasLengthPrefix, type Settings } from "../settings.js";
import { labelOf } from "../syntax/items.js";
import type { Branch, ElementPart, Gap, Part, RecordShape, Scope } from "./parts.js";
import { around, extentOf, isNamed, sizeOfArea, within, type Placed } from "./places.js";
import type { ViewRule, ViewRules } from "./views.js";

/* Decides the parts of a record from its layout, the framing and the rules for views. */

interface Context extends Scope {
  /** Where parts are added. */
  readonly parts: Part[];
  /** The names that the enclosing element's children have taken. */
  readonly names: Set<string>;
  /** Nothing follows, and the record need not be as long as it can be. */
  readonly isOpenEnded: boolean;
  /** A table here keeps its full room, since it shares that with other items. */
  readonly isRigid: boolean;
}

/** A large copybook has hundreds of views, and the first few notes show how to choose any. */
const maxNotes = 5;

function claimName(names: Set<string>, cobolName: string | undefined): string {
  const plain = cobolName?.replaceAll(":", "").replace(/[^\p{L}\d]/gu, "_");
  const stem = plain?.replace(/^\d/, "_$&") ?? "FILLER";
  let name = plain ? stem : `${stem}_1`;
  for (let count = 2; names.has(name); count++) name = `${stem}_${count}`;
  names.add(name);
  return name;
}

function isVariable({ item }: Placed): boolean {
  return item.occurs?.dependingOn !== undefined;
}

function isBlank(placed: Placed): boolean {
  return within(placed).every(
    (each) => each.item.name === undefined && !each.item.conditions[0] && !isVariable(each),
  );
}

/** Whether all that encloses `part` and may repeat or be absent also encloses `scope`. */
function isCertainFrom({ scope: own }: ElementPart, scope: Scope): boolean {
  return (
    own.path.every((each) => !each.placed.item.occurs || scope.path.includes(each)) &&
    own.branches.every((each) => scope.branches.includes(each))
  );
}

/** Line sequential files leave out the spaces at the end of a line. Returns whether all may go. */
function markCut(parts: readonly Part[]): boolean {
  return parts.toReversed().every((part) => {
    if (part.kind === "choice")
      return part.branches.map((each) => markCut(each.parts)).every(Boolean);
    if (part.kind === "gap") return (part.mayBeCut = true);
    const { storage } = part.placed;
    if (!storage) return markCut(part.parts);
    if (!("script" in storage) || storage.script !== "display" || storage.kind === "zoned")
      return false;
    if (storage.kind === "text" || /(?:[-B]|CR)$/.test(storage.symbols)) part.mayBeCut = true;
    return storage.kind === "text";
  });
}

export class RecordShaper {
  readonly #settings: Settings;
  readonly #rules: ViewRules;
  readonly #diagnostics: Diagnostics;
  readonly #elements = new Map<Placed, ElementPart>();
  /** Some record may have more bytes than its parts take. */
  #mayHaveRest = false;
  #notes = 0;

  constructor(settings: Settings, rules: ViewRules, diagnostics: Diagnostics) {
    this.#settings = settings;
    this.#rules = rules;
    this.#diagnostics = diagnostics;
  }

  /** `chosen` are for level-01 items, and `size` is that of a fixed record. */
  shape(chosen: readonly ViewRule[], size: number): RecordShape {
    const { framing, occurs } = this.#settings;
    const { view: first, selector } = chosen[0]!;
    const { location } = first.item;
    const slides = occurs === "used" && chosen.some(({ view }) => within(view).some(isVariable));
    const isBoxed = framing === "fixed" && slides;
    const isOpenEnded = framing !== "fixed" || isBoxed;
    const parts: Part[] = [];
    const context = {
      path: [],
      branches: [],
      parts,
      names: new Set<string>(),
      isOpenEnded,
      isRigid: false,
    };
    const isAlone = chosen.length === 1 && !selector;
    const isMerged = isAlone && !first.storage && !first.item.occurs;
    if (isMerged) this.#addChildren(first, context);
    else if (isAlone) this.#addItem(first, context);
    else this.#addChoice(chosen, size, context);
    if (isAlone) this.#addTail(first, size, context);
    // A length prefix would pass over what a record has beyond the copybook, without a word.
    if ((this.#mayHaveRest || isBoxed || hasLengthPrefix(this.#settings)) && framing !== "none")
      this.#addGap(context, "rest", "whatever else the record holds", location);
    if (framing === "lines" && this.#settings.charset.widthInBits === 8) markCut(parts);
    const notes = isMerged ? [first.item.source, ...first.item.notes].filter(Boolean) : [];
    return { parts, notes, location, size, isBoxed };
  }

  #addGap(
    { parts, names }: Context,
    length: Gap["length"],
    description: string,
    location: SourceLocation,
    notes: readonly string[] = [],
  ): void {
    if (length === 0) return;
    const name = claimName(names, undefined);
    parts.push({ kind: "gap", name, length, description, location, notes });
  }

  /** The bytes of an area that a view leaves. */
  #addTail(view: Placed, size: number, context: Context): void {
    if (!(size > extentOf(view))) return;
    const description = `the bytes that ${labelOf(view.item)} does not cover`;
    if (context.isOpenEnded) this.#mayHaveRest = true;
    else this.#addGap(context, size - extentOf(view), description, view.item.location);
  }

  #addChildren(group: Placed, context: Context): void {
    let end = group.offset;
    const addSlack = (until: number, { item }: Placed) =>
      until > end && this.#addGap(context, until - end, "slack bytes", item.location);
    for (const views of group.areas) {
      addSlack(views[0]!.offset, views[0]!);
      const isOpenEnded = context.isOpenEnded && views === group.areas.at(-1);
      this.#addArea(views, { ...context, isOpenEnded });
      end = views[0]!.offset + sizeOfArea(views);
    }
    addSlack(group.offset + group.size, group);
  }

  #addArea(views: readonly Placed[], outer: Context): void {
    const [first] = views as [Placed];
    if (views.length === 1) return this.#addItem(first, outer);
    const context = { ...outer, isRigid: outer.isRigid || !outer.isOpenEnded };
    const rules = this.#rules.take(views);
    if (rules[0]?.selector) return this.#addChoice(rules, sizeOfArea(views), context);
    const view = rules[0]?.view ?? first;
    if (!rules[0] && this.#notes++ < maxNotes) noteFirstView(views, this.#diagnostics);
    for (const { item } of views)
      if (item !== view.item) view.item.notes.push(`Not read: ${item.source}`);
    this.#addItem(view, context);
    this.#addTail(view, sizeOfArea(views), context);
  }

  #addChoice(rules: readonly ViewRule[], size: number, context: Context): void {
    const keys = rules.map(({ selector }) => selector && this.#elements.get(selector.field));
    const branches = rules.map(({ view, selector }, at) => {
      const key = keys[at] && isCertainFrom(keys[at], context) ? keys[at] : undefined;
      const branch: Branch = { view, selector, key, parts: [] };
      const inner = { ...context, parts: branch.parts, branches: [...context.branches, branch] };
      const isGroup = !view.storage && !view.item.occurs;
      this.#addElement(view, inner, isGroup ? size : undefined);
      if (!isGroup) this.#addTail(view, size, inner);
      return branch;
    });
    context.parts.push({ kind: "choice", scope: context, branches });
  }

  #addItem(placed: Placed, context: Context): void {
    const { item, storage, offset } = placed;
    if (isBlank(placed)) {
      const notes = within(placed).flatMap((each) => each.item.notes);
      const description = `${item.source} (offset ${offset})`;
      this.#addGap(context, extentOf(placed), description, item.location, notes);
    } else if (item.name === undefined && !storage && !item.occurs) {
      this.#addChildren(placed, context);
    } else this.#addElement(placed, context);
  }

  /** `size` is that of the area, if the element is to fill it. */
  #addElement(placed: Placed, context: Context, size?: number): void {
    const { item } = placed;
    const name = claimName(context.names, item.name);
    const element: ElementPart = { kind: "element", name, placed, scope: context, parts: [] };
    if (isVariable(placed)) element.count = this.#findCount(element);
    context.parts.push(element);
    this.#elements.set(placed, element);
    const inner = {
      ...context,
      path: [...context.path, element],
      parts: element.parts,
      names: new Set<string>(),
      isOpenEnded: context.isOpenEnded && !item.occurs,
    };
    if (!placed.storage) this.#addChildren(placed, inner);
    if (size !== undefined) this.#addTail(placed, size, inner);
    if (element.count) this.#addUnusedRoom(element, context);
  }

  #addUnusedRoom(table: ElementPart, context: Context): void {
    const { item, offset } = table.placed;
    if (this.#settings.occurs === "used" && !context.isRigid) {
      this.#mayHaveRest = true;
      return;
    }
    if (item.occurs!.max === Infinity)
      refuse(`${labelOf(item)} is UNBOUNDED, so it cannot take its full room`, item.location);
    this.#addGap(context, table, `the room that ${labelOf(item)} does not use`, item.location);
    const record = around(table.placed).at(-1)!;
    if (
      !this.#settings.isOccursStated &&
      !context.isRigid &&
      offset + extentOf(table.placed) < record.size
    ) {
      const message = `${labelOf(item)} is taken to keep its full room; if the items after it move up, as they do in a program's storage, give --occurs used`;
      this.#diagnostics.warn("copybookOccurs", message, item.location);
    }
  }

  /** Undefined for a count outside the record, if the user says to read the whole table. */
  #findCount(table: ElementPart): ElementPart | undefined {
    const { item } = table.placed;
    const name = item.occurs!.dependingOn!;
    const subject = `${labelOf(item)} depends on ${name.join(" OF ")}`;
    const groups = around(table.placed);
    const named = within(groups.at(-1)!).filter((each) => isNamed(each, name));
    const { occurs, isOccursStated } = this.#settings;
    if (!named[0] && isOccursStated && occurs === "full" && item.occurs!.max < Infinity)
      return undefined;
    if (!named[0])
      refuse(
        `${subject}, which is not in its record; --occurs full reads every entry`,
        item.location,
      );
    if (named.every(({ offset }) => offset >= table.placed.offset))
      unsupported(
        `DEPENDING ON a count that comes after its table, as ${name[0]} does`,
        item.location,
      );
    // Of namesakes, the last one before the table is the nearest.
    const read = named.flatMap((each) => this.#elements.get(each) ?? []);
    const count =
      read.findLast((each) => isCertainFrom(each, table.scope)) ??
      refuse(
        `${subject}, which is in another table, or in a view that is not always read`,
        item.location,
      );
    const { storage, item: countItem } = count.placed;
    if (!storage || !("picture" in storage) || storage.picture.scale !== 0 || countItem.occurs)
      refuse(`${subject}, which is no whole number`, item.location);
    if (isCertainFrom(table, count.scope)) count.counts ??= table;
    return count;
  }
}

/** Tells how to choose among items that share storage. */
export function noteFirstView(views: readonly Placed[], diagnostics: Diagnostics): void {
  const nameOf = (view: Placed) => within(view).find(({ item }) => item.name)?.item.name;
  const other = views.slice(1).find(nameOf);
  if (!other) return;
  const [first, name] = [labelOf(views[0]!.item), nameOf(other)!];
  const message = `${first} is read, and not ${name}; to choose, give --view ${name} or --view ${name}:FIELD=VALUE`;
  diagnostics.warn("copybookView", message, other.item.location);
}
