import { expect, test } from 'vitest';
import { outlineSeries } from '../../../../src/core/base/series/outline.ts';
import { spanOfSeries } from '../../../../src/core/engine/model/creation.ts';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { describeBounds } from '../../../../src/core/engine/model/periods.ts';
import { fromSeries, inflow, lake, modelOf, problemsOf, run, series, timed } from '../../../support/models.ts';

const values = (count: number) => Array(count).fill(1);

test.each([
  ['2023-01-01 to 2023-01-03', series('Q', values(3)), 'Europe/Oslo'],
  ['2023-01-01 to 2023-01-02', timed('Q', values(48)), undefined],
  ['2023-01-01 to 2023-01-02', timed('Q', values(49), { sampling: 'reading' }), undefined],
  ['2023-01-01 to 2023-01-02 23:00', timed('Q', values(48), { sampling: 'reading' }), undefined],
  ['2023-01-01 01:00 to 2023-01-02 07:00', timed('Q', values(30)), 'Europe/Oslo'],
])('a period that is fitted to its series is %s, and runs', (bounds, flow, timeZone) => {
  const given = { timeZone, elements: [lake(), inflow(fromSeries('Q'))] };
  const span = spanOfSeries(modelOf(given), [outlineSeries(flow, timeZone)]);
  expect(describeBounds(span)).toBe(bounds);
  expect(run({ ...given, periods: [{ name: 'Fitted', ...span }] }, [flow]).of('inflow')).toContain(1);
});

test('the record need not cover the period of a flood that a scenario puts in its place', () => {
  const stored = [series('Record', values(10)), timed('Flood', values(48), { start: '2030-06-01' })];
  const given = (end: string, scenarios: object[]) => ({
    elements: [lake(), inflow(fromSeries('Record'))],
    periods: [
      { name: 'Years', start: '2023-01-01', end: '2023-01-10' },
      { name: 'Event', start: '2030-06-01', end, step: '5min' },
    ],
    inflowSets: [{ name: 'Design', substitutions: [{ series: 'Record', by: 'Flood' }] }],
    scenarios,
  });
  const design = [{ name: 'Design flood', period: 'Event', inflows: 'Design' }];
  expect(checkModel(modelOf(given('2030-06-02', design)), stored)).toEqual([]);
  expect(checkModel(modelOf(given('2030-06-03', design)), stored)).toMatchObject([
    { where: 'Scenario “Design flood”' },
  ]);
  expect(problemsOf(given('2030-06-02', []), stored)).toHaveLength(1);
});
