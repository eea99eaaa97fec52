import { describe, expect, test } from 'vitest';
import { extent, range } from '../../../../src/core/base/arrays.ts';
import { tableText } from '../../../../src/core/base/tables/text.ts';
import { addRule } from '../../../../src/core/engine/model/creation.ts';
import { formatQuantity } from '../../../../src/core/base/units.ts';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { governingTable } from '../../../../src/core/engine/runs/tables.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { stepTable } from '../../../../src/core/exchange/runs/step-table.ts';
import { thinnedOverlay } from '../../../../src/core/studies/scenarios/overlay.ts';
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

  test('of a new outage lie in the period', () => {
    expect((ELEMENT_KINDS.plant.fields.outages as any).create('1999-03-01')).toMatchObject({
      from: '1999-03-01',
      to: '1999-03-01',
    });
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

  test('is exported in pieces for each member of an ensemble', () => {
    const members = [1, 2, 3].map((factor) => Float64Array.from(flows.slice(0, 200), (flow) => factor * flow));
    const series = [{ ...stored[0], members }];
    const prepared = prepare(modelOf({ ...given, days: 6 }), series);
    const whole = [...stepTable(prepared).batches];
    const pieces = [...stepTable(prepared, undefined, { series, cellsInPiece: 1000 }).batches];
    expect(pieces.length).toBeGreaterThan(whole.length);
    expect(pieces.flat()).toHaveLength(3 * 6 * 24);
    expect(pieces.flat()).toEqual(whole.flat());
  });

  describe('among other scenarios', () => {
    const other = flows.map((flow, hour) => flow + (hour === 20_002 ? 0.5 : 0));
    const series = [...stored, timed('Other', other)];
    const compared = modelOf({
      ...given,
      days: 1200,
      inflowSets: [{ name: 'Other', substitutions: [{ series: 'In', by: 'Other' }] }],
      scenarios: [{ name: 'A' }, { name: 'B', inflows: 'Other' }],
    });
    const request = { scenarios: ['A', 'B'], element: 'Reach', asDifferences: false };

    test('is thinned at the same times as they are, and a zoom has every step', () => {
      const [a, b] = thinnedOverlay(compared, series, { ...request, element: 'Lake' });
      expect(a.edges.length).toBeLessThan(flows.length / 2);
      expect(b.edges).toEqual(a.edges);
      const zoom = [a.edges[0] + 100, a.edges[0] + 130] as const;
      const [, near] = thinnedOverlay(compared, series, { ...request, element: 'Lake', zoom });
      expect(near.edges.indexOf(zoom[1]) - near.edges.indexOf(zoom[0])).toBe(720);
    });

    test('keeps a difference of one hour, which is an extreme of neither run', () => {
      const [, { edges, traces }] = thinnedOverlay(compared, series, { ...request, asDifferences: true });
      const { values } = traces.get('outflow')!;
      const at = values.findIndex((value) => Math.abs(value) > 1e-9);
      expect(values.length).toBeLessThan(flows.length / 4);
      expect([values[at], 24 * (edges[at] - edges[0])]).toEqual([expect.closeTo(0.5, 9), expect.closeTo(20_008, 6)]);
    });
  });
});

test.each([
  ['1h', 'si', '5 m³/s an hour', '0.02 m an hour'],
  ['1h', 'us', '200 cfs an hour', '0.07 ft an hour'],
  ['1d', 'si', '5 m³/s a day', '0.5 m a day'],
])('new ramps are round at a step of %s in %s units', (step, units, ...expected) => {
  const model: any = modelOf({ step, units, elements: [inflow(20), lake()] });
  const [flow, level]: any[] = ['flow-ramp', 'level-ramp'].map((kind) => addRule(model, [], kind, model.elements[1]));
  expect([formatQuantity(flow.fall, 'flowRamp', model), formatQuantity(level.fall, 'levelRamp', model)]).toEqual(
    expected,
  );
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
