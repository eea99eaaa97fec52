import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { formula, fromSeries, inflow, lake, plant, release, run, series } from '../../../support/models.ts';

/** A steady January, and then 10 and 30 m³/s by turns. */
const flows = [
  series(
    'Q',
    range(59).map((day) => (day < 31 ? 20 : day % 2 ? 10 : 30)),
  ),
];
const month = { unit: 'month' };
const found = (given: any, step: any = month) =>
  run({ days: 59, step, ...given }, flows).warnings.filter((message) => message.includes('shorter step'));
const into = (element: any, flow: any = fromSeries('Q')) => ({ elements: [inflow(flow, element.name), element] });
const gate = { name: 'Gate', type: 'gated', law: 'constant', flow: 25 };

test('a month hides a diversion’s shortage, and the run says so for that month alone', () => {
  const town = into({ kind: 'diversion', name: 'Town', demand: 18 });
  expect(run({ days: 59, step: month, ...town }, flows).of('shortage', 'Town')).toEqual([0, 0]);
  expect(found(town)).toEqual([
    expect.stringContaining('short of its demand for part of a step on 28 days, first on 2023-02-01'),
  ]);
  expect(found(into({ kind: 'diversion', name: 'Town', demand: 9 }))).toEqual([]);
});

test.each([
  ['more than its capacity', into({ kind: 'channel', name: 'Canal', capacity: 25 })],
  ['more than its capacity', into({ kind: 'channel', name: 'Canal', capacity: 25 }, formula('1 * Q'))],
  ['short of its demand', into({ kind: 'diversion', name: 'Town', demand: fromSeries('Q') }, 25)],
  ['more than its full flow', into(plant({ reservoir: undefined, headwater: 900, fullFlow: 25 }))],
  ['under a unit’s minimum load', into(plant({ reservoir: undefined, headwater: 900, minimumLoad: 0.15 }))],
  ['nearly full', { ...into(lake({ initialStorage: 100, outlets: [gate] })), rules: [{ kind: 'guide-curve' }] }],
  ['nearly empty', { ...into(lake({ initialStorage: 0 })), rules: [release('exactly', 20)] }],
  [
    'judged on a step’s mean flow',
    {
      elements: [lake({ to: 'Town' }), { kind: 'junction', name: 'Town' }, inflow(fromSeries('Q'), 'Town')],
      rules: [{ kind: 'downstream-flow', point: 'Town', limit: 'atMost', flow: 25 }],
    },
  ],
])('a threshold that the days straddle is pointed out at any step over a day: %s', (words, given) => {
  for (const step of [month, { unit: 'day', count: 2 }]) expect(found(given, step).join()).toContain(words);
  expect(found(given, { unit: 'day', count: 1 })).toEqual([]);
});

const of = variableOf('Lake', 'outflow');
test.each([
  ...['deficit', 'reliability', 'resilience', 'vulnerability'].map((kind) => ({ kind, of, target: 5 })),
  ...['days-beyond', 'pulses'].map((kind) => ({ kind, of, side: 'above', threshold: 5 })),
  { kind: 'flood-hazard', of, threshold: 5 },
  { kind: 'flow-alteration', of, natural: 'Q' },
  { kind: 'shore-flooding', reservoir: 'Lake', height: 1 },
  { kind: 'statistic', statistic: 'peak', of },
])('the objective $kind says that it sees only the steps', (objective) => {
  const given = { elements: [lake()], objectives: [objective] };
  expect(found(given)).toEqual([expect.stringContaining('sees one value each month')]);
  expect(found(given, { unit: 'day', count: 1 })).toEqual([]);
});

test('a mean loses nothing to a long step', () => {
  expect(found({ elements: [lake()], objectives: [{ kind: 'statistic', statistic: 'mean', of }] })).toEqual([]);
});
