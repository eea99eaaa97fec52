import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { compareWithRecord } from '../../../../src/core/studies/fitting/comparison/compare.ts';
import { comparisonRequestSchema } from '../../../../src/core/studies/fitting/comparison/result.ts';
import { fromSeries, inflow, lake, modelOf, release, series } from '../../../support/models.ts';

const river = series(
  'Q',
  range(730).map((day) => 10 + 4 * Math.sin(day / 20)),
);
const RECORDS = {
  out: variableOf('Lake', 'outflow'),
  held: variableOf('Lake', 'storage'),
  pondOut: variableOf('Pond', 'outflow'),
  pondLevel: variableOf('Pond', 'level'),
};
const byStorage = (name: string) => ({
  kind: 'table',
  of: variableOf(name, 'storage'),
  points: [
    { at: 0, value: 0 },
    { at: 100, value: 20 },
  ],
});
const order = (first: string, last: string, flow: number) => ({
  kind: 'override',
  first,
  last,
  limit: 'exactly',
  flow,
});
const ORDERS = [order('2023-03-01', '2023-03-10', 40), order('2024-07-01', '2024-07-05', 0)];

/** Two lakes release by their storage. The record was made with two orders at the upper one that the rules lack. */
function project(kept = Object.keys(RECORDS), more = {}) {
  const base = {
    days: 730,
    elements: [inflow(fromSeries('Q')), lake({ to: 'Pond' }), lake({ name: 'Pond' })],
    rules: [release('exactly', byStorage('Lake')), release('exactly', byStorage('Pond'), { reservoir: 'Pond' })],
  };
  const truth = modelOf({ ...base, rules: [...ORDERS, ...base.rules] });
  const [{ found }] = simulate(truth, [river], Object.values(RECORDS)).runs;
  const quantities = ['flow', 'volume', 'flow', 'level'];
  const records = Object.keys(RECORDS).map((name, at) => series(name, [...found[at]], { quantity: quantities[at] }));
  const observations = Object.entries(RECORDS).flatMap(([name, of]) =>
    kept.includes(name) ? { of, series: name } : [],
  );
  return { model: modelOf({ ...base, observations, ...more }), series: [river, ...records] };
}
const compare = (contents: any, request = {}) => compareWithRecord(contents, comparisonRequestSchema.parse(request));
const spans = ({ departures }: any) => departures.map(({ from, to }: any) => [from, to]);
const ORDERED = ORDERS.map(({ first, last }) => [first, last]);

test('from the recorded storage, the departures are the orders, to the day, and the lake below has none', () => {
  const contents = project();
  const [upper, lower] = compare(contents).reservoirs;
  expect(spans(upper)).toEqual(ORDERED);
  expect(upper.departures[0]).toMatchObject({ days: 10, recorded: 40, cause: 'Rule 1', worst: '2023-03-10' });
  expect(upper.byCause).toMatchObject([{ cause: 'Rule 1', days: 729, agreed: 714 / 729 }]);
  expect(lower).toMatchObject({ departures: [], replay: ['Lake'] });
  const [why] = explain(contents.model, contents.series, '2023-03-10', { fromRecord: true }).reservoirs;
  expect(why.release).toBeCloseTo(contents.series[2].members[0][67] / 5, 9);
});

test.each([[['held']], [['held', 'out']]])('storages of the morning are noticed, from the records %j', (kept) => {
  const flashy = series(
    'Q',
    range(100).map((day) => (day % 9 === 4 ? 60 : 5)),
  );
  const base = {
    days: 100,
    elements: [inflow(fromSeries('Q')), lake()],
    rules: [release('exactly', byStorage('Lake'))],
  };
  const [out, held] = simulate(modelOf(base), [flashy], [RECORDS.out, RECORDS.held]).runs[0].found;
  const model = modelOf({ ...base, observations: kept.map((name) => ({ of: RECORDS[name as 'out'], series: name })) });
  const warningsFor = (storages: number[]) =>
    compare({
      model,
      series: [flashy, series('out', [...out]), series('held', storages, { quantity: 'volume' })],
    }).warnings.join();
  expect(warningsFor([...held])).not.toContain('start of each day');
  expect(warningsFor([50, ...held])).toContain('start of each day');
});

test('with no record of storage the drawdown colours what follows, and that is said', () => {
  const { reservoirs, warnings } = compare(project(['out']));
  expect(spans(reservoirs[0]).map(([from]: any) => from)).toContain('2023-03-11');
  expect(warnings.join()).toContain('one departure may be the cause of the next');
});

test('with no record of the flow, it follows from the storage', () => {
  const { reservoirs, warnings } = compare(project(['held']));
  expect(spans(reservoirs[0])).toEqual(ORDERED);
  expect(reservoirs[0].departures[0].recorded).toBeCloseTo(40, 9);
  expect(warnings.join()).toContain('worked out from its storage');
});

test('scores are those of the objective, and are split by water year and by season', () => {
  const objectives = ['nse', 'kge', 'rmse'].map((measure) => ({
    kind: 'fit',
    measure,
    of: RECORDS.out,
    record: 'out',
  }));
  const contents = project(undefined, { objectives, waterYearStart: 10 });
  contents.series[1].members[0].fill(NaN, 100, 110);
  const [outflow, , , level] = compare(contents).variables;
  const scored = simulate(contents.model, contents.series, []).runs[0].objectives;
  (['nse', 'kge', 'rmse'] as const).forEach((key, at) => expect(outflow.whole[key]).toBeCloseTo(scored[at], 9));
  expect(outflow.years.map(({ year, steps }) => [year, steps])).toEqual([
    [2023, 263],
    [2024, 366],
    [2025, 91],
  ]);
  expect(outflow.seasons.map(({ season, steps }) => `${season} ${steps}`)).toEqual([
    'Dec–Feb 180',
    'Mar–May 174',
    'Jun–Aug 184',
    'Sep–Nov 182',
  ]);
  expect(level.whole).toMatchObject({ kge: NaN, bias: NaN });
});

test('replaying the upper lake leaves no error in the lower', () => {
  const rmse = (request: object) => compare(project(), request).variables[2].whole.rmse;
  expect(rmse({})).toBeGreaterThan(0.1);
  expect(rmse({ replay: ['Lake'] })).toBeLessThan(1e-9);
});

test('in hours, a departure is of whole days and opens at its worst hour', () => {
  const periods = [{ name: 'run', start: '2023-02-25', end: '2023-03-15', step: { unit: 'minute', minutes: 360 } }];
  const { reservoirs, warnings } = compare(project(['out', 'held'], { periods }));
  expect(spans(reservoirs[0])).toEqual([ORDERED[0]]);
  expect(reservoirs[0].departures[0].worst).toBe('2023-03-10T18:00');
  expect(warnings.join()).toContain('“out” has one value a day');
  expect(warnings.join()).toContain('Lake starts the free run with 50 hm³');
});

test('a project with no record for the period is refused', () => {
  expect(() => compare(project([]))).toThrow('no record of operation');
  const contents = project(['out']);
  contents.series[1].members[0].fill(NaN);
  expect(() => compare(contents)).toThrow('No record of operation has a value in the period “run”');
});
