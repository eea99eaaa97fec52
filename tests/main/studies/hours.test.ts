import { describe, expect, it } from 'vitest';
import Database from 'better-sqlite3';
import { CURRENT, readState } from '../../../src/main/store/states.ts';
import { testProject } from '../../support/backend.ts';
import { midnight, peakingDam } from '../../support/hourly.ts';
import { choose, resolveScenario } from '../../../src/core/engine/model/scenario.ts';
import { simulate } from '../../../src/core/engine/runs/simulate.ts';
import { mean } from '../../../src/core/base/arrays.ts';

const BY_THE_DAY = /^This reads “River”.* by the day/;

describe.each([
  { step: '1h', own: '1 hour', daily: '1 day, not the project’s 1 hour (Europe/Oslo)', steps: 8760 },
  { step: '1d', own: '1 day', daily: '1 day (Europe/Oslo)', steps: 365 },
] as const)('at a step of $step, with timed series', { timeout: 120_000 }, ({ step, own, daily, steps }) => {
  it('a search and its plots run at each period’s own step', async () => {
    const { call } = await testProject(peakingDam(step));
    const settings = { evaluations: 16, period: 'Year', testPeriod: 'Flood' };
    const front = await call('search.run', { settings, workers: 1 });
    expect(front.provenance.madeFrom.step).toBe(`${own} in Year and 15 minutes in Flood (Europe/Oslo)`);
    const { operation } = await call('search.policy', { id: front.id });
    const trace = (period: string) => call('search.trace', { settings, operation, period, signals: [] });
    expect((await trace('Year')).edges).toHaveLength(steps + 1);
    const { edges } = await trace('Flood');
    expect(edges).toHaveLength(4 * (6 + 73 + 6) + 1);
    expect(edges[1] - edges[0]).toBeCloseTo(1 / 96, 9);
  });

  it('seeds merge into a search, which a change of step, zone or one timed value outdates', async () => {
    const { call } = await testProject(peakingDam(step));
    const { settings } = await call('cluster.plan', { settings: { evaluations: 16, testPeriod: null } });
    const outcomes = [await call('search.seed', { settings, seed: 1, workers: 1 })];
    await call('search.merge', { settings, outcomes, workers: 1 });
    const changed = async () => (await call('search.list'))[0].provenance.changed;
    expect(await changed()).toEqual([]);
    const { model } = await call('model.get');
    for (const change of [{ step: { unit: 'minute', minutes: 360 } }, { timeZone: 'Europe/London' }]) {
      await call('model.set', { label: 'Edit', model: { ...model, ...change } });
      expect(await changed()).toEqual(['period']);
      await call('project.undo');
    }
    await call('data.correct', { name: 'Price', values: [{ day: midnight('2019-05-05'), value: 3 }], reason: 'Typed' });
    expect(await changed()).toEqual(['series']);
  });

  it('an alternative scores on the scorecard what its own run does', async () => {
    const { call } = await testProject(peakingDam(step));
    await call('sizing.addAlternative', { request: { inflow: 'River', power: 12 }, design: { name: 'Big' } });
    const [column] = (await call('sizing.scorecard', { names: ['Big'] })).columns;
    const { model, series } = { ...peakingDam(step), model: (await call('model.get')).model };
    const run = resolveScenario(model, series, choose(model.scenarios, 'Big', 'scenario'));
    expect(column.step).toBe(step);
    expect(column.objectives.get('revenue')).toBe(
      simulate(run.model, run.series, [], { period: run.period }).runs[0].objectives[0],
    );
  });

  it('climates are projected on the monthly means of the hours', async () => {
    const contents = peakingDam(step);
    const { call } = await testProject(contents);
    const models = await call('value.madeUpClimateModels', { period: 'Year' });
    const { observed } = await call('value.projectClimate', { period: 'Year', models, treatment: {} });
    const [from, to] = ['2019-10-01', '2019-11-01'].map(
      (date) => (midnight(date) - midnight('2015-01-01')) / 3_600_000,
    );
    expect(observed[9].mean).toBeCloseTo(mean(contents.series[0].members[0].subarray(from, to)), 9);
  });

  it('the daily studies run at a day, say so, and leave the series as they are', async () => {
    const contents = peakingDam(step);
    const { call, path, close } = await testProject(contents);
    const results = {
      today: await call('dispatch.today', { date: '2020-10-25', endValue: 'flat', workers: 1 }),
      testBed: await call('dispatch.testBed', { from: '2020-03-28', to: '2020-03-30', workers: 1 }),
      calibration: await call('dispatch.calibrate', { evaluations: 10 }),
      verification: await call('dispatch.verify', { from: '2020-01-01', to: '2020-02-01' }),
      sizing: await call('sizing.size', { request: { inflow: 'River', power: 5 } }),
      forecast: await call('forecast.compare', {
        target: 'River',
        drivers: ['Rain'],
        models: ['ar'],
        days: 1,
        workers: 1,
      }),
    };
    for (const [name, { provenance, warnings }] of Object.entries<any>(results)) {
      expect(provenance.madeFrom.step, name).toBe(daily);
      expect(warnings, name).toContainEqual(expect.stringMatching(BY_THE_DAY));
    }
    // The timetable's 6 m³/s, and 12 for six of that Sunday's 25 hours.
    expect(results.today.rules?.accounts[0].release).toBeCloseTo((12 * 6 + 6 * 19) / 25, 9);

    await call('forecast.saveSeries', { target: 'River', lead: 1 });
    await expect(call('dispatch.useModelledFlow', { flow: 'River' })).rejects.toThrow(/has times of day/);
    await close();
    const database = new Database(path, { readonly: true });
    const stored = readState({ path, database }, CURRENT, []).series;
    database.close();
    expect(stored).toHaveLength(5);
    expect(stored.map(({ step }) => step).slice(0, 2)).toEqual(['1h', '15min']);
  });
});
