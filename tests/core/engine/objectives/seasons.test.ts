import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { fromSeries, inflow, plant, run, series } from '../../../support/models.ts';

/** A plant that makes 10 MW, which is 0.24 GWh a day, but for a time when it makes nothing. */
function scored(objective: any, [start, end]: string[], [from, to] = ['', ''], more: any = {}) {
  const dates = range(toDay(end) - toDay(start) + 1).map((day) => isoDate(toDay(start) + day));
  const flows = dates.map((date) => (from <= date && date <= to ? 0 : 10));
  const works = plant({ reservoir: undefined, capacity: 100, headwater: 100 + 1 / 0.00981, efficiency: [[1, 1]] });
  const given = { start, end, elements: [inflow(fromSeries('Q'), 'Plant'), works], objectives: [objective], ...more };
  const { objectives, warnings } = run(given, [series('Q', flows, { start })]);
  return { value: objectives[0], said: warnings.join(' ') };
}
const worst = (from: string, to: string) => ({ kind: 'energy', year: 'worst', from, to });
const FOUR_YEARS = ['2001-01-01', '2004-12-31'];

test.each([{ unit: 'day', count: 1 }, { unit: 'month' }])('a winter is one season, at steps of a $unit', (step) => {
  expect(scored(worst('11-01', '03-31'), FOUR_YEARS, ['2002-11-01', '2003-03-31'], { step }).value).toBe(0);
});

test('a season is not cut by the start of the water year, and twelve months may start on any day', () => {
  expect(scored(worst('08-01', '11-30'), FOUR_YEARS, ['2002-08-01', '2002-11-30'], { waterYearStart: 10 }).value).toBe(
    0,
  );
  expect(scored(worst('04-15', '04-14'), FOUR_YEARS, ['2002-04-15', '2003-04-14']).value).toBe(0);
});

test('parts of a season at the ends of the run are left out of the worst, and it says so', () => {
  const { value, said } = scored(worst('11-01', '03-31'), FOUR_YEARS);
  expect(value).toBeCloseTo(151 * 0.24, 9);
  expect(said).toContain('among 3 whole seasons, without 151 days at the ends of the run');
});

test('a season that starts within a step gets its own days of it', () => {
  expect(scored(worst('11-16', '02-10'), FOUR_YEARS, undefined, { step: { unit: 'month' } }).value).toBeCloseTo(
    87 * 0.24,
    9,
  );
});

test('a whole season counts although its year is not whole', () => {
  expect(scored(worst('06-01', '08-31'), ['2001-05-01', '2002-12-31'], ['2001-06-01', '2001-08-31']).value).toBe(0);
});

test('a year of which a day is missing is not whole, even a leap year', () => {
  const { value, said } = scored(worst('01-01', '12-31'), ['2004-01-02', '2004-12-31']);
  expect([value, said]).toEqual([NaN, expect.stringContaining('holds no whole year')]);
});

const of = variableOf(undefined, 'outflow');
test.each([
  [{ kind: 'energy' }, 'not a whole number of years'],
  [{ kind: 'energy', from: '11-01', to: '03-31' }, 'counts part of a season in proportion: 90 days'],
  [{ kind: 'revenue', price: 1 }, 'not a whole number of years'],
  [{ kind: 'spill' }, 'not a whole number of years'],
  [{ kind: 'deficit', of, target: 20 }, 'not a whole number of years'],
  [{ kind: 'days-beyond', of, side: 'below', threshold: 20 }, 'not a whole number of years'],
  [{ kind: 'flood-hazard', of, threshold: 5 }, 'only 196 days of the year 2003'],
  [{ kind: 'firm-power' }, 'part of its first or its last month'],
])('%j says when it rests on part of a year', (objective, words) => {
  expect(scored(objective, ['2001-01-01', '2003-07-15']).said).toContain(words);
  expect(scored(objective, FOUR_YEARS).said).toBe('');
});
