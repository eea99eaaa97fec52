import { range } from '../../src/core/base/arrays.ts';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { simulate } from '../../src/core/engine/runs/simulate.ts';
import { fromSeries, inflow, modelOf, timed } from './models.ts';

export const ENVELOPE = [
  [0, 100],
  [500, 101],
  [1500, 101.6],
  [3000, 102],
];

/** Upright, of 10 km², from 80 m. */
export const uprightLake = (level: number, more: any = {}) => ({
  kind: 'reservoir',
  name: 'Lake',
  table: [
    [80, 0],
    [110, 300],
  ],
  initialStorage: 10 * (level - 80),
  ...more,
});

export const surcharge = (more: any = {}) => ({
  kind: 'induced-surcharge',
  by: 'formula',
  envelope: ENVELOPE,
  recession: 0.5,
  keeps: 'release',
  until: 100,
  ...more,
});

/** Routes `flowAt(hour)`, read in the middle of each step, through "Lake". */
export function routeFlood(
  lake: any,
  rules: any[],
  flowAt: (hour: number) => number,
  { minutes = 60, days = 1, ...more }: any = {},
) {
  const flows = range((days * 1440) / minutes).map((step) => flowAt(((step + 0.5) * minutes) / 60));
  const step = minutes < 60 ? `${minutes}min` : `${minutes / 60}h`;
  const model = modelOf({ days, step, elements: [lake, inflow(fromSeries('Flood'))], rules, ...more });
  const stored = [timed('Flood', flows, { step })];
  const signals = (['outflow', 'level'] as const).map((variable) => variableOf('Lake', variable));
  const { runs, balanceError, warnings } = simulate(model, stored, signals);
  if (!(balanceError < 1e-9)) throw new Error(`The water balance is off by ${balanceError}`);
  const [outflow, level] = runs[0].found.map((values) => [...values]);
  return { model, stored, inflow: flows, outflow, level, warnings };
}

export const greatest = (values: number[]) => values.reduce((a, b) => Math.max(a, b));

/** How often a series changes direction by more than rounding. */
export function countTurns(values: number[], tolerance = 1e-3) {
  const signs = values
    .slice(1)
    .flatMap((value, at) => (Math.abs(value - values[at]) > tolerance ? Math.sign(value - values[at]) : []));
  return signs.filter((sign, at) => at > 0 && sign !== signs[at - 1]).length;
}
