import { dayOf, startOfMonth } from '../../../../src/core/base/time/dates.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { readReferenceSeries } from '../../../support/nechi.ts';

export function monthly(name: string, values: ArrayLike<number>, year = 2001): Series {
  const members = [Float64Array.from(values)];
  return { name, quantity: 'flow', step: 'month', start: dayOf(year, 1, 1), members, source: '', synthetic: false };
}

/** A flood in late summer whose size varies, with a mean of about 25 m³/s. */
export function seasonalFlows(years: number, seed = 1) {
  const random = seedRandom(seed);
  let wetness = 0;
  return Float64Array.from({ length: 12 * years }, (_, month) => {
    wetness = 0.4 * wetness + 0.35 * normal(random);
    return Math.exp(2.8 + 1.1 * Math.sin((2 * Math.PI * (month - 4)) / 12) + wetness);
  });
}

/** One lake at a monthly step, whose head falls by half as it empties. */
export function lake(flows: ArrayLike<number>, change: (input: any) => void = () => {}) {
  const end = new Date((startOfMonth(dayOf(2001, 1, 1), flows.length) - 1) * 86_400_000).toISOString().slice(0, 10);
  const input = {
    name: 'Lake',
    step: { unit: 'month' },
    periods: [{ name: 'record', start: '2001-01-01', end }],
    elements: [
      { kind: 'inflow', name: 'River', to: 'Lake', flow: { kind: 'series', name: 'River' } },
      {
        kind: 'reservoir',
        name: 'Lake',
        table: [
          [100, 0],
          [125, 100],
          [140, 300],
        ],
      },
      { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 40, fullFlow: 45, tailwater: [[0, 60]] },
    ],
    rules: [],
  };
  change(input);
  return { model: modelSchema.parse(input), series: [monthly('River', flows)] };
}

/** Three members, issued on the first of each month: too low, damped towards the usual, and worse with the lead. */
export function archiveOf(record: Series, first: number, count: number, seed = 5): Series {
  const random = seedRandom(seed);
  const [flows] = record.members;
  const usual = (month: number) => {
    const same = flows.filter((_, index) => index % 12 === month % 12);
    return same.reduce((a, b) => a + b) / same.length;
  };
  const forecasts = Array.from({ length: count }, (_, index) => {
    const at = first + index;
    const error = 0.2 * normal(random);
    const central = Float64Array.from({ length: 7 }, (_, lead) => {
      const blended = 0.7 * (flows[at + lead] ?? usual(at + lead)) + 0.3 * usual(at + lead);
      return 0.88 * blended * Math.exp(error + 0.04 * lead * normal(random));
    });
    const issued = startOfMonth(record.start, at);
    return { issued, start: issued, members: [0.8, 1, 1.2].map((factor) => central.map((flow) => flow * factor)) };
  });
  const members = [0, 1, 2].map((member) => Float64Array.from(forecasts, (each) => each.members[member][0]));
  return { ...record, name: 'Seasonal service', start: forecasts[0].start, members, forecasts };
}

export function realGerd() {
  const [record] = readReferenceSeries('gerd', 'BlueNile.csv');
  return { model: loadExample('gerd').model, series: [{ ...record, name: 'Inflow' }] };
}
