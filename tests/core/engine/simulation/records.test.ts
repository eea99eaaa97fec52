/** The examples on their public records. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { ACRE_FOOT } from '../../../../src/core/base/units/quantities.ts';
import { ruleSchema } from '../../../../src/core/engine/rules/registry.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { RunView } from '../../../../src/core/engine/runs/view.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { quantile, rankCorrelation } from '../../../../src/core/numerics/statistics/summary.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { DAY, fromSeries, release, series } from '../../../support/models.ts';
import { canBuildBaseline, numbersIn, publishedPolicies, realNechi, runBaseline } from '../../../support/nechi.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const column = (rows: number[][], at: number) => rows.map((row) => row[at]);

describe.skipIf(withoutReferenceData())('Nechí, the 1,250 published policies', () => {
  const scores = new Map<string, number[][]>();
  function scored(period: string) {
    if (!scores.has(period)) {
      const { model, series } = realNechi();
      const runs = publishedPolicies().map((parameters) => ({ parameters, member: 0 }));
      const found = createEvaluator(model, series, { period, noise: false, checks: true }).score(runs);
      expect(Math.max(...found.map(({ balanceError }) => balanceError))).toBeLessThan(1e-9);
      scores.set(
        period,
        found.map(({ objectives }) => objectives),
      );
    }
    return scores.get(period)!;
  }

  test.for(['training', 'test'])('agree with the model written out by hand in the %s period', (period, { skip }) => {
    skip(!canBuildBaseline(), 'It needs g++ and the baseline’s source beside the public records.');
    const [own, baseline] = [scored(period), runBaseline(period).scores];
    expect(own).toHaveLength(1250);
    [0.005, 0.005, 0.02, 0.02].forEach((most, at) => {
      const differences = own.map(
        (row, policy) => Math.abs(row[at] - baseline[policy][at]) / (baseline[policy][at] || 1),
      );
      expect(quantile(differences, 0.5)).toBeLessThan(most);
    });
  });

  test.each([
    ['training', 0, [0.81, 0.82, 0.96, 0.87]],
    ['test', 4, [0.94, 0.95, undefined, 0.98]],
  ])('rank as their published scores do in the %s period', (period, offset, correlations) => {
    const published = numbersIn(readFileSync(referenceFile('nechi', 'published-objectives.csv'), 'utf8'));
    correlations.forEach((expected, at) => {
      if (expected === undefined) return;
      expect(
        Math.abs(rankCorrelation(column(scored(period), at), column(published, offset + at)) - expected),
      ).toBeLessThan(0.05);
    });
  });
});

describe.skipIf(withoutReferenceData())('Folsom', () => {
  const TAF = 1000 * ACRE_FOOT;
  function record() {
    const [header, ...lines] = readFileSync(referenceFile('folsom', 'folsom-daily-w2016.csv'), 'utf8')
      .trim()
      .split(/\r?\n/);
    const rows = lines.map((line) => line.split(',')).filter(([date]) => date >= '1995-10-01');
    const values = (name: string) => rows.map((row) => Number(row[header.split(',').indexOf(name)]) * TAF);
    const flow = (name: string, as: string) =>
      series(
        as,
        values(name).map((volume) => volume / DAY),
        { start: '1995-10-01' },
      );
    return {
      storage: values('storage'),
      stored: [flow('inflow', 'Inflow'), flow('outflow', 'Outflow'), flow('evap', 'Evaporation')],
    };
  }

  test('replaying the recorded flows follows the recorded storage within 1 TAF', () => {
    const { model } = loadExample('folsom');
    const { storage, stored } = record();
    const rules = [
      ruleSchema.parse({
        ...release('exactly', fromSeries('Outflow')),
        id: 'replay',
        name: 'Replay',
        reservoir: 'Folsom',
      }),
    ];
    const period = { ...model.periods[1], end: '2012-09-30' };
    const [found] = simulate({ ...model, rules }, stored, [variableOf('Folsom', 'storage')], { period }).runs[0].found;
    const recorded = storage.slice(toDay(period.start) - toDay('1995-10-01'));
    expect(Math.max(...found.map((value, day) => Math.abs(value - recorded[day]))) / TAF).toBeLessThan(1);
    expect(Math.abs(found.at(-1)! / TAF - 451.61)).toBeLessThan(1);
  });

  test('under its own rules it stands above the guide curve only at a limit, and falls short only when low', () => {
    const { model } = loadExample('folsom');
    const { stored } = record();
    const whole = { ...model, periods: [{ ...model.periods[0], end: '2016-09-30' }] };
    const { traces, zones, governing } = viewRun(whole, stored, { element: 'Folsom' }) as RunView;
    const [shortage, filling] = simulate(whole, stored, [
      variableOf('Demand', 'shortage'),
      variableOf('Folsom', 'filling'),
    ]).runs[0].found;
    const levels = traces.get('level')!.values;
    const days = range(levels.length);
    const above = days.filter((day) => levels[day] > zones[1].top[day] + 1e-6);
    const short = days.filter((day) => shortage[day] > 1e-6);
    expect([above.length, short.length]).not.toContain(0);
    const causes = new Set(above.map((day) => governing!.causes[governing!.steps[day]].name));
    expect([...causes].filter((name) => name !== 'Outlet and turbine capacity' && name !== 'Safe release')).toEqual([]);
    const hedgeBelow = model.parameters.find(({ name }) => name === 'hedge_below')!.value;
    expect(short.filter((day) => filling[day - 1] >= hedgeBelow && filling[day] > 1e-9)).toEqual([]);
  });
});
