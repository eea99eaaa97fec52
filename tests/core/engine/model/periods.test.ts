import { expect, test } from 'vitest';
import { outlineSeries } from '../../../../src/core/base/series/outline.ts';
import { spanOfSeries } from '../../../../src/core/engine/model/creation.ts';
import { describeBounds } from '../../../../src/core/engine/model/periods.ts';
import { fromSeries, inflow, lake, modelOf, run, series, timed } from '../../../support/models.ts';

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
