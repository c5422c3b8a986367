// `import { reconstruct } from 'alphasolid'`, under Node.
import { fileURLToPath } from 'node:url';

import { InputError } from '../../shared/engine/failure.ts';
import type { Reconstruct } from '../api.ts';
import { loadedFile } from '../input.ts';
import { reconstructOn } from '../reconstruct.ts';
import { fileAt } from './disk.ts';
import { spawner } from './spawn.ts';

export * from '../api.ts';

export const reconstruct: Reconstruct = reconstructOn({
  spawner,
  takeFile(file) {
    // Node 20 cannot send a File to another thread.
    if (file instanceof File) return loadedFile(file);
    if (typeof file === 'string') return fileAt(file);
    if (file.protocol === 'file:') return fileAt(fileURLToPath(file));
    throw new InputError(`${file.href} is not on the disk. Fetch it, and give { name, bytes }.`);
  },
});
