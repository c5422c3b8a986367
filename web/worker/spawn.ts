// How the hosted app starts its worker. The single file has spawn-inline.ts in place of this.
import { threadsAllowed, workerSpawner } from '../../library/browser/spawn.ts';

export const spawn = workerSpawner(
  () => new Worker(new URL('./main.ts', import.meta.url), { type: 'module' }),
  { folder: new URL('engine/', document.baseURI).href, threads: threadsAllowed() },
);
