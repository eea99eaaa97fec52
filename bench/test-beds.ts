import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeCase } from '../src/core/studies/operation/requests.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { table } from './table.ts';
import { createFile } from '../src/main/store/file.ts';
import { withoutReferenceData } from '../tests/support/reference-data.ts';
import { saguenayOnBaskatong } from '../tests/support/saguenay.ts';

const FIVE_YEARS = { from: '2011-12-01', to: '2016-11-30', members: 20 };
const SWEEP = { methods: ['median-scenario' as const], biases: [0.93, 1, 1.07], minimumGeneration: [true, false] };
const HEADINGS = ['Case', 'Cost (million/year)', 'Of it penalties', 'GWh/year with storage', 'Spill (hm³/year)'];

/** Each method over five years of Baskatong's record, and a sweep of the bias for one. */
export async function benchTestBeds() {
  if (withoutReferenceData()) return;
  const home = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  const backend = createBackend({ home, projects: home });
  try {
    const path = join(home, 'Saguenay.headrace');
    createFile(path, saguenayOnBaskatong());
    await backend.call('project.open', { path });
    for (const plan of [FIVE_YEARS, { ...FIVE_YEARS, ...SWEEP }]) {
      const { cases } = await backend.call('dispatch.testBed', plan);
      const rows = cases.map(({ summary, ...testCase }) => {
        const { cost, penalties, energyWithStorage, spill, efficiency, powerGap, violations } = summary!;
        const gaps = [powerGap && 100 * powerGap.mean, powerGap && 100 * powerGap.worst];
        const broken = violations.map(({ name, days }) => `${name}: ${days}`).join('; ');
        const figures = [cost / 1e6, penalties / 1e6, energyWithStorage, spill, efficiency, ...gaps];
        return [describeCase(testCase), ...figures, broken];
      });
      console.log(table([...HEADINGS, 'MW per m³/s', 'Power gap (%)', 'At worst', 'Days in breach'], rows), '\n');
    }
  } finally {
    await backend.close();
    rmSync(home, { recursive: true, force: true });
  }
}
