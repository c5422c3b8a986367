const PAGE_BYTES = 1 << 16;
/** As the engine was linked: see cmake/engine.cmake. */
const INITIAL_BYTES = 32 << 20;
/** Shared memory is reserved whole at the start, and a phone refuses the larger sizes. */
const GIGABYTES = [4, 2, 1, 0.5];

/** The largest memory that the browser will share between threads, if it will share any. */
export function sharedMemory(): WebAssembly.Memory | undefined {
  for (const gigabytes of GIGABYTES) {
    try {
      const maximum = (gigabytes * 2 ** 30) / PAGE_BYTES;
      return new WebAssembly.Memory({ initial: INITIAL_BYTES / PAGE_BYTES, maximum, shared: true });
    } catch {
      continue;
    }
  }
  return undefined;
}
