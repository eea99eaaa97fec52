import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { keepingUnits } from '../../../../src/core/engine/model/remeasure.ts';
import { describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { filledCells, tableSurface } from '../../../../src/core/engine/schema/two-way-table.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { interpolateSurface } from '../../../../src/core/numerics/kernel/surfaces.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import {
  fromSeries,
  inflow,
  lake,
  modelOf,
  problemsOf,
  release,
  rounded,
  run,
  series,
} from '../../../support/models.ts';

const [level, lakeInflow] = [variableOf('Lake', 'level'), variableOf('Lake', 'inflow')];
const SQUARE = {
  rows: [140, 160],
  columns: [0, 20],
  cells: [
    [0, 4],
    [8, 20],
  ],
};
const twoWay = (table: any = SQUARE, rowsBy: any = level, columnsBy: any = lakeInflow) => ({
  kind: 'twoWay',
  rowsBy,
  columnsBy,
  table,
});
const dam = (amount: any, more: any = {}) => ({
  elements: [lake(), inflow(10)],
  rules: [release('exactly', amount)],
  ...more,
});

test('a bilinear function is met exactly on an uneven grid, and held past its edges', () => {
  const exact = (a: number, b: number) => 1 + a / 10 + b / 5 + (a * b) / 200;
  const [rows, columns] = [range(40).map((at) => at ** 1.2), [0, 3, 4, 11, 30]];
  const table = { rows, columns, cells: rows.map((a) => columns.map((b) => exact(a, b))) };
  const random = seedRandom(1);
  const [a, b] = [100, 40].map((most) => range(200).map(() => most * uniform(random) - 5));
  const held = (value: number, axis: number[]) => Math.min(Math.max(value, 0), axis.at(-1)!);
  const expected = rounded(a.map((_, at) => exact(held(a[at], rows), held(b[at], columns))));
  const given = dam(twoWay(table, fromSeries('A'), fromSeries('B')), { days: 200, elements: [lake(), inflow(50)] });
  expect(rounded(run(given, [series('A', a), series('B', b)]).of('release'))).toEqual(expected);
  expect(rounded(a.map((_, at) => interpolateSurface(tableSurface(table), a[at], b[at])))).toEqual(expected);
});

test('a reading past an edge is reported', () => {
  expect(run(dam(twoWay())).warnings).toEqual([]);
  expect(run(dam(twoWay(), { elements: [lake(), inflow(30)] })).warnings.join()).toMatch(
    /Lake inflow is above the table’s last column, 20 m³\/s.*reaches 30 m³\/s/,
  );
});

test.each([
  ['linear', { unit: 'day', count: 1 }],
  ['step', { unit: 'day', count: 1 }],
  ['linear', { unit: 'month' }],
])('by date it is the pattern of the interpolated row (%s, %o)', (between, step) => {
  const dates = ['02-10', '06-20', '11-05'];
  const table = {
    rows: [0, 20],
    columns: dates,
    cells: [
      [2, 8, 0],
      [4, 12, 10],
    ],
  };
  const turned = {
    rows: dates,
    columns: [0, 20],
    cells: [
      [2, 4],
      [8, 12],
      [0, 10],
    ],
  };
  const points = dates.map((date, at) => ({ date, value: [3, 10, 5][at] }));
  const released = (amount: any) => rounded(run(dam(amount, { days: 365, step })).of('release'));
  const expected = released({ kind: 'seasonal', between, points });
  expect(released(twoWay(table, lakeInflow, { kind: 'date', between }))).toEqual(expected);
  expect(released(twoWay(turned, { kind: 'date', between }, lakeInflow))).toEqual(expected);
});

test('a blank follows its row, or counts as zero', () => {
  const table = { rows: [1], columns: [0, 1, 2, 5, 6], cells: [[null, 4, null, 12, null]] };
  expect(filledCells(table)).toEqual([[4, 4, 6, 12, 12]]);
  expect(filledCells({ ...table, blanksAreZero: true })).toEqual([[0, 4, 0, 12, 0]]);
});

test.each([
  [twoWay({ rows: [], columns: [], cells: [] }), 'Paste a table, with its headings.'],
  [twoWay({ ...SQUARE, rows: [160, 140] }), 'Row 2, Lake level: 140 m must be more than the 160 m before it.'],
  [twoWay({ ...SQUARE, cells: [[0, 4], [8]] }), 'Row 2 has 1 cell, not 2.'],
  [
    twoWay({
      ...SQUARE,
      cells: [
        [0, 4],
        [null, null],
      ],
    }),
    'Row 2 is blank.',
  ],
  [
    twoWay({
      ...SQUARE,
      cells: [
        [0, -4],
        [8, 9],
      ],
    }),
    'Row 1, column 2: -4 m³/s must be at least 0 m³/s.',
  ],
  [twoWay(SQUARE, level, level), 'Both sides of the table go by the Lake level.'],
  [twoWay(SQUARE, level, { kind: 'date', between: 'step' }), 'Column 1, date: 0 is not a date.'],
  [twoWay(SQUARE, level, fromSeries('Snow')), 'There is no series “Snow”.'],
])('the check names a fault: %#', (amount, message) => expect(problemsOf(dam(amount)).join()).toContain(message));

test('it follows a rename, and a change from level to storage', () => {
  const model = modelOf(dam(twoWay()));
  setField(model, ['elements', 0, 'name'], 'Tarn');
  const notes = keepingUnits(model, [], () =>
    setField(model, ['rules', 0, 'flow', 'rowsBy'], variableOf('Tarn', 'storage')),
  );
  expect(notes).toEqual([]);
  expect(model.rules[0]).toMatchObject({ flow: { columnsBy: { element: 'Tarn' }, table: { rows: [40, 60] } } });
  expect(describeRule(model.rules[0], wordingOf(model, []))).toBe(
    'Release exactly 0 to 20 m³/s by Tarn storage and Tarn inflow.',
  );
});

test('the operating manual has its cells, and a curve for each column', () => {
  const html = operatingManual(modelOf(dam(twoWay())), [], 'Rules', '2024-01-01');
  expect(html).toContain('Release for each Lake inflow');
  expect(html).toMatch(/<\/svg>0 m³\/s<\/span>.*<\/svg>20 m³\/s<\/span>/s);
  expect(html.replace(/<[^>]+>/g, ' ').replace(/\s+/g, ' ')).toContain('Lake level (m) 0 20 140 0 4 160 8 20');
});
