// `npm run build` builds the product; `npm run build -- engine cli` builds only those parts.
import { fail } from './lib/shell.js';
import { buildProduct, TARGETS } from './lib/targets.js';

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in TARGETS));
if (unknown)
  fail(`There is no target "${unknown}". Choose from: ${Object.keys(TARGETS).join(', ')}.`);

if (asked.length === 0) buildProduct();
for (const [name, build] of Object.entries(TARGETS)) if (asked.includes(name)) build();
