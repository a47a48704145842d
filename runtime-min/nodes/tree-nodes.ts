/*
 * A tree's objects and arrays are not made by literals. Once most objects from a literal have
 * survived a collection, V8 makes all later ones in its old generation. There a dead node keeps its
 * young strings alive, so that every tree is copied twice, however soon it is dropped.
 */

/** A constructor of plain objects. */
export function plainClass<T, Given extends unknown[]>(
  fill: (this: T, ...given: Given) => void,
): new (...given: Given) => T {
  fill.prototype = Object.prototype;
  return fill as unknown as new (...given: Given) => T;
}

export function listOf<T>(...items: T[]): T[] {
  return items;
}

/** The items and one more. A short list is replaced, since pushing makes room for sixteen. */
export function appended<T>(items: T[], item: T): T[] {
  if (items.length === 0) return listOf(item);
  if (items.length === 1) return listOf(items[0]!, item);
  if (items.length === 2) return listOf(items[0]!, items[1]!, item);
  items.push(item);
  return items;
}
