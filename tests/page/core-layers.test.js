import { expect, test } from 'vitest';

import { mayInclude } from '../../scripts/lib/core-layers.js';

test.each([
  ['reduce', 'solid/solid.h', true],
  ['tour', 'solid/cells/alpha_family.h', true],
  ['implicit', 'solid/cells/alpha_family.h', false],
  ['solid', 'reduce/tagged_mesh.h', false],
  ['apatch', 'subdivision/loop.h', false],
  ['unlisted', 'geometry/vec.h', false],
])('whether %s may include %s is %s', (user, path, allowed) => {
  expect(mayInclude(user, path)).toBe(allowed);
});
