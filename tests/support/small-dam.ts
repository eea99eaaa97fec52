import { dayOf } from '../../src/core/base/time/dates.ts';
import { modelSchema } from '../../src/core/engine/model/model.ts';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import type { Series } from '../../src/core/base/series/series.ts';
import { normal, seedRandom } from '../../src/core/numerics/statistics/random.ts';

export const tunable = (name: string) => ({ kind: 'parameter' as const, name });

/** Six years of a seasonal river with a mean of about 21 m³/s. */
export function river(factors = [1]): Series {
  const random = seedRandom(11);
  const values = Float64Array.from({ length: 2191 }, (_, day) =>
    Math.exp(2.9 + 0.7 * Math.sin((2 * Math.PI * day) / 365.25) + 0.2 * normal(random)),
  );
  const members = factors.map((factor) => values.map((value) => factor * value));
  return {
    name: 'River',
    quantity: 'flow',
    step: 'day',
    start: dayOf(2001, 1, 1),
    members,
    source: '',
    synthetic: false,
  };
}

/** One lake and its 20 MW plant: releasing more gives firmer power, and a lower lake. */
export function smallDam(change: (input: any) => void = () => {}) {
  const input = {
    name: 'Small dam',
    step: { unit: 'day', count: 5 },
    periods: [
      { name: 'early', start: '2001-01-01', end: '2004-12-31' },
      { name: 'late', start: '2005-01-01', end: '2006-12-31' },
    ],
    elements: [
      { kind: 'inflow', name: 'River', to: 'Lake', flow: { kind: 'series', name: 'River' } },
      {
        kind: 'reservoir',
        name: 'Lake',
        table: [
          [100, 0],
          [120, 200],
        ],
      },
      { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 20, fullFlow: 40, tailwater: [[0, 60]] },
    ],
    rules: [
      { kind: 'release', id: 'fish', name: 'Fish', reservoir: 'Lake', limit: 'atLeast', flow: 2 },
      {
        kind: 'release',
        id: 'summer',
        name: 'Summer',
        reservoir: 'Lake',
        limit: 'exactly',
        flow: tunable('summer'),
        when: { from: '07-01', to: '12-31' },
      },
      { kind: 'release', id: 'base', name: 'Base', reservoir: 'Lake', limit: 'exactly', flow: tunable('base') },
    ],
    parameters: [
      { name: 'summer', quantity: 'flow', value: 8, min: 0, max: 40 },
      { name: 'base', quantity: 'flow', value: 5, min: 0, max: 40 },
    ],
    objectives: [
      { kind: 'firm-power', id: 'firm', name: 'Firm power' },
      {
        kind: 'statistic',
        id: 'level',
        name: 'Mean level',
        statistic: 'mean',
        of: variableOf('Lake', 'level'),
        better: 'maximise',
      },
    ],
  };
  change(input);
  return { model: modelSchema.parse(input), series: [river()] };
}
