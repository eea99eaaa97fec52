import { dayOf } from '../../../../src/core/base/time/dates.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import type { Quantity } from '../../../../src/core/base/units/quantities.ts';

export const START = dayOf(2001, 1, 1);

export function daily(name: string, quantity: Quantity, values: ArrayLike<number>, start = START): Series {
  return {
    name,
    quantity,
    step: 'day',
    start,
    members: [Float64Array.from(values)],
    source: 'Made up',
    synthetic: false,
  };
}

export function changed(series: Series, change: (value: number, day: number) => number): Series {
  return { ...series, members: [series.members[0].map((value, index) => change(value, series.start + index))] };
}

/** Flow from a store that yesterday's rain fills, and power from a slower one. Temperature drives nothing. */
export function madeUpRiver(years: number, seed = 1): [flow: Series, rain: Series, temperature: Series, power: Series] {
  const random = seedRandom(seed);
  const [flow, rain, temperature, power]: number[][] = [[], [], [], []];
  for (let day = 0, quick = 20, slow = 3; day < dayOf(2001 + years, 1, 1) - START; day++) {
    const season = Math.cos((2 * Math.PI * day) / 365.25);
    quick = (0.8 * quick + 1.5 * (rain[day - 1] ?? 0)) * Math.exp(0.05 * normal(random));
    rain.push(uniform(random) < 0.4 + 0.15 * season ? -8 * Math.log(uniform(random)) : 0);
    slow += (rain[day] - slow) / 25;
    flow.push(2 + quick);
    temperature.push(10 - 8 * season + 3 * normal(random));
    power.push(20 + 10 * slow + normal(random));
  }
  return [
    daily('Flow', 'flow', flow),
    daily('Rain', 'depthRate', rain),
    daily('Temperature', 'temperature', temperature),
    daily('Power', 'power', power),
  ];
}
