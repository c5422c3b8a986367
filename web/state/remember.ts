/**
 * Keeps what `make` last gave for each first argument, until the others change. The viewer so sees
 * the same arrays, and keeps its buffers.
 */
export function remember<Key extends object, Rest extends unknown[], Value>(
  make: (key: Key, ...rest: Rest) => Value,
) {
  const made = new WeakMap<Key, { rest: Rest; value: Value }>();
  return (key: Key, ...rest: Rest): Value => {
    const last = made.get(key);
    if (last?.rest.every((argument, i) => argument === rest[i])) return last.value;
    const value = make(key, ...rest);
    made.set(key, { rest, value });
    return value;
  };
}
