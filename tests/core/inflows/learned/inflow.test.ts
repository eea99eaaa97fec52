import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { civilDate, dayOf } from '../../../../src/core/base/time/dates.ts';
import { assess } from '../../../../src/core/inflows/learned/inflow/assessment.ts';
import { gatherComparison, planComparison } from '../../../../src/core/inflows/learned/inflow/comparison.ts';
import {
  fitWithout,
  crossValidationFolds,
  joinFolds,
  runFold,
} from '../../../../src/core/inflows/learned/inflow/folds.ts';
import { applyForecaster, fitForecasters } from '../../../../src/core/inflows/learned/inflow/forecaster.ts';
import { heldOutBand } from '../../../../src/core/inflows/learned/inflow/intervals.ts';
import { INFLOW_MODEL_IDS, usesFutureInputs } from '../../../../src/core/inflows/learned/inflow/models.ts';
import { rankModels } from '../../../../src/core/inflows/learned/inflow/ranking.ts';
import { inflowSettingsSchema } from '../../../../src/core/inflows/learned/inflow/results.ts';
import { createRecord } from '../../../../src/core/inflows/learned/record.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { changed, daily, madeUpRiver, START } from './rivers.ts';

const recordOf = (series, drivers?: string[]) => createRecord(series, { target: 'flow', drivers });

function compare(series, models?: string[], options = {}, drivers?: string[]) {
  const [record, settings] = [recordOf(series, drivers), inflowSettingsSchema.parse(options)];
  const plan = planComparison(record, settings, models);
  const results = plan.folds.map((years) =>
    runFold({ record, ids: plan.ids, years, withImportances: true, ...settings }),
  );
  const assessed = joinFolds(record, plan.ids, settings.lead, results).map((hindcast) =>
    assess(record, plan.folds, hindcast),
  );
  const comparison = gatherComparison(record, settings, plan, assessed);
  return { ...comparison, of: (id: string) => comparison.models.find((model) => model.id === id)! };
}

describe('honesty', () => {
  const river = madeUpRiver(3);
  const task = { ids: INFLOW_MODEL_IDS, years: [2002], lead: 2, seed: 1, withImportances: false };
  const forecasters = fitWithout({ ...task, record: recordOf(river) });

  it('a held-out year does not affect the models it is scored with', () => {
    const spoil = (year: number) =>
      recordOf(
        river.map((series) => changed(series, (value, day) => (civilDate(day).year === year ? 50 * value - 9 : value))),
      );
    expect(fitWithout({ ...task, record: spoil(2002) })).toEqual(forecasters);
    expect(fitWithout({ ...task, ids: ['climatology'], record: spoil(2003) })[0]).not.toEqual(forecasters[0]);
  });

  it('values after the day of issue change only the forecasts of models marked as using the future', () => {
    const check = (issue: number, factor: number) => {
      const later = river.map((series) =>
        changed(series, (value, day) => (day > issue ? factor * (value + 5) : value)),
      );
      const [before, after] = [recordOf(river), recordOf(later)];
      const at = before.calendar.dates.indexOf(issue + task.lead);
      for (const forecaster of forecasters) {
        const [first, second] = [before, after].map(
          (record) => applyForecaster(forecaster, record, (day) => day === at)[at],
        );
        expect(first, forecaster.id).toBeGreaterThan(0);
        expect(first !== second, forecaster.id).toBe(usesFutureInputs(forecaster.id));
      }
    };
    fc.assert(fc.property(fc.integer({ min: START + 60, max: START + 1080 }), fc.integer({ min: 3, max: 9 }), check), {
      seed: 6,
      numRuns: 8,
    });
  });

  it('a monthly figure written on every day of its month is not a driver unless it is asked for', () => {
    const index = { ...changed(river[3], (_, day) => civilDate(day).month), name: 'Index' };
    const drivers = (named?: string[]) => recordOf([river[0], river[3], index], named).channels.slice(1);
    expect([drivers(), drivers(['Index'])]).toMatchObject([[{ name: 'Power' }], [{ name: 'Index' }]]);
  });

  it("a year's band takes nothing from its own errors", () => {
    const record = recordOf(river);
    const [at, forecasts] = [record.calendar.dates.indexOf(dayOf(2002, 6, 1)), applyForecaster(forecasters[2], record)];
    const spoilt = forecasts.map((value, day) => (day > at && day < at + 150 ? 3 * value : value));
    const [first, second] = [forecasts, spoilt].map(
      (values) => heldOutBand(record, crossValidationFolds(record), values, 2).upper,
    );
    expect(second[at]).toBe(first[at]);
    expect(second[at + 365]).not.toBe(first[at + 365]);
  });
});

describe('a comparison', () => {
  const river = madeUpRiver(10);
  const comparison = compare(river, ['climatology', 'persistence', 'ar', 'arx', 'arx-known-rain', 'ridge']);

  it('finds that rain drives the river', () => {
    expect(comparison.of('arx').medianRmse).toBeLessThan(0.4 * comparison.of('ar').medianRmse);
    expect(comparison.of('ridge').importances[0].input).toBe('Rain, latest day');
    expect(comparison.of('arx').orders[2]).toBe(0);
    expect(comparison.models.map(({ id }) => id).slice(2)).toEqual([
      'ar',
      'persistence',
      'climatology',
      'arx-known-rain',
    ]);
  });

  it('gives bands that hold nine days in ten, when the forecast is high too', () => {
    for (const { coverage } of comparison.models) expect(Math.abs(coverage - 0.9)).toBeLessThan(0.02);
    expect(Math.abs(comparison.of('ridge').highForecastCoverage - 0.9)).toBeLessThan(0.05);
  });

  it('finds the order of an AR(2) process, its error at each lead, and white residuals', () => {
    const [random, values] = [seedRandom(3), [0, 0]];
    while (values.length < 7305) values.push(1.2 * values.at(-1)! - 0.4 * values.at(-2)! + normal(random));
    const [first, second] = [1, 2].map((lead) =>
      compare([daily('Flow', 'flow', values)], ['ar'], { lead, folds: 4 }).of('ar'),
    );
    expect(first.orders).toEqual([2]);
    expect(first.rmse).toBeCloseTo(1, 1);
    expect(second.rmse).toBeCloseTo(Math.hypot(1, 1.2), 1);
    expect(Math.max(...first.correlogram.map(Math.abs))).toBeLessThan(0.05);
  });

  it('loses to a gap only the samples that it touches', () => {
    const gap = (series, at: number) => changed(series, (value, day) => (day === START + at ? NaN : value));
    const days = (series) =>
      ['persistence', 'ar', 'arx'].map((id) => compare(series, [id], { orders: [4, 3, 0], folds: 2 }).of(id).days);
    const whole = days(river);
    expect(
      days([gap(river[0], 500), gap(river[1], 900), gap(river[2], 1300)]).map((count, index) => whole[index] - count),
    ).toEqual([2, 5, 8]);
  });

  it('ranks on the days that the models share', () => {
    // The flow is calm while the rain gauge runs, which would flatter any model that needs it.
    const late = START + 1800;
    const series = [
      changed(river[0], (value, day) => (day < late ? 10 * value : value)),
      changed(river[1], (value, day) => (day < late ? NaN : value)),
    ];
    const { of, warnings } = compare(series, ['persistence', 'ridge'], {}, ['rain']);
    expect(of('persistence').onSharedDays.medianRmse).toBeLessThan(0.5 * of('persistence').medianRmse);
    expect(warnings.join()).toContain('the ranking is over the days they share');
  });

  it('can weigh high flows more', () => {
    const model = (id, medianRmse, medianHighFlowRmse) => ({
      ...comparison.of('ar'),
      id,
      onSharedDays: { medianRmse, medianHighFlowRmse, medianLowFlowRmse: medianRmse },
    });
    const models = [model('tree', NaN, NaN), model('ar', 5, 13), model('arx', 6, 10)];
    expect(
      [1, 2].map((weight) =>
        rankModels(models, weight)
          .map(({ id }) => id)
          .join(),
      ),
    ).toEqual(['ar,arx,tree', 'arx,ar,tree']);
  });

  it('never forecasts a negative flow for a river that runs dry', () => {
    const record = recordOf([changed(river[0], (value) => Math.max(value - 20, 0)), river[1]]);
    expect(planComparison(record, inflowSettingsSchema.parse({}), ['ar']).warnings).toEqual([
      expect.stringContaining('The flow is zero on'),
    ]);
    for (const forecaster of fitForecasters(record, ['arx', 'polynomial-ar', 'ridge'], { lead: 1, seed: 1 }))
      expect(Math.min(...applyForecaster(forecaster, record).filter(Number.isFinite))).toBeGreaterThanOrEqual(0);
  });
});

describe('bad input', () => {
  const [flow, rain] = madeUpRiver(3);
  it.each([
    [
      'too short a record',
      () => compare(madeUpRiver(1)),
      '“Flow” has values on 365 days: too short a record. It takes at least 2 years.',
    ],
    ['a constant series', () => compare([changed(flow, () => 0.1)]), '“Flow” is constant'],
    ['an empty series', () => compare([changed(flow, () => NaN)]), '“Flow” has no values'],
    ['a missing target', () => compare([rain]), 'No series is named “flow”, the one to forecast. There is “Rain”.'],
    [
      'a missing driver',
      () => compare([flow], ['ar'], {}, ['Snow']),
      'No series is named “Snow”, which is wanted as a driver',
    ],
    ['ARX with no driver', () => compare([flow], ['arx']), '“arx” needs a driver'],
    [
      'an order for a missing driver',
      () => compare([flow, rain], ['arx'], { orders: [4, 3, 15] }),
      'a temperature driver',
    ],
    ['a constant driver', () => compare([flow, changed(rain, () => 0)], ['arx'], {}, ['Rain']), '“Rain” is constant'],
    [
      'a driver of other years',
      () => compare([flow, { ...rain, start: 0 }], ['arx'], {}, ['Rain']),
      '“Rain” (1970-01-01 to 1972-12-30) has no value on any day',
    ],
    ['the target as its own driver', () => compare([flow], ['ar'], {}, ['Flow']), 'a driver of itself'],
    ['a monthly series', () => compare([{ ...flow, step: 'month' }]), 'is monthly'],
    ['an unknown model', () => compare([flow], ['lstm']), 'There is no model “lstm”'],
  ])('names %s', (_, run, message) =>
    expect(run).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringContaining(message) })),
  );

  it('leaves out, and says so, the models that need a driver when there is none', () => {
    const { ids, warnings } = planComparison(recordOf([flow]), inflowSettingsSchema.parse({}));
    expect(INFLOW_MODEL_IDS.filter((id) => !ids.includes(id))).toEqual([
      'arx',
      'arx-known-rain',
      'boosting-known-weather',
    ]);
    expect(warnings[0]).toContain('Left out “ARX”');
  });
});
