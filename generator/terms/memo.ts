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

const isOpen = Symbol("being worked out");

/**
 * As `perObject`, where a value may depend on itself. It is then taken to be `first`, and all is
 * worked out again for as long as `revise` changes what is assumed.
 */
export function fixedPoint<Key extends object, Value>(
  compute: (key: Key) => Value,
  first: Value,
  revise: (assumed: Value, found: Value) => Value = (_assumed, found) => found,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value | typeof isOpen>();
  const assumed = new Map<Key, Value>();
  const provisional: Key[] = [];
  let depth = 0;

  /** Whether the assumptions held. If not, what rests on them is forgotten. */
  function settle(): boolean {
    let held = true;
    for (const [key, value] of assumed) {
      const next = known.has(key) ? revise(value, known.get(key) as Value) : value;
      held &&= Object.is(next, value);
      assumed.set(key, next);
    }
    if (held) assumed.clear();
    else for (const key of provisional) known.delete(key);
    provisional.length = 0;
    return held;
  }

  return (key) => {
    let value = known.get(key);
    if (value === isOpen) {
      if (!assumed.has(key)) assumed.set(key, first);
      return assumed.get(key)!;
    }
    if (value !== undefined || known.has(key)) return value as Value;
    do {
      known.set(key, isOpen);
      depth++;
      try {
        known.set(key, (value = compute(key)));
      } finally {
        depth--;
      }
      if (assumed.size > 0) provisional.push(key);
    } while (depth === 0 && assumed.size > 0 && !settle());
    return value;
  };
}

/** As `fixedPoint`, for a question that has an answer which is always safe. That is what is assumed. */
export function cautiously<Key extends object, Value>(
  compute: (key: Key) => Value,
  safe: Value,
): (key: Key) => Value {
  return fixedPoint(compute, safe, (assumed) => assumed);
}

/** As `fixedPoint`, for all the items that can be reached. */
export function gathered<Key extends object, Item>(
  compute: (key: Key) => Iterable<Item>,
): (key: Key) => ReadonlySet<Item> {
  return fixedPoint<Key, ReadonlySet<Item>>(
    (key) => new Set(compute(key)),
    new Set(),
    (assumed, found) => (found.size > assumed.size ? found : assumed),
  );
}
