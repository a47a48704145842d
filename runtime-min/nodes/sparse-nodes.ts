import { plainClass } from "./tree-nodes.js";

/*
 * For the nodes of a type with many optional children, which come in thousands of shapes. V8's
 * caches for named access cannot hold so many, and each miss is a call into its runtime. Access by
 * a computed key searches the shape instead, and is quick while the object has room within itself.
 */

export function getKey<T, Key extends keyof T>(node: T, key: Key): T[Key] {
  return node[key];
}

export function setKey<T, Key extends keyof T>(node: T, key: Key, value: T[Key]): void {
  node[key] = value;
}

/** V8 settles the size of a constructor's objects once it has made so many. */
const objectsToSettle = 8;

/** Makes empty plain objects with room for `keyCount` properties, or for 32. */
export function roomyLayout(keyCount: number): () => object {
  // V8 allows for each assignment that it sees in a constructor, and for eight more.
  function Plain(this: Record<"a" | `a${number}`, number>, isFirst: boolean): void {
    if (!isFirst) return;
    this.a = this.a = this.a = this.a = this.a = this.a = this.a = this.a = 0;
    this.a = this.a = this.a = this.a = this.a = this.a = this.a = this.a = 0;
    this.a = this.a = this.a = this.a = this.a = this.a = this.a = this.a = 0;
    for (let key = 1; key < Math.min(keyCount, 32); key++) this[`a${key}`] = 0;
  }
  const Roomy = plainClass(Plain);
  Array.from({ length: objectsToSettle }, (_, index) => new Roomy(index === 0));
  return () => new Roomy(false);
}
