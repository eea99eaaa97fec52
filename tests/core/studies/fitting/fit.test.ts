import { describe, expect, test } from 'vitest';
import { atStep } from '../../../../src/core/base/series/steps.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { checkModel, stopsARun } from '../../../../src/core/engine/model/check.ts';
import { lakeGeometry } from '../../../../src/core/engine/schema/geometry.ts';
import { finishFit, planFit } from '../../../../src/core/studies/fitting/fit.ts';
import { fitSettingsSchema } from '../../../../src/core/studies/fitting/request.ts';
import { CancelledError } from '../../../../src/core/base/protocol.ts';
import { range } from '../../../../src/core/base/arrays.ts';
import { PART_NAMES } from '../../../../src/core/studies/fitting/design.ts';
import { selectDesign } from '../../../../src/core/studies/fitting/selection.ts';
import { tuneDesign } from '../../../../src/core/studies/fitting/tuning.ts';
import { FIRST_DAY, fitRecord, operatedRecord } from '../../../support/operated.ts';

const record = operatedRecord(6);
const plan = (given: any, settings = {}) => planFit(given, fitSettingsSchema.parse(settings));
/** `change` is given the value, and its day counted from the first of the record. */
const altered = (series: any, change: (value: number, day: number) => number) => ({
  ...series,
  members: [series.members[0].map((value: number, at: number) => change(value, series.start + at - FIRST_DAY))],
});
const byMonth = (given: any) =>
  Object.fromEntries(
    Object.entries<any>(given).map(([key, each]) => [key, each.members ? atStep(each, 'month') : each]),
  );

test('the rules, the lake and the plant that made a record are recovered from it', async () => {
  const { fit, model, series } = await fitRecord(record, { effort: 0.25 });
  expect(model.rules.map(({ kind }) => kind)).toEqual(['release', 'release', 'guide-curve']);
  expect(Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]))).toEqual({
    ...{ guideMar: 200, guideJun: 380, guideSep: 380, guideDec: 200 },
    ...{ daysAbove: 10, least: 8, most: 90 },
  });
  expect(Math.min(fit.test.release.nse, fit.test.storage.nse)).toBeGreaterThan(0.9999);
  expect(fit.test.benchmarks.seasonalMean.release.nse).toBeLessThan(0.5);
  expect(fit.warnings).toEqual([]);

  const [, lake, plant] = model.elements as any[];
  expect(lakeGeometry(lake).storageAt(lake.fullLevel)).toBeCloseTo(500, 6);
  expect(lakeGeometry(lake).levelAt(320)).toBeCloseTo(140, 1);
  expect(Math.abs(plant.efficiency[0][1] - 0.85)).toBeLessThan(0.011);
  expect(Math.abs(plant.tailwater[0][1] - 90)).toBeLessThan(0.5);
  expect(plant.fullFlow).toBeCloseTo(50, 0);
  const problems = checkModel(model, series);
  expect(problems.filter(stopsARun)).toEqual([]);
  for (const figure of ['full level', 'dead level', 'level, storage and area', 'efficiency'])
    expect(problems.find(({ where }) => where.includes(figure))?.message, figure).toContain('guess');
  expect(model.policies).toEqual([
    { name: 'As operated', rules: model.rules, zones: model.zones, parameters: model.parameters },
  ]);
}, 120_000);

test('a fit that is cancelled gives the best rules so far, rounded, and says so', async () => {
  const planned = plan(record, { effort: 0.01 });
  const stopAfter = (stages: number) =>
    selectDesign(planned.foldTraining, planned.settings, async (tunings) => {
      if (stages-- === 0) throw new CancelledError();
      return tunings.map((tuning) => tuneDesign(planned.set, tuning, () => {}));
    });
  await expect(stopAfter(0)).rejects.toThrow(CancelledError);
  const { fit, model } = finishFit(planned, await stopAfter(2));
  expect(fit.warnings[0]).toContain('stopped');
  expect(fit.trials).toHaveLength(1);
  expect(fit.training.storage.nse).toBeGreaterThan(0.5);
  expect(model.parameters.find(({ name }) => name === 'guideJan')!.value % 1).toBe(0);
});

describe('a full lake’s surplus', () => {
  /** A dam that releases 10 m³/s, and is full for half of each year. */
  function fitted(turbined: (outflow: number) => number) {
    let storage = 100;
    const days = range(1100).map((day) => {
      const [inflow, head] = [14 + 12 * Math.sin((2 * Math.PI * day) / 365), 40 + storage / 10];
      const release = Math.max(10, inflow + (storage - 100) / 0.0864);
      storage += 0.0864 * (inflow - release);
      return { inflow, release, storage, level: 100 + storage / 10, power: 0.88 * 9.81e-3 * head * turbined(release) };
    });
    const series = Object.keys(days[0]).map((role) => [
      role,
      { ...record[role], start: FIRST_DAY, members: [Float64Array.from(days, (day) => day[role])] },
    ]);
    const parts = {
      ...Object.fromEntries(PART_NAMES.map((part) => [part, []])),
      usual: [{ month: 0, value: 10 }],
      guide: [{ month: 0, value: 90 }],
    };
    const design: any = { form: 'usual-release', between: 'linear', parts };
    return finishFit(plan({ ...record, ...Object.fromEntries(series) }), { design, trials: [], evaluations: 0 });
  }

  test('goes through the turbines where the recorded power shows that it did', () => {
    const { fit, model } = fitted((outflow) => outflow);
    expect(model.policies[0].rules.map(({ name }) => name)).toEqual(['Turbines before spill', 'Usual release']);
    expect(fit.test.release.nse).toBeGreaterThan(0.999);
    expect(fit.warnings.join()).not.toContain('energy');
  });

  test('is spilled where it does not', () => {
    expect(fitted(() => 10).model.rules.map(({ name }) => name)).toEqual(['Usual release']);
  });
});

test('nothing that the searches or the estimates are given depends on the test period', () => {
  const split = toDay('2005-01-01') - FIRST_DAY;
  const gappy = { ...record, inflow: altered(record.inflow, (flow, day) => (Math.abs(day - split) < 9 ? NaN : flow)) };
  const other = Object.fromEntries(
    Object.entries<any>(gappy).map(([key, each]) => [
      key,
      each.members ? altered(each, (value, day) => (day < split ? value : 1.3 * value)) : each,
    ]),
  );
  const [first, second] = [gappy, other].map((each) => plan(each, { testFrom: '2005-01-01' }));
  expect(second.set).toEqual(first.set);
  expect(second.foldTraining).toEqual(first.foldTraining);
  expect(second.site.model.elements).toEqual(first.site.model.elements);
  expect(second.site.model.periods).toEqual(first.site.model.periods);
  expect(second.history.columns.release).not.toEqual(first.history.columns.release);
});

describe('a rough record', () => {
  test('has its gaps filled and marked, and its balance closed', () => {
    const inflow = altered(record.inflow, (flow, day) =>
      (day >= 100 && day < 110) || (day >= 400 && day < 460) ? NaN : flow + 3,
    );
    const storage = altered(record.storage, (value, day) => (day >= 398 && day < 470 ? NaN : value));
    const { site, warnings } = plan({ ...record, inflow, storage });
    expect((site.model.elements[1] as any).flow.values).toEqual(Array(12).fill(-3));
    expect(site.series[0].members[0][105]).toBeCloseTo(record.inflow.members[0][105] + 3, 6);
    expect(site.series[0].filled?.map(({ first, last }) => last + 1 - first)).toEqual([10, 60]);
    expect(warnings).toEqual([
      expect.stringContaining('10 days from the water balance, 60 days with the month’s mean'),
      expect.stringContaining('water balance is out by'),
    ]);
  });

  test('with power and no level gets a plant that gives that power', () => {
    const [, lake, plant] = plan({ ...record, level: undefined }).site.model.elements as any[];
    const head = lakeGeometry(lake).levelAt(320) - plant.tailwater[0][1];
    expect((head * plant.efficiency[0][1]) / (50 * 0.85)).toBeCloseTo(1, 1);
  });

  test('of months, with a change of practice halfway, is fitted and has the change dated', async () => {
    const changed = byMonth(operatedRecord(18, { '03-01': 120, '06-01': 220, '09-01': 220, '12-01': 120 })) as any;
    const { fit } = await fitRecord(changed, { effort: 0.03 });
    expect(Math.abs(toDay(fit.change!.date) - toDay('2010-01-01'))).toBeLessThan(100);
    expect(fit.warnings.join()).toContain(`--from ${fit.change!.date}`);
    const later = await fitRecord(changed, { effort: 0.03, from: fit.change!.date });
    expect(later.fit.change).toBeUndefined();
    expect(later.fit.test.storage.nse).toBeGreaterThan(Math.max(0.7, fit.test.storage.nse));
  }, 120_000);

  test.each([
    [{}, { testFrom: '2001-03-01' }, 'The training period, 2001-01-01 to 2001-02-28, is too short'],
    [{}, { testFrom: '2030-01-01' }, 'The test cannot begin on 2030-01-01'],
    [{}, { from: '2030-01-01' }, 'No day from 2030-01-01 on'],
    [{ release: altered(record.release, () => 5) }, {}, '“Release” never changes'],
    [{ storage: record.level }, {}, 'The storage, “Level”, is not in a unit such as hm³'],
  ])('is refused with its reason: %#', (change, settings, message) => {
    expect(() => plan({ ...record, ...change }, settings)).toThrow(message);
  });
});
