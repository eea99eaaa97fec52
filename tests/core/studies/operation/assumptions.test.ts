import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { basinWarnings } from '../../../../src/core/studies/operation/assumptions.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { flatLake, river, seriesOf, smallModel } from '../../../support/dispatch.ts';

const record = (name: string, members = 1) =>
  seriesOf(
    name,
    'flow',
    range(members).map(() => range(800).fill(4)),
  );
const day = toDay('2020-01-01');
const archive = {
  ...seriesOf('Agency', 'flow', [[5]]),
  forecasts: [{ issued: day, start: day, members: [Float64Array.of(5)] }],
};

function warnings(more: any[], forecasts: object[] = [], lake = {}) {
  const model = smallModel([river('Lake'), flatLake('Lake', 100, 10, lake)], { forecasts, exportPrice: 30 });
  return basinWarnings(createBasin(model, [record('River'), record('Gauge'), ...more]));
}

test('a forecast that is listed for no inflow is pointed out', () => {
  const unused = [expect.stringContaining('The forecast “Agency” is not used. List it')];
  expect(warnings([archive])).toEqual(unused);
  expect(warnings([seriesOf('Agency', 'flow', [[1], [2]])])).toEqual(unused);
  expect(warnings([archive], [{ flow: 'Gauge', forecast: 'Agency' }])).toEqual(unused);
  expect(warnings([{ ...archive, quantity: 'number' }])).toEqual([expect.stringContaining('Give it a unit')]);
});

test('a listed forecast, a forecast of something else and a long ensemble are not', () => {
  expect(warnings([archive], [{ flow: 'River', forecast: 'Agency' }])).toEqual([]);
  expect(warnings([{ ...archive, quantity: 'price' }, record('Years', 3)])).toEqual([]);
});

test('a synthetic series is named though it feeds no inflow', () => {
  const seepage = { kind: 'series', name: 'Leak' };
  expect(warnings([{ ...record('Leak'), synthetic: true }], [], { seepage })).toEqual([
    'The decision reads synthetic data in “Leak”.',
  ]);
});
