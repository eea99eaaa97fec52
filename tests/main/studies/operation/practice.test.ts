import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { projectFile } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { flatLake, river, seriesOf, smallModel } from '../../../support/dispatch.ts';

function project() {
  const rules = [{ kind: 'pass-inflow', id: 'pass', name: 'Pass', reservoir: 'Lake', limit: 'exactly' }];
  const record = [...range(1461).fill(10), 200, 300, ...range(30).fill(10)];
  const series = [seriesOf('River', 'flow', [record], '2016-01-01')];
  return projectFile({
    model: smallModel([river('Lake'), flatLake('Lake', 1000, 500)], { horizon: 8 }, { rules }),
    series,
  });
}

describe('a practice from outside', { timeout: 120_000 }, () => {
  it('is gone through by a script, and leaves the project’s file as it was', async () => {
    const path = project();
    const before = readFileSync(path);
    const turn = await cliJson('practice', path, '--own', 'lake=40;;70', '--after', '2');
    expect(turn).toMatchObject({ passed: 2, length: 6, time: expect.stringContaining('2020-01-02') });
    expect(turn.soFar.dams[0].outflow).toEqual([40, 200].map((flow) => expect.closeTo(flow, 6)));
    expect(turn.plans.own.releases.Lake).toBeCloseTo(70, 6);
    const { own, rules, best } = (await cliJson('practice', path, '--own', 'lake=40;;70')).operations;
    expect([own.peakOutflow, rules.peakOutflow]).toEqual([200, 300].map((flow) => expect.closeTo(flow, 6)));
    expect(best.peakOutflow).toBeLessThan(95);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});
