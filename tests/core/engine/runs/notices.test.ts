import { describe, expect, test } from 'vitest';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import {
  formula,
  fromSeries,
  inflow,
  lake,
  modelOf,
  plant,
  release,
  run,
  series,
  timed,
} from '../../../support/models.ts';

describe('a formula with no value', () => {
  const broken = (unit: string) => formula(`SQRT(2 - DAY()) * 1 ${unit}`);
  const demand = { kind: 'diversion', name: 'Town', demand: 1 };
  test.each([
    ['Diversion “Town”, leaves in the river', { elements: [inflow(5, 'Town'), { ...demand, leaves: broken('m3/s') }] }],
    ['Channel “Canal”, capacity', { elements: [{ kind: 'channel', name: 'Canal', capacity: broken('m3/s') }] }],
    [
      'Objective “O0”, target',
      { objectives: [{ kind: 'reliability', of: variableOf('Lake', 'outflow'), target: broken('m3/s') }] },
    ],
    ['expected filling', { elements: [lake(), plant()], rules: [{ kind: 'full-power', filling: broken('%') }] }],
    [
      'comparison 1',
      {
        rules: [
          release('atLeast', 1, {
            when: { comparisons: [{ signal: variableOf('Lake', 'level'), is: 'above', than: broken('m') }] },
          }),
        ],
      },
    ],
    // The cause is named, and not the rule that the NaN reaches a day later.
    [
      'Inflow “River”',
      { elements: [lake(), inflow(broken('m3/s'))], rules: [release('exactly', formula('Lake.storage / 99 days'))] },
    ],
  ])('is named with its date: %s', (where, given) => {
    expect(() => run({ days: 5, elements: [lake()], ...given })).toThrow(
      new RegExp(`${where}.*: A formula has no value .*2023-01-03`),
    );
  });

  test('does not matter while its rule is not in force', () => {
    const rules = [release('atLeast', broken('m3/s'), { when: { to: '01-02' } })];
    expect(run({ days: 4, elements: [lake()], rules }).of('release')).toEqual([1, 0, 0, 0]);
  });
});

describe('a run says', () => {
  test('where the river’s flow first turns negative', () => {
    const elements = [
      inflow(fromSeries('Net'), 'Upper'),
      { kind: 'junction', name: 'Upper', to: 'Lower' },
      { kind: 'junction', name: 'Lower' },
    ];
    const warnings = (more: any[]) =>
      run({ days: 3, elements: [...elements, ...more] }, [series('Net', [5, -3, 5])]).warnings;
    expect(warnings([])).toEqual([
      'The flow here is negative on 2023-01-02: a loss of 0.2592 hm³ is passed on down the river.',
    ]);
    expect(warnings([inflow(4, 'Upper', 'Brook')])).toEqual([]);
  });

  const shallow = [
    [100, 0, 0],
    [200, 100, 2],
  ];
  const pump = { kind: 'pump', name: 'Pump', from: 'Lake', to: 'Upper', flow: 50, capacity: 50 };
  test.each([
    [/over 3 times its useful storage on 31 days/, [lake(), inflow(150)]],
    [/area changes by more than 30 %/, [lake({ table: shallow, evaporation: 3 }), inflow(15)]],
    [/could fill or empty a lake/, [lake(), lake({ name: 'Upper' }), pump]],
    [/With no storage/, [inflow(80, 'Plant'), plant({ reservoir: undefined, headwater: 900 })]],
  ])('that a month is too long a step: %s', (message, elements) => {
    expect(run({ days: 31, step: { unit: 'month' }, elements }).warnings.join()).toMatch(message);
    expect(run({ days: 31, elements }).warnings.join()).not.toMatch(/shorter step/);
  });

  test('what a minimum unit load generates beyond an exact target', () => {
    const elements = [lake({ fullLevel: 150 }), inflow(500), plant({ capacity: 45, minimumLoad: 0.5 })];
    const warnings = (power: number) => run({ elements, rules: [{ kind: 'power', limit: 'exactly', power }] }).warnings;
    // Half of 44.145 MW, less the 10 asked for, through a day.
    expect(warnings(10).join()).toMatch(/minimum load .* on 2023-01-01: 0.2897 GWh more/);
    expect(warnings(30)).toEqual([]);
  });
});

describe('a set of inflows', () => {
  const stored = [series('Q', [10]), series('Other', [30]), series('Outlook', [8], { source: 'Modelled: a forecast' })];
  const model = modelOf({
    elements: [
      lake(),
      inflow(fromSeries('Q')),
      inflow(formula('0.5 * Q + 3 m3/s'), 'Lake', 'Brook'),
      inflow(formula('MAX(Both - 35 m3/s, 0)'), 'Lake', 'Overflow'),
    ],
    derivedSeries: [{ name: 'Both', terms: [{ series: 'Q' }, { series: 'Other' }] }],
    rules: [release('exactly', formula('Outlook + Both'))],
    inflowSets: [
      { name: 'Dry', factors: Array(12).fill(0.5) },
      { name: 'Swapped', substitutions: [{ series: 'Q', by: 'Other' }] },
    ],
  });

  test('scales each inflow as a whole, and the series and forecasts that the rules read', () => {
    const dry = resolveScenario(model, stored, { inflows: 'Dry' });
    const signals = ['River', 'Brook', 'Overflow', 'Lake'].map((name) => variableOf(name, 'outflow'));
    expect(simulate(dry.model, dry.series, signals).runs[0].found.map(([flow]) => flow)).toEqual([5, 4, 2.5, 24]);
  });

  test('warns that a forecast does not follow a series that is swapped', () => {
    const warnings = (inflows: string) => (viewRun(model, stored, { scenario: { inflows } }) as any).warnings;
    expect(warnings('Swapped')).toMatchObject([{ message: expect.stringMatching(/forecast “Outlook”/) }]);
    expect(warnings('Dry')).toEqual([]);
  });
});

test('turbines that run on while a gate draws the lake below their intake are named, with a step that would do', () => {
  const outlets = [{ name: 'Gate', type: 'gated', law: 'constant', flow: 100 }];
  const elements = [lake({ minimumLevel: 149, outlets }), plant({ fullFlow: 10 })];
  const warningsAt = (step: string) =>
    simulate(modelOf({ step, elements, rules: [release('exactly', 40)] }), [], []).warnings.filter(({ message }) =>
      message.includes('minimum operating level'),
    );
  expect(warningsAt('1d')).toMatchObject([{ shorterStep: '1h', message: expect.stringContaining('2.456 m below') }]);
  expect(warningsAt('1h')).toEqual([]);
});

test('revenue says where its step hides that power is made in the dear hours', () => {
  const prices = Array.from({ length: 24 }, (_, hour) => (hour < 12 ? 10 : 90));
  const afternoons = { kind: 'timetable', hours: [{ from: '12:00', to: '00:00', value: 10 }], otherwise: 0 };
  const warns = (step: string, flow: unknown) =>
    run(
      {
        step,
        elements: [lake(), plant()],
        rules: [release('exactly', flow)],
        objectives: [{ kind: 'revenue', price: fromSeries('Price') }],
      },
      [timed('Price', prices, { quantity: 'price' })],
    ).warnings.some((warning) => warning.includes('dear hours'));
  expect([warns('1d', afternoons), warns('1h', afternoons), warns('1d', 5)]).toEqual([true, false, false]);
});
