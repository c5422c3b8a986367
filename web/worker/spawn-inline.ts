// How the single file starts its worker.
import build from 'virtual:engine/solo';

import { inlineSpawner } from '../../library/browser/spawn.ts';

export const spawn = inlineSpawner(build);
