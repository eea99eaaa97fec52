import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { flatLake, idealPlant, river, seriesOf, smallModel } from '../../../support/dispatch.ts';

function project() {
  const rules = [{ kind: 'release', id: 'steady', name: 'Steady', reservoir: 'Lake', limit: 'exactly', flow: 12 }];
  const elements = [river('Lake'), flatLake('Lake', 1000, 500), idealPlant('Plant', 40, { reservoir: 'Lake' })];
  const series = [seriesOf('River', 'flow', [range(1461).fill(10)], '2016-01-01')];
  return projectFile({ model: smallModel(elements, { horizon: 8 }, { rules }), series });
}
const MORNING = ['--date', '2020-01-01', '--end-value', 'flat', '--workers', '1'];

describe('a morning from the command line', { timeout: 120_000 }, () => {
  it('orders one’s own releases beside the other two answers, writes the page and saves the entry', async () => {
    const [path, page] = [project(), join(temporaryFolder(), 'order.html')];
    const own = ['--own', 'lake=1000 cfs;;500 cfs', '--reason', 'Canoe race', '--by', 'Desk'];
    const found = await cliJson('dispatch', path, ...MORNING, ...own, '--order', page, '--save');
    expect(found.plans.rules.releases.Lake).toBe(12);
    expect(found.plans.optimiser.releases.Lake).toBeCloseTo(found.releases.Lake, 6);
    expect(found.order.dams[0].settings.map(({ release }: any) => release)).toEqual(
      [28.317, 12, 14.158].map((flow) => expect.closeTo(flow, 2)),
    );
    expect(found).toMatchObject({ entry: 1, order: { plan: 'own', by: 'Desk' } });
    expect(readFileSync(page, 'utf8')).toContain('Canoe race');
  });

  it('refuses an order with no reason, and a list that could be misread', async () => {
    const path = project();
    const refusal = async (...more: string[]) => (await runCli('dispatch', path, ...MORNING, ...more)).stderr;
    expect(await refusal('--own', 'Lake=5', '--save')).toContain('Give a reason');
    expect(await refusal('--own', 'Lake=5,000 cfs')).toContain('semicolons');
    expect(await refusal('--own', 'Lake=5000;6000 cfs')).toContain('after every number');
  });
});
