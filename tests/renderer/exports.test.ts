import { fileTable } from '../../src/core/base/tables/file.ts';
import { describe, expect, test } from 'vitest';
import { FOOT } from '../../src/core/base/units/quantities.ts';
import { chartNumbers, exportedAs } from '../../src/renderer/ui/charts/chart-numbers.ts';
import { dailyEdges } from '../../src/renderer/ui/charts/time-lines.ts';
import { panelNumbers } from '../../src/renderer/ui/charts/time-numbers.ts';

function written(numbers, units = 'si') {
  const { headings, rows } = fileTable({ name: 'Chart', ...numbers }, units);
  return { headings, rows };
}
const drawnNumbers = (option) => written(chartNumbers(option));

describe('the numbers of a chart', () => {
  test('series on the same places are columns, and a band is given by its edges', () => {
    const { headings, rows } = drawnNumbers({
      xAxis: { type: 'category', data: ['Jan', 'Feb'] },
      yAxis: { name: 'Flow (cfs)' },
      series: [
        { type: 'line', name: 'Wet', data: [5, 6], markLine: { data: [{ name: 'Limit', yAxis: 9 }] } },
        { type: 'line', stack: 'band', data: [4, 2], ...exportedAs({ name: 'Low' }) },
        { type: 'line', stack: 'band', data: [3, 8], ...exportedAs({ name: 'High' }) },
      ],
    });
    expect(headings).toEqual(['Month', ...['Wet', 'Low', 'High', 'Limit'].map((name) => `${name}: Flow (cfs)`)]);
    expect(rows).toEqual([
      ['Jan', 5, 4, 7, 9],
      ['Feb', 6, 2, 10, 9],
    ]);
  });

  test('points on their own places are rows, with those that a logarithmic axis cannot draw', () => {
    const drawn = [1, 10];
    expect(
      drawnNumbers({
        xAxis: { name: 'Yield' },
        yAxis: { name: 'Storage' },
        series: [
          { type: 'line', name: 'Curve', data: [drawn], ...exportedAs({ data: [[0, 0], drawn] }) },
          { type: 'scatter', data: [{ name: 'Chosen', value: [3, 7] }] },
        ],
      }),
    ).toEqual({
      headings: ['Series', 'Yield', 'Storage'],
      rows: [
        ['Curve', 0, 0],
        ['Curve', 1, 10],
        ['Chosen', 3, 7],
      ],
    });
  });

  test('bars that lie on their side go by their names', () => {
    const axes = { xAxis: { name: 'Share (%)' }, yAxis: { type: 'category' as const, name: 'Input', data: ['Rain'] } };
    expect(drawnNumbers({ ...axes, series: [{ type: 'bar', data: [80] }] })).toEqual({
      headings: ['Input', 'Share (%)'],
      rows: [['Rain', 80]],
    });
  });
});

describe('the numbers of a time chart', () => {
  test('every step of every line is on its own date, in the units shown', () => {
    const feet = (...values: number[]) => values.map((value) => value * FOOT);
    const lines = [
      { name: 'Run', edges: dailyEdges(10, 2), values: feet(2, 4), low: feet(1, 2), high: feet(4, 8) },
      { name: 'Recorded', edges: dailyEdges(11, 2), values: feet(8, 16) },
      { name: 'Full', edges: [10, 13], values: feet(32), style: 'mark' as const },
    ];
    expect(written(panelNumbers({ name: 'Level', quantity: 'level', lines }), 'us')).toMatchObject({
      headings: [
        'Date',
        'Run (ft)',
        'Run, bottom of the band (ft)',
        'Run, top of the band (ft)',
        'Recorded (ft)',
        'Full (ft)',
      ],
      rows: [
        [{ day: 10 }, 2, 1, 4, null, 32],
        [{ day: 11 }, 4, 2, 8, 8, 32],
        [{ day: 12 }, null, null, null, 16, 32],
      ],
    });
  });

  test('a longer step says how long it is, and a difference what it is from', () => {
    const lines = [{ name: 'Dry', edges: [0, 31, 59], values: [-1, -2] }];
    expect(written(panelNumbers({ name: 'Flow', quantity: 'flow', lines }, 'Today'))).toMatchObject({
      headings: ['Date', 'Days in the step', 'Dry less Today (m³/s)'],
      rows: [
        [{ day: 0 }, 31, -1],
        [{ day: 31 }, 28, -2],
      ],
    });
  });
});
