import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { scoreRecorded } from '../../../../src/core/engine/runs/recorded.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, fromSeries, inflow, lake, modelOf, plant, rounded, run, series } from '../../../support/models.ts';

const of = variableOf(undefined, 'outflow');
/** A run-of-river plant whose MW equal its flow. */
const unitPlant = plant({ reservoir: undefined, headwater: 100 + 1 / 0.00981, fullFlow: 1000, efficiency: [[1, 1]] });
const given = (flows: number[], objectives: any[], more: any = {}) => ({
  days: flows.length,
  elements: [inflow(fromSeries('Q'), 'Plant'), unitPlant],
  objectives,
  ...more,
});
const scores = (flows: number[], objectives: any[], more: any = {}, stored: any[] = []) =>
  rounded(run(given(flows, objectives, more), [series('Q', flows), ...stored]).objectives);
const twoYears = range(731).map((day) => (day < 365 ? 10 : 20));

test('energy, revenue and mean power, by year and by season', () => {
  const objectives = [
    { kind: 'mean-power' },
    { kind: 'energy' },
    { kind: 'energy', year: 'worst' },
    { kind: 'energy', from: '12-01', to: '01-31' },
    { kind: 'revenue', price: 50 },
  ];
  const megawattDays = 3650 + 7320;
  expect(scores(twoYears, objectives)).toEqual(
    rounded([megawattDays / 731, 0.012 * megawattDays, 87.6, 0.012 * 62 * 30, 600e-6 * megawattDays]),
  );
});

test('a season’s energy counts the seasons that the run holds, whether or not it is whole years', () => {
  const seasons = [
    { kind: 'energy', from: '01-01', to: '01-31' },
    { kind: 'energy', from: '07-01', to: '07-31' },
  ];
  expect(scores(Array(365 + 45).fill(10), seasons)).toEqual(rounded([0.24 * 31, 0.24 * 31]));
  expect(scores(Array(45).fill(10), seasons)).toEqual([7.44, NaN]);
});

test('the worst year is a water year where one is set, and undefined without a whole one', () => {
  const worst = [{ kind: 'energy', year: 'worst' }];
  expect(scores(twoYears, worst, { waterYearStart: 10 })).toEqual(rounded([0.024 * (92 * 10 + 274 * 20)]));
  expect(scores([1, 2], worst)).toEqual([NaN]);
});

test('firm power is interpolated among the monthly means', () => {
  const months = [
    series(
      'Q',
      range(24).map((month) => 100 - month),
      { step: 'month' },
    ),
  ];
  // Rank 0.05 × 24 + 0.5 = 1.7, between 77 and 78.
  expect(run({ ...given(twoYears, [{ kind: 'firm-power' }]) }, months).objectives[0]).toBeCloseTo(77.7, 9);
});

test('flood hazard is the area above the threshold, cut where the curve crosses it', () => {
  const flows = range(1096).map((day) => ({ 100: 400, 500: 200, 900: 300 })[day] ?? 10);
  // Return periods of 3, 1.5 and 1 years, with 150, 50 and −50 over the threshold.
  expect(scores(flows, [{ kind: 'flood-hazard', of, threshold: 250 }])).toEqual([1.5 * 100 + 0.25 * 25]);
  expect(scores(flows.slice(0, 365), [{ kind: 'flood-hazard', of, threshold: 250 }])).toEqual([NaN]);
});

test('flow alteration is nothing for the natural flow, and a tenth in each of 48 bands for a tenth more', () => {
  const natural = range(1461).map((day) => 20 + ((day * 37) % 101));
  const alteration = (factor: number) =>
    scores(
      natural.map((flow) => factor * flow),
      [{ kind: 'flow-alteration', of, natural: 'Natural' }],
      {},
      [series('Natural', natural)],
    );
  expect([...alteration(1), ...alteration(1.1)]).toEqual([0, 4.8]);
});

const year = (start: number[]) => [...start, ...Array(365 - start.length).fill(10)];

test('failures give Hashimoto’s criteria, the deficit, the pulses and the extremes', () => {
  const flows = year([10, 7, 4, 10, 9, 30, 10]);
  const target = { of, target: 10 };
  const objectives = [
    ...['reliability', 'resilience', 'vulnerability', 'deficit'].map((kind) => ({ kind, ...target })),
    { kind: 'pulses', of, side: 'below', threshold: 10 },
    { kind: 'pulses', of, side: 'below', threshold: 10, measure: 'duration' },
    { kind: 'days-beyond', of, side: 'above', threshold: 10 },
    ...['peak', 'lowest', 'last'].map((statistic) => ({ kind: 'statistic', of, statistic })),
  ];
  expect(scores(flows, objectives)).toEqual(rounded([362 / 365, 2 / 3, 3.5, 10 * DAY, 2, 1.5, 1, 30, 4, 10]));
});

test('spill is a volume a year', () => {
  const { objectives } = run({
    days: 365,
    elements: [lake({ initialStorage: 100 }), inflow(2)],
    objectives: [{ kind: 'spill' }],
  });
  expect(objectives[0]).toBeCloseTo(2 * 31.536, 9);
});

test('recorded operation gets the scores of a simulation with the same values, or the reason for none', () => {
  const objectives = [{ kind: 'firm-power' }, { kind: 'energy' }, { kind: 'statistic', of, statistic: 'peak' }];
  const observations = [{ of: variableOf('Plant', 'power'), series: 'Metered' }];
  const model = modelOf(given(twoYears, objectives, { observations }));
  const recorded = (values: number[]) =>
    scoreRecorded(model, [series('Metered', values, { quantity: 'power' })], model.periods[0]);
  const [firm, energy, peak] = recorded(twoYears);
  expect(rounded([firm.value, energy.value])).toEqual(scores(twoYears, objectives).slice(0, 2));
  expect(peak).toEqual({ value: NaN, lacks: 'There is no record of system outflow.' });
  expect(recorded(twoYears.with(40, NaN))[0].lacks).toMatch(/gap on 2023-02-10/);
});
