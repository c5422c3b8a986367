// `import { reconstruct } from 'alphasolid'`, in a browser.
import { InputError } from '../../shared/engine/failure.ts';
import type { Reconstruct } from '../api.ts';
import { reconstructOn } from '../reconstruct.ts';
import { inlineSpawner, threadsAllowed } from './spawn.ts';

export * from '../api.ts';

export const reconstruct: Reconstruct = reconstructOn({
  // Only the build that this page can run is loaded, and only when it is first needed.
  async spawner(asked) {
    const threads = threadsAllowed(asked);
    const build = threads ? import('virtual:engine/threaded') : import('virtual:engine/solo');
    return inlineSpawner((await build).default, threads);
  },
  takeFile(file) {
    if (file instanceof File) return file;
    throw new InputError(`A browser cannot read the path ${String(file)}. Give it a File.`);
  },
});
