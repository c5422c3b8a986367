import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll } from 'vitest';

/** A folder that is removed after the calling file's tests. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'alphasolid-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
