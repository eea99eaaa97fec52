import { describe, expect, test } from 'vitest';
import { extent, range } from '../../../../src/core/base/arrays.ts';
import { tableText } from '../../../../src/core/base/tables/text.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { governingTable } from '../../../../src/core/engine/runs/tables.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { stepTable } from '../../../../src/core/exchange/runs/step-table.ts';
import { comparisonReport, runForComparison } from '../../../../src/core/studies/scenarios/report-comparison.ts';
import {
  formula,
  fromSeries,
  inflow,
  lake,
  modelOf,
  plant,
  problemsOf,
  release,
  rounded,
  run,
  timed,
} from '../../../support/models.ts';

describe('times of day', () => {
  const times = { first: '2023-01-01', firstTime: '18:00', last: '2023-01-02', lastTime: '09:00' };
  const override = { kind: 'override', ...times, limit: 'exactly', flow: 24 };

  test.each([
    ['6h', [0, 0, 0, 24, 24, 12, 0, 0]],
    ['1d', [6, 9]],
  ])('bound an override, at a step of %s', (step, releases) => {
    expect(rounded(run({ days: 2, step, elements: [lake()], rules: [override] }).of('release'))).toEqual(releases);
  });

  test('bound an outage', () => {
    const outages = [{ from: '2023-01-01', fromTime: '06:00', to: '2023-01-01', toTime: '15:00', units: 1 }];
    const river = plant({ reservoir: undefined, headwater: 110, outages });
    const { of } = run({ step: '6h', elements: [inflow(40, 'Plant'), river] });
    expect(rounded(of('turbine', 'Plant'))).toEqual([40, 0, 20, 40]);
  });

  test('are refused out of order', () => {
    expect(problemsOf({ elements: [lake()], rules: [{ ...override, last: '2023-01-01' }] }).join()).toContain(
      'It ends at 2023-01-01 09:00, which is not after it begins',
    );
  });
});

describe('a long hourly run', () => {
  const flows = range(24 * 1200).map((hour) => (hour === 12_345 ? 900 : 20 + 10 * Math.sin(hour / 3)));
  const stored = [timed('In', flows)];
  const elements = [
    inflow(fromSeries('In'), 'Reach'),
    { kind: 'reach', name: 'Reach', travelTime: 0.25, to: 'Lake' },
    lake(),
  ];
  const given = { step: '1h', elements, rules: [release('exactly', formula('MEAN([Lake].inflow, 12 hours)'))] };
  const model = modelOf({ ...given, days: 1200 });

  test('is thinned for the plot, with its peak and its volume', () => {
    const { edges, traces, merged }: any = viewRun(model, stored, { element: 'River' });
    const { values } = traces.get('outflow');
    expect(values.length).toBeLessThan(flows.length / 4);
    expect(extent(values)).toEqual(extent(flows));
    const peak = values.indexOf(900);
    expect([merged[peak], 24 * (edges[peak] - edges[0])]).toEqual([0, expect.closeTo(12_345, 6)]);
    const volume = values.reduce(
      (total: number, flow: number, at: number) => total + 24 * flow * (edges[at + 1] - edges[at]),
      0,
    );
    expect(volume).toBeCloseTo(
      flows.reduce((a, b) => a + b),
      3,
    );
  });

  test('shows every step of a zoom', () => {
    const start = (viewRun(model, stored, { element: 'River' }) as any).edges[0];
    const { edges, traces }: any = viewRun(model, stored, { element: 'River', zoom: [start + 100, start + 130] });
    const first = edges.indexOf(start + 100);
    expect([...traces.get('outflow').values.slice(first, first + 720)]).toEqual(flows.slice(2400, 3120));
  });

  test('is exported in pieces as it is whole, to the bit', () => {
    const prepared = prepare(modelOf({ ...given, start: '2023-03-20', days: 12, timeZone: 'Europe/Oslo' }), stored);
    const whole = [...stepTable(prepared).batches];
    const pieces = [...stepTable(prepared, undefined, { series: stored, cellsInPiece: 1000 }).batches];
    expect(pieces.length).toBeGreaterThan(whole.length);
    expect(pieces.flat()).toHaveLength(12 * 24 - 1);
    expect(pieces.flat()).toEqual(whole.flat());
  });
});

describe('a rule that is not kept for three hours', () => {
  const model = modelOf({
    step: '1h',
    timeZone: 'Europe/Oslo',
    elements: [lake()],
    rules: [release('atMost', 5, { when: { hours: [{ from: '06:00', to: '09:00' }] } }), release('atLeast', 10)],
    scenarios: [{ name: 'Hourly' }, { name: 'Daily', step: '1d' }],
  });

  test('is counted in hours', () => {
    const { summary, step }: any = viewRun(model, [], { element: 'Lake' });
    const { headings, rows } = tableText(governingTable(summary, step), 'si');
    expect([headings[2], rows[1][2].text]).toEqual(['Not kept (hours)', '3']);
  });

  test('is reported with each scenario’s step, and the manual gives its hours and its clock', () => {
    const report = comparisonReport(
      model,
      ['Hourly', 'Daily'].map((name) => runForComparison(model, [], name)),
      [],
      'today',
    );
    for (const text of [
      '“Hourly” every hour and “Daily” every day',
      'Hours in which a rule was not kept',
      '2023-01-01 12:00',
    ])
      expect(report).toContain(text);
    const manual = operatingManual(model, [], 'The rules', 'today');
    for (const text of ['Every day from 06:00 to 09:00', 'clocks of Europe/Oslo', 'The hours of the week'])
      expect(manual).toContain(text);
  });
});
