import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { flatLake, river, seriesOf, smallModel } from '../../../support/dispatch.ts';

function project() {
  const rules = [{ kind: 'pass-inflow', id: 'pass', name: 'Pass', reservoir: 'Lake', limit: 'exactly' }];
  const record = [...range(1461).fill(10), 200, 300, ...range(30).fill(10)];
  const series = [seriesOf('River', 'flow', [record], '2016-01-01')];
  return {
    model: smallModel([river('Lake'), flatLake('Lake', 1000, 500)], { horizon: 8 }, { rules }),
    series,
  };
}

const near = (...flows: number[]) => flows.map((flow) => expect.closeTo(flow, 6));

describe('a practice from outside', { timeout: 120_000 }, () => {
  it('is gone through by a script, and leaves the project’s file as it was', async () => {
    const path = projectFile(project());
    const before = readFileSync(path);
    const turn = await cliJson('practice', path, '--own', 'lake=40;;70', '--after', '2');
    expect(turn).toMatchObject({ passed: 2, length: 6, time: expect.stringContaining('2020-01-02') });
    expect(turn.soFar.dams[0].outflow).toEqual(near(40, 200));
    expect(turn.plans.own.releases.Lake).toBeCloseTo(70, 6);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('is remembered, and touches neither the log, the record nor the undo history', async () => {
    const { call } = await testProject(project());
    const state = () => Promise.all([call('model.get'), call('log.list', {}), call('data.list', {})]);
    const before = await state();
    const [flood] = (await call('practice.floods')).floods;
    const moves = [{ periods: 3, plan: [{ reservoir: 'Lake', measure: 'flow' as const, values: [40, null, 70] }] }];
    const session = { exercise: { flood: { kind: 'record' as const, ...flood }, scale: 2 }, moves };
    await call('study.remember', { kind: 'dispatch.practice', settings: { session } });
    expect((await call('practice.turn', session)).passed).toBe(3);
    const { own, rules } = (await call('practice.debrief', session)).operations;
    expect([own.peakOutflow, rules.peakOutflow]).toEqual(near(400, 600));
    expect(await call('study.settings', { kind: 'dispatch.practice' })).toMatchObject({ session });
    // Any edit, of a series too, would have raised the revision.
    expect(await state()).toEqual(before);
  });
});
