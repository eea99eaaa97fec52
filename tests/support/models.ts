import type { TimedSeries } from '../../src/core/base/series/series.ts';
import { isoDate, toDay } from '../../src/core/base/time/dates.ts';
import { parseIsoTime } from '../../src/core/base/time/times.ts';
import { checkModel } from '../../src/core/engine/model/check.ts';
import { modelSchema } from '../../src/core/engine/model/model.ts';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { simulate } from '../../src/core/engine/runs/simulate.ts';

export const DAY = 0.0864;

/** 1 km² with upright banks from 100 to 200 m, so that a metre is 1 hm³. It starts half full. */
export const lake = (more: any = {}) => ({
  kind: 'reservoir',
  name: 'Lake',
  table: [
    [100, 0, 1],
    [200, 100, 1],
  ],
  initialStorage: 50,
  ...more,
});

export const inflow = (flow: any, to = 'Lake', name = 'River') => ({ kind: 'inflow', name, to, flow });

export const plant = (more: any = {}) => ({
  kind: 'plant',
  name: 'Plant',
  reservoir: 'Lake',
  capacity: 1000,
  fullFlow: 100,
  tailwater: [[0, 100]],
  ...more,
});

export const release = (limit: string, flow: any, more: any = {}) => ({ kind: 'release', limit, flow, ...more });
export const fromSeries = (name: string) => ({ kind: 'series', name });
export const formula = (text: string) => ({ kind: 'formula', text });

export function series(name: string, values: number[] | number[][], more: any = {}) {
  const members = (Array.isArray(values[0]) ? values : [values]).map((each: any) => Float64Array.from(each));
  return {
    name,
    quantity: 'flow',
    step: 'day',
    source: 'a test',
    synthetic: false,
    members,
    ...more,
    start: toDay(more.start ?? '2023-01-01'),
  };
}

/** Rules belong to "Lake", and objectives are named by their place, unless they say otherwise. */
export function modelOf({ start = '2023-01-01', days = 1, end, rules = [], objectives = [], ...more }: any) {
  return modelSchema.parse({
    name: 'Test',
    periods: [{ name: 'run', start, end: end ?? isoDate(toDay(start) + days - 1) }],
    rules: rules.map((rule: any, index: number) => ({
      id: `rule ${index + 1}`,
      name: `Rule ${index + 1}`,
      ...(!rule.reservoirs && { reservoir: 'Lake' }),
      ...rule,
    })),
    objectives: objectives.map((objective: any, index: number) => ({
      id: `o${index}`,
      name: `O${index}`,
      ...objective,
    })),
    ...more,
  });
}

/** `of('release')` is the lake's, by step. Every run must close its water balance. */
export function run(given: any, stored: any[] = []) {
  const model = modelOf(given);
  const { balanceError, warnings, runs, timeline } = simulate(model, stored, []);
  if (!(balanceError < 1e-9)) throw new Error(`The water balance is off by ${balanceError}`);
  const of = (variable: any, element: string | null = 'Lake') => [
    ...simulate(model, stored, [variableOf(element ?? undefined, variable)]).runs[0].found[0],
  ];
  return { model, of, timeline, objectives: runs[0].objectives, warnings: warnings.map(({ message }) => message) };
}

export const problemsOf = (given: any, stored: any[] = []) =>
  checkModel(modelOf(given), stored)
    .filter(({ warning }) => !warning)
    .map(({ where, message }) => `${where}: ${message}`);

export const rounded = (values: number[], digits = 6) => values.map((value) => Number(value.toFixed(digits)) + 0);

/** Hourly means from 2023-01-01 00:00 UTC, unless it says otherwise. With `times`, it is irregular. */
export function timed(name: string, values: number[] | number[][], { times, ...more }: any = {}): TimedSeries {
  const instants = times && Float64Array.from(times, (time: string) => parseIsoTime(time)!);
  return {
    ...series(name, values),
    step: times ? 'irregular' : '1h',
    sampling: 'mean',
    ...more,
    ...(times && { times: instants }),
    start: instants?.[0] ?? parseIsoTime(more.start ?? '2023-01-01'),
  };
}
