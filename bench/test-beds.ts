import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeCase } from '../src/core/studies/operation/requests.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { table } from './table.ts';
import { createFile } from '../src/main/store/file.ts';
import { withoutReferenceData } from '../tests/support/reference-data.ts';
import { saguenayOnBaskatong } from '../tests/support/saguenay.ts';
import { realGerd } from '../tests/core/studies/forecast-value/cases.ts';
import type { Input } from '../src/main/api/api.ts';

const FIVE_YEARS = { from: '2011-12-01', to: '2016-11-30', members: 20 };
const SWEEP = { methods: ['median-scenario' as const], biases: [0.93, 1, 1.07], minimumGeneration: [true, false] };
const HEADINGS = ['Case', 'Cost (million/year)', 'Of it penalties', 'GWh/year with storage', 'Spill (hm³/year)'];

async function runTestBeds(contents: Parameters<typeof createFile>[1], plans: readonly Input<'dispatch.testBed'>[]) {
  const home = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  const backend = createBackend({ home, projects: home });
  try {
    const path = join(home, 'Bench.headrace');
    createFile(path, contents);
    await backend.call('project.open', { path });
    for (const plan of plans) {
      const { cases } = await backend.call('dispatch.testBed', plan);
      const rows = cases.map(({ summary, ...testCase }) => {
        const { cost, penalties, energyWithStorage, spill, efficiency, powerGap, violations, reliability } = summary!;
        const gaps = [powerGap && 100 * powerGap.mean, powerGap && 100 * powerGap.worst];
        const chanceError = reliability.find(({ kind }) => kind === 'spill')?.error;
        const broken = violations.map(({ name, days }) => `${name}: ${days}`).join('; ');
        const figures = [
          cost / 1e6,
          penalties / 1e6,
          energyWithStorage,
          spill,
          efficiency,
          ...gaps,
          chanceError && 100 * chanceError,
        ];
        return [describeCase(testCase), ...figures, broken];
      });
      console.log(
        table(
          [...HEADINGS, 'MW per m³/s', 'Power gap (%)', 'At worst', 'Chance of spill off by', 'Days in breach'],
          rows,
        ),
        '\n',
      );
    }
  } finally {
    await backend.close();
    rmSync(home, { recursive: true, force: true });
  }
}

/** The paper's methods over five years of Baskatong's record, and a sweep of the bias for one. */
export async function benchTestBeds() {
  if (!withoutReferenceData()) await runTestBeds(saguenayOnBaskatong(), [FIVE_YEARS, { ...FIVE_YEARS, ...SWEEP }]);
}

/** The method of water values on the same years, and on the Blue Nile. */
export async function benchWaterValues() {
  if (withoutReferenceData()) return;
  const methods = ['water-values' as const];
  const decade = { from: '1988-01-01', to: '1997-12-31', methods, horizon: 12 };
  await runTestBeds(realGerd(), [decade]);
  await runTestBeds(saguenayOnBaskatong(), [{ ...FIVE_YEARS, methods }]);
}
