/** Made by scripts/vite/inline-engine.js. */
declare module 'virtual:engine/*' {
  const build: import('./spawn.ts').InlineBuild;
  export default build;
}
