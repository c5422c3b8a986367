/** A page gets shared memory, and so threads, only if it is served with these. */
export const ISOLATION_HEADERS: [name: string, value: string][] = [
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Embedder-Policy', 'require-corp'],
];
