import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { suggestion } from "../../schema/suggestion.js";
import { refuse } from "../refusals.js";
import { isSameName, labelOf, type ValueRange } from "../syntax/items.js";
import { around, isNamed, liesIn, within, type Placed } from "./places.js";

/* The user's rules for which of the items that share storage to read. */

export interface Selector {
  readonly field: Placed;
  readonly values: readonly ValueRange[];
}

export interface ViewRule {
  readonly view: Placed;
  /** Undefined for the view that is read when no other is. */
  readonly selector: Selector | undefined;
}

/** `GROUP.FIELD` as COBOL orders it: FIELD OF GROUP. */
function qualified(path: string): string[] {
  return path.trim().split(".").reverse();
}

function pathOf(placed: Placed): string {
  return around(placed)
    .flatMap(({ item }) => item.name ?? [])
    .reverse()
    .join(".");
}

export class ViewRules {
  readonly #records: readonly Placed[];
  readonly #all: readonly Placed[];
  readonly #location: SourceLocation;
  readonly #rules = new Map<Placed, ViewRule>();
  readonly #unused = new Set<ViewRule>();

  constructor(records: readonly Placed[], texts: readonly string[], location: SourceLocation) {
    this.#records = records;
    this.#all = records.flatMap(within);
    this.#location = location;
    for (const text of texts) this.#add(text);
  }

  /** The rules for the items of one area, with the one that has no selector last. */
  take(views: readonly Placed[]): ViewRule[] {
    const rules = views.flatMap((view) => this.#rules.get(view) ?? []);
    for (const rule of rules) this.#unused.delete(rule);
    const [fallback, second] = rules.filter(({ selector }) => !selector);
    if (second) {
      const names = `${labelOf(fallback!.view.item)} and ${labelOf(second.view.item)}`;
      refuse(
        `${names} share their bytes, so say which values choose each`,
        second.view.item.location,
      );
    }
    return [...rules.filter(({ selector }) => selector), ...(fallback ? [fallback] : [])];
  }

  checkAllTaken(): void {
    for (const { view } of this.#unused) {
      const reason = "lies in a view that is not read, so choose that with --view too";
      refuse(`${labelOf(view.item)} ${reason}`, view.item.location);
    }
  }

  #refuse(text: string, reason: string): never {
    return refuse(`--view ${text}: ${reason}`, this.#location);
  }

  #only(found: readonly Placed[], path: string, text: string): Placed {
    if (found.length > 1)
      this.#refuse(text, `${path} is ambiguous; write one of ${found.map(pathOf).join(", ")}`);
    const names = this.#all.flatMap(({ item }) => [item, ...item.conditions]);
    const hint = () =>
      suggestion(
        path,
        names.flatMap(({ name }) => name ?? []),
      );
    return found[0] ?? this.#refuse(text, `the copybook has no ${path}${hint()}`);
  }

  /** An item stands for the nearest view around it, which may have no name of its own. */
  #findView(path: string, text: string): Placed {
    const found = this.#all.filter((each) => isNamed(each, qualified(path)));
    const isView = (each: Placed) =>
      each.parent
        ? each.parent.areas.some((views) => views.length > 1 && views.includes(each))
        : this.#records.length > 1 || each === found[0];
    const direct = found.filter(isView);
    const view = around(this.#only(direct.length > 0 ? direct : found, path, text)).find(isView);
    return view ?? this.#refuse(text, `${path} shares its bytes with no other item`);
  }

  /** Of namesakes, the one in the view counts, and then the one in the nearest group around it. */
  #nearest(found: readonly Placed[], view: Placed): readonly Placed[] {
    const isSibling = (each: Placed, group: Placed) =>
      group !== view &&
      around(each).some((outer) =>
        group.areas.some(
          (views) => outer !== view && views.includes(view) && views.includes(outer),
        ),
      );
    for (const group of around(view)) {
      const inside = found.filter(
        (each) => around(each).includes(group) && !isSibling(each, group),
      );
      if (inside.length > 0) return inside;
    }
    return found;
  }

  #selector(view: Placed, path: string, list: string | undefined, text: string): Selector {
    const [name, ...groups] = qualified(path);
    const conditionOf = ({ item }: Placed) =>
      item.conditions.find((each) => isSameName(each.name, name!));
    const found = this.#all.filter((each) =>
      list === undefined
        ? conditionOf(each) && liesIn(each, groups)
        : isNamed(each, qualified(path)),
    );
    if (list === undefined && !found[0] && this.#all.some((each) => isNamed(each, qualified(path))))
      this.#refuse(text, `${path} is no level-88 name, so give its values, as in ${path}=A,B`);
    const field = this.#only(this.#nearest(found, view), path, text);
    if (list === undefined) return { field, values: conditionOf(field)!.values };
    const literals = Array.from(list.matchAll(/(?:^|,)(?:([Xx]?'(?:[^']|'')*')(?=,|$)|([^,]*))/g));
    const values = literals.map(([, quoted, bare]) => ({
      from: quoted ?? `'${bare!.replaceAll("'", "''")}'`,
    }));
    return { field, values };
  }

  #add(text: string): void {
    const [, viewPath, path, list] =
      /^(:?[^=]+?)(?::([^=:]+)(?:=(.*))?)?$/s.exec(text) ??
      this.#refuse(text, "write VIEW:FIELD=VALUE, VIEW:CONDITION or VIEW");
    const view = this.#findView(viewPath!, text);
    let selector = path === undefined ? undefined : this.#selector(view, path, list, text);
    const earlier = this.#rules.get(view);
    if (earlier) {
      if (!selector || earlier.selector?.field !== selector.field)
        this.#refuse(text, `${labelOf(view.item)} already has another rule`);
      selector = { ...selector, values: [...earlier.selector.values, ...selector.values] };
      this.#unused.delete(earlier);
    }
    const rule = { view, selector };
    this.#rules.set(view, rule);
    this.#unused.add(rule);
  }
}
