/** A seeded stream of numbers in [0, 1): the Lehmer generator of Park and Miller. */
export function randomStream(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
