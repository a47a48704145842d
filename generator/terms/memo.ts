/** Works a value out when it is first asked for. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: readonly [Value] | undefined;
  return () => (known ??= [compute()])[0];
}

/** Works a value out once for each object. */
export function perObject<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value!;
  };
}

/** Gives each object a number of its own, to stand for it in a key. */
export function numbering(): (object: object) => number {
  let count = 0;
  return perObject(() => count++);
}
