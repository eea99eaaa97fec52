/** Refits resources/examples/ID.statistics.json from their records: `npx node scripts/fit-examples.ts`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { fitGenerator } from '../src/core/inflows/synthetic/fit.ts';
import { easternRiver } from './eastern-river.ts';
import { EXAMPLE_RECORDS } from './example-records.ts';
import { plainsRiver } from './plains-river.ts';

for (const [id, read] of Object.entries({ ...EXAMPLE_RECORDS, 'john-martin': plainsRiver, conowingo: easternRiver })) {
  const filepath = join(import.meta.dirname, `../resources/examples/${id}.statistics.json`);
  const options = { ...(await resolveConfig(filepath)), filepath };
  writeFileSync(filepath, await format(JSON.stringify(fitGenerator(read())), options));
  console.log(`Wrote ${filepath}`);
}
