import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { seasonalDemand } from '../../../../src/core/studies/sizing/indicators.ts';
import { lakeModel, releasing, river } from './rivers.ts';

const DAY = 0.0864;
const of = variableOf('Lake', 'outflow');
/** 1 m³/s for a day raises it by 1 m. With no rule it stays full, and passes its inflow. */
const LAKE = {
  table: [
    [0, 0],
    [10, 10 * DAY],
  ],
};

function score(series: Series, objectives: object[], lake = {}, rest = {}) {
  const named = objectives.map((objective, index) => ({ id: `${index}`, name: `${index}`, ...objective }));
  const model = lakeModel(series, { ...LAKE, ...lake }, { objectives: named, ...rest });
  return simulate(model, [series], []).runs[0].objectives.map((value) => +value.toFixed(9));
}

describe('Hashimoto’s indicators', () => {
  const hashimoto = (series: Series, target: unknown) =>
    score(
      series,
      ['reliability', 'resilience', 'vulnerability'].map((kind) => ({ kind, of, target })),
    );

  test('three failures of 2, 1 and 2 days, at worst 6, 1 and 5 short', () => {
    expect(hashimoto(river([12, 8, 4, 10, 9, 15, 11, 5, 7, 13]), 10)).toEqual([0.5, 3 / 5, 4]);
  });

  test('a failure that is open at either end counts as one', () => {
    expect(hashimoto(river([7, 10, 10, 9, 5]), 10)).toEqual([0.4, 0.666666667, 4]);
  });

  test('no failure, and nothing but failure', () => {
    expect(hashimoto(river([10, 11]), 10)).toEqual([1, 1, 0]);
    expect(hashimoto(river([1, 0, 2, 3]), 10)).toEqual([0, 0.25, 10]);
  });

  test('10 against 10 ± 10 % fails from November to March, by 1 at the worst', () => {
    const year = river(Array(365).fill(10), { start: toDay('2001-07-01') });
    const [reliability, resilience, vulnerability] = hashimoto(year, seasonalDemand(10, { swing: 0.1, peakMonth: 1 }));
    expect(reliability).toBeCloseTo(1 - 151 / 365, 8);
    expect(resilience).toBeCloseTo(1 / 151, 8);
    expect(vulnerability).toBe(1);
  });
});

test('pulses are counted by the year, and a flow at the threshold is none', () => {
  const flows = Array(730).fill(20);
  flows.splice(10, 6, 50, 60, 40, 41, 20, 90);
  flows.splice(362, 5, 45, 45, 45, 45, 45);
  flows.fill(2, 600, 630).fill(5, 640, 650);
  const pulses = (side: string, threshold: number) =>
    ['count', 'duration'].map((measure) => ({ kind: 'pulses', of, side, threshold, measure }));
  // High: 2, 1 and 1 days, and 5 across New Year. Low: one of 30 days.
  expect(score(river(flows), [...pulses('above', 40), ...pulses('below', 5)])).toEqual([2, 9 / 4, 0.5, 30]);
});

test('the shore floods above the full level, and the dam is overtopped above its crest', () => {
  const flows = Array(365).fill(1);
  // From 5 m, releasing 1: 7, 8, 9, then 10 with 2 over the crest, 9, 8, 7 and 7 m from then on.
  flows.splice(0, 7, 3, 2, 2, 4, 0, 0, 0);
  const objectives = [
    { kind: 'shore-flooding', reservoir: 'Lake', height: 3 },
    { kind: 'days-beyond', of: variableOf('Lake', 'overtopping'), side: 'above', threshold: 0 },
  ];
  expect(score(river(flows), objectives, { fullLevel: 5, crestLevel: 10 }, { rules: [releasing(1)] })).toEqual([3, 1]);
});

describe('the first filling', () => {
  const filling = { kind: 'filling-time', reservoir: 'Lake' };

  test('takes the storage over the net inflow, from the bed', () => {
    const series = river(Array(20).fill(4));
    expect(score(series, [filling, { ...filling, release: 2 }], { deadLevel: 0 })).toEqual([2.5, 5]);
    expect(score(series, [filling], { deadLevel: 3, seepage: 1.5 })).toEqual([4]);
    expect(score(river([4], { step: 'month' }), [filling])).toEqual([2.5]);
  });

  test('ends when the lake is first full, and has no length if it never is', () => {
    expect(score(river([6, -2, 4, 4, -9, 1]), [filling])).toEqual([3.5]);
    expect(score(river([3, 3, 3]), [filling])).toEqual([NaN]);
  });

  test('is earned back by the power above the demand, less that below it', () => {
    // The lake stays full, and each 1 m³/s gives 1 MW.
    const head = 1 / 0.00981;
    const plant = {
      kind: 'plant',
      name: 'Plant',
      reservoir: 'Lake',
      capacity: 99,
      fullFlow: 99,
      efficiency: [[1, 1]],
      tailwater: [[0, 10 - head]],
    };
    const rest = {
      elements: [plant],
      rules: [{ kind: 'pass-inflow', id: 'pass', name: 'Pass', reservoir: 'Lake', limit: 'exactly' }],
    };
    const payback = (flows: number[], demand: number) =>
      score(river(flows), [{ kind: 'payback-time', reservoir: 'Lake', demand }], {}, rest)[0];
    // 2.5 days × 3 MW, at 1 MW a day.
    expect(payback(Array(20).fill(4), 3)).toBe(7.5);
    // 2 days × 3 MW; then 4, 6 and 3 are left, and half a day pays those. A later drought changes nothing.
    expect(payback([5, 5, 5, 1, 6, 9, 0, 0, 0], 3)).toBe(3.5);
    expect(payback(Array(20).fill(4), 5)).toBeNaN();
    expect(payback([1, 1], 0.5)).toBeNaN();
  });
});
