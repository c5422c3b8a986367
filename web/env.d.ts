/** Made by scripts/vite/single-file.js. */
declare module 'virtual:inline-engine' {
  export const engineScript: string;
  /** In base 64. */
  export const engineWasm: string;
  export const workerScript: string;
}
