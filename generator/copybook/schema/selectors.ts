import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { pathTo, type Branch, type ChoicePart } from "../layout/parts.js";
import { around, within, type Placed } from "../layout/places.js";
import type { Selector } from "../layout/views.js";
import { refuse, unsupported } from "../refusals.js";
import type { Settings } from "../settings.js";
import { labelOf } from "../syntax/items.js";
import { bytesOfValue, isWholeNumber, valuesOf } from "./selector-values.js";
import { standalone, tag, type Tag } from "./tags.js";

/* How a choice picks its view: by a key where it can, and otherwise by discriminators. */

export interface Dispatch {
  readonly key: string;
  readonly branchKeys: readonly string[];
}

function withEntities(text: string): string {
  return text
    .replaceAll("%", "%%")
    .replace(/[^!-~]|^\{/gu, (character) =>
      character === " " ? "%SP;" : `%#x${character.codePointAt(0)!.toString(16).toUpperCase()};`,
    );
}

function isComparable({ storage }: Placed): boolean {
  return storage?.kind === "text" || isWholeNumber(storage);
}

/** Undefined unless one field that is already read decides every branch. */
export function dispatchOf(
  { branches, scope }: ChoicePart,
  settings: Settings,
): Dispatch | undefined {
  const { key } = branches[0]!;
  if (!key || !isComparable(key.placed) || branches.some((each) => each.key !== key))
    return undefined;
  const values = branches.map(({ selector }) => valuesOf(selector!, settings));
  if (values.flat().includes("")) return undefined;
  const path = pathTo(key, scope.path);
  return {
    key: isWholeNumber(key.placed.storage) ? `{ xs:string(${path}) }` : `{ ${path} }`,
    branchKeys: values.map((each) => each.map(withEntities).join(" ")),
  };
}

export function checkDistinct({ branches }: ChoicePart, settings: Settings): void {
  const taken = new Map<string, Placed>();
  for (const { selector, view } of branches) {
    for (const value of selector ? valuesOf(selector, settings) : []) {
      const key = `${selector!.field.offset} ${value}`;
      const other = taken.get(key);
      if (other) {
        const views = `${labelOf(other.item)} and ${labelOf(view.item)}`;
        refuse(`the value "${value}" chooses both ${views}`, view.item.location);
      }
      taken.set(key, view);
    }
  }
}

function expressionLiteral(text: string): string {
  const quoted = (plain: string) => `'${plain.replaceAll("'", "''")}'`;
  return /\p{Cc}/u.test(text)
    ? `dfdl:decodeDFDLEntities(${quoted(withEntities(text))})`
    : quoted(text);
}

function patternOf(bytes: Uint8Array, raw: Charset): string {
  return raw.decode(bytes, 0, bytes.length * 8).replace(/[^A-Za-z\d]/g, (character) => {
    const code = character.charCodeAt(0).toString(16).toUpperCase();
    return code.length > 2 ? `\\u${code.padStart(4, "0")}` : `\\x${code.padStart(2, "0")}`;
  });
}

/** Looks at the bytes of a field that is not yet read. */
function lookAhead(selector: Selector, view: Placed, settings: Settings): Tag {
  const { field } = selector;
  const subject = `${labelOf(field.item)} cannot choose ${labelOf(view.item)}`;
  const distance = field.offset - view.offset;
  if (distance < 0) {
    const reason =
      "it comes earlier, but is a group, or in a table, or in a view that is not always read";
    refuse(`${subject}: ${reason}`, view.item.location);
  }
  if (around(field).some((each) => each.item.occurs && !around(view.parent).includes(each)))
    refuse(`${subject}: it is in a table`, view.item.location);
  const isMovedBy = ({ item, offset }: Placed) =>
    item.occurs?.dependingOn && offset >= view.offset && offset < field.offset;
  if (settings.occurs === "used" && within(around(field).at(-1)!).some(isMovedBy))
    unsupported("a --view whose field comes after a table with DEPENDING ON", view.item.location);
  const choices = valuesOf(selector, settings)
    .flatMap((value) => bytesOfValue(value, field, settings))
    .map((bytes) => patternOf(bytes, settings.raw));
  const skip = distance > 0 ? `(?s).{${distance}}` : "";
  const testPattern = `${skip}(?:${[...new Set(choices)].join("|")})`;
  const message = failureOf(selector, settings);
  const encoding = settings.raw === settings.charset ? undefined : settings.raw.name;
  return standalone(tag("dfdl:discriminator", { testKind: "pattern", testPattern, message }), {
    encoding,
  });
}

function failureOf(selector: Selector, settings: Settings): string {
  const values = valuesOf(selector, settings).map((each) => withEntities(each) || "blank");
  const shown = values.length > 5 ? [...values.slice(0, 4), "others"] : values;
  return `${labelOf(selector.field.item)} is not ${shown.join(" or ")}`;
}

/** What comes first in a branch. `context` are the elements around that place. */
export function discriminatorOf(
  { selector, key, view }: Branch,
  context: ChoicePart["scope"]["path"],
  settings: Settings,
): Tag[] {
  if (!selector) return [];
  if (!key || !isComparable(key.placed)) return [lookAhead(selector, view, settings)];
  const literal = isWholeNumber(key.placed.storage) ? String : expressionLiteral;
  const tests = valuesOf(selector, settings).map(
    (value) => `${pathTo(key, context)} eq ${literal(value)}`,
  );
  const message = failureOf(selector, settings);
  return [standalone(tag("dfdl:discriminator", { test: `{ ${tests.join(" or ")} }`, message }))];
}
