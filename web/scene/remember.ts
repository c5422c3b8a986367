/**
 * Calls `make` once for each first argument, so that the viewer sees the same arrays and keeps its
 * buffers. The other arguments must follow from the first.
 */
export function remember<Key extends object, Rest extends unknown[], Value>(
  make: (key: Key, ...rest: Rest) => Value,
) {
  const made = new WeakMap<Key, Value>();
  return (key: Key, ...rest: Rest): Value => {
    if (!made.has(key)) made.set(key, make(key, ...rest));
    return made.get(key) as Value;
  };
}
