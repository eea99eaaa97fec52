import { expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import type { RunView } from '../../../../src/core/engine/runs/view.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, fromSeries, lake, modelOf, plant, release, series } from '../../../support/models.ts';
import { randomSystem } from '../simulation/random-networks.ts';

const why = (given: any) => explain(modelOf({ elements: [lake()], ...given }), [], '2023-01-01').reservoirs[0];

test('each rule says what it wanted, and by how much and to which rule it lost', () => {
  const { headline, rules } = why({
    rules: [release('atMost', 30, { name: 'Channel' }), release('atLeast', 5), release('exactly', 42)],
  });
  expect(headline).toBe('Released 30 m³/s, as “Channel” wanted.');
  expect(rules.map(({ text }) => text)).toEqual([
    'Wanted at most 30 m³/s. It set the release.',
    'Wanted at least 5 m³/s. That was met.',
    'Wanted 42 m³/s. It lost by 12 m³/s to “Channel”.',
  ]);
});

test('a rule that is not in force says which part of its condition failed', () => {
  const zones = [
    { reservoir: 'Lake', name: 'Flood', top: 200 },
    { reservoir: 'Lake', name: 'Pool', top: 180 },
  ];
  const conditions = [
    { from: '04-01', to: '09-30' },
    { zone: 'Flood' },
    { comparisons: [{ signal: variableOf('Lake', 'level'), is: 'below', than: 120 }] },
  ];
  const { headline, rules } = why({
    units: 'us',
    zones,
    rules: conditions.map((when) => release('atLeast', 1, { when })),
  });
  expect(headline).toBe('Released 0 cfs: no rule asked for a release.');
  expect(rules.map(({ text }) => text)).toEqual([
    'Not in force: it holds only from 1 April to 30 September.',
    'Not in force: it holds only in the zone Flood.',
    'Not in force: Lake level was 492.13 ft, not below 393.7 ft.',
  ]);
});

test.each([
  ['No more water', [lake({ deadLevel: 149.9 })], 50],
  ['Outlet and turbine capacity', [lake(), plant()], 500],
  ['Minimum operating level', [lake({ minimumLevel: 160 }), plant()], 50],
  ['Minimum unit load', [lake(), plant({ minimumLoad: 0.6 })], 50],
  ['Bypass', [lake({ bypass: 60 })], 50],
])('the limit “%s” is named when it binds', (name, elements, flow) => {
  expect(why({ elements, rules: [release('exactly', flow)] }).governedBy).toBe(name);
});

test('the summary counts how often each rule governs, and what a minimum missed', () => {
  const rules = [
    release('atMost', 8),
    release('atLeast', fromSeries('Q')),
    release('exactly', 5),
    release('atLeast', 1),
  ];
  const { summary } = viewRun(modelOf({ days: 4, elements: [lake()], rules }), [series('Q', [1, 6, 10, 11])], {
    element: 'Lake',
  }) as RunView;
  expect(summary.slice(0, 4).map(({ share }) => share)).toEqual([0.5, 0.25, 0.25, 0]);
  expect(summary[1]).toMatchObject({ daysMissed: 2, volumeMissed: expect.closeTo(5 * DAY, 12) });
});

test.each(range(8))('on random network %d the explanation, the strip and the plot agree', (seed) => {
  const { model, stored } = randomSystem(seed);
  const { edges, governing, traces, summary } = viewRun(model, stored, { element: 'E1' }) as RunView;
  const step = edges.length >> 1;
  const [account] = explain(model, stored, isoDate(edges[step]), { reservoir: 'E1' }).reservoirs;
  expect(account.governedBy ?? 'No rule in force').toBe(governing!.causes[governing!.steps[step]].name);
  expect(account.outflow).toBeCloseTo(traces.get('outflow')!.values[step], 6);
  expect(sum(summary.map(({ share }) => share))).toBeCloseTo(1, 12);
  expect(JSON.stringify(account)).not.toMatch(/undefined|NaN/);
});

test('it says when the turbines could take no more, and where the rest of the water went', () => {
  const elements = [lake({ evaporation: 86.4, initialStorage: 75 }), plant({ fullFlow: 20 })];
  const { before, limit, after } = why({ elements, rules: [release('atLeast', 20)] });
  expect(before).toContain('with 75 % of its useful storage');
  expect(limit).toMatch(/^No more could have been released: the turbines were at their capacity\./);
  expect(after).toContain('The lake lost 1 m³/s to evaporation.');
  expect(why({ elements, rules: [release('atLeast', 19)] }).limit).toMatch(/^No physical limit bound/);
});
