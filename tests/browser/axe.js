import axe from 'axe-core';
import { expect } from 'vitest';

/** Axe finds nothing, and the page is no wider than its window. */
export async function expectAccessible({ page }, view) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => window.axe.run());
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    view,
  ).toEqual([]);
  expect(passes.length, view).toBeGreaterThan(10);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view).toBe(
    true,
  );
}
