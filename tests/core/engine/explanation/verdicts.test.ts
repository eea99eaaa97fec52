import { describe, expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import type { RunView } from '../../../../src/core/engine/runs/view.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { formula, fromSeries, inflow, lake, modelOf, plant, release, run, series } from '../../../support/models.ts';

function judged(given: any, stored: any[] = []) {
  const model = modelOf(given);
  const { summary, edges } = viewRun(model, stored, { element: 'Lake' }) as RunView;
  return { summary, on: (step: number) => explain(model, stored, isoDate(edges[step])).reservoirs[0] };
}

describe('days lost to a higher rule', () => {
  const flood = [series('Q', [100, 0, 0, 0, 0])];
  const zones = [{ reservoir: 'Lake', name: 'Pool', top: 150, guide: true }];
  const given = (safe: number, capacity: number) => ({
    days: 5,
    zones,
    elements: [
      lake({ outlets: [{ name: 'Gate', type: 'gated', law: 'constant', flow: capacity }] }),
      inflow(fromSeries('Q')),
    ],
    rules: [release('atMost', safe, { name: 'Safe' }), { kind: 'guide-curve' }],
  });

  test('are counted for a guide curve, apart from those lost to the works', () => {
    expect(judged(given(500, 60), flood).summary[1]).toMatchObject({ daysMissed: 1, daysOverruled: 0 });
    // 30, 30, 30 and then 10 m³/s: the lake ends three days above its curve.
    const cut = judged(given(30, 60), flood);
    expect(cut.summary[1]).toMatchObject({ daysMissed: 3, daysOverruled: 3 });
    expect(cut.on(0).rules[1]).toMatchObject({ kept: false, overruledBy: ['Safe'], missedBy: expect.closeTo(70, 6) });
  });

  test.each([
    [130_000, 4, 0],
    [20_000, 54, 54],
  ])(
    'at Folsom, under a safe release of %d cfs, the guide curve is missed on %d days, %d of them so',
    (cfs, daysMissed, daysOverruled) => {
      const { model, series: stored } = loadExample('folsom');
      const rules = model.rules.map((rule) =>
        rule.name === 'Safe release' ? { ...rule, flow: cfs * 0.3048 ** 3 } : rule,
      );
      const { summary } = viewRun({ ...model, rules }, stored, { element: 'Folsom' }) as RunView;
      expect(summary[2]).toMatchObject({ name: 'Guide curve', daysMissed, daysOverruled });
    },
  );

  test('do not include days on which the works could not have passed more', () => {
    const { summary, on } = judged(given(50, 30), flood);
    expect(summary[1]).toMatchObject({ daysMissed: 3, daysOverruled: 0 });
    expect(on(0).rules[1].text).toBe('Wanted 100 m³/s. It lost by 70 m³/s to the limit “Outlet and turbine capacity”.');
  });

  test('leave out days on which a supply draws the lake below its curve, though Why names the winner', () => {
    const { summary, on } = judged({
      days: 3,
      zones,
      elements: [lake()],
      rules: [release('atLeast', 5), { kind: 'guide-curve' }],
    });
    expect(summary[1]).toMatchObject({ daysMissed: 0, daysOverruled: 0 });
    expect(on(1).rules[1]).toMatchObject({ status: 'lost', kept: true, overruledBy: ['Rule 1'], missedBy: 5 });
  });

  test('leave out days on which a higher rule asked for more still than the works could pass', () => {
    const { summary } = judged({
      elements: [lake(), plant({ fullFlow: 30 })],
      rules: [release('atLeast', 100), release('exactly', 40)],
    });
    expect(summary[1]).toMatchObject({ daysMissed: 1, daysOverruled: 0 });
  });

  test('leave out days on which spill alone passes a maximum, though a higher rule wanted more than it', () => {
    const { summary, on } = judged({
      elements: [lake({ initialStorage: 100 }), inflow(200), plant({ fullFlow: 30 })],
      rules: [release('atLeast', 100), release('atMost', 50)],
    });
    expect(summary[1]).toMatchObject({ daysMissed: 1, daysOverruled: 0 });
    expect(on(0).rules[1].text).toBe(
      'Wanted at most 50 m³/s. The release met that. Even so, Lake outflow was 200 m³/s, against 50 m³/s.',
    );
  });

  test('are put down to the rule that was against it, and not to one that pulled its way', () => {
    const rules = [release('atLeast', 20), release('atMost', 10), release('exactly', 42)];
    expect(judged({ elements: [lake()], rules }).on(0).rules[2].overruledBy).toEqual(['Rule 2']);
  });
});

test('a ramp limit is judged on the release, whatever spills, and is listed once', () => {
  const elements = [lake({ initialStorage: 100, initialRelease: 10 }), inflow(300)];
  const ramp = { kind: 'flow-ramp', rise: 5, fall: 5 };
  const steady = judged({ days: 4, elements, rules: [ramp, release('exactly', 10)] });
  expect(steady.summary[0].daysMissed).toBe(0);
  expect(steady.on(1).rules.map(({ text }) => text)).toEqual([
    'Wanted at most 15 m³/s and at least 5 m³/s. That was met.',
    'Wanted 10 m³/s. It set the release.',
  ]);
  // The spill must not hide a fall, either.
  const jumps = judged({ days: 4, elements, rules: [release('exactly', fromSeries('Q')), ramp] }, [
    series('Q', [10, 30, 30, 10]),
  ]);
  expect(jumps.summary[1]).toMatchObject({ daysMissed: 2, daysOverruled: 2 });
});

test('a minimum that the spill makes up for is kept, in Why as in the summary', () => {
  const { summary, on } = judged({
    elements: [lake({ initialStorage: 100 }), inflow(80)],
    rules: [release('atMost', 10), release('atLeast', 50)],
  });
  expect(summary[1].daysMissed).toBe(0);
  expect(on(0).rules[1]).toMatchObject({
    status: 'met',
    kept: true,
    text: expect.stringContaining('outflow was 80 m³/s'),
  });
});

describe('a rule for a point two days downstream', () => {
  const reach = { kind: 'reach', name: 'Reach', to: 'Town', travelTime: 2 };
  const elements = [
    lake({ to: 'Reach' }),
    reach,
    { kind: 'junction', name: 'Town' },
    inflow(fromSeries('Side'), 'Town'),
  ];
  const limit = { kind: 'downstream-flow', point: 'Town', limit: 'atMost', flow: 100 };

  test('is judged on the day that the water arrives', () => {
    const { summary, on } = judged({ days: 6, elements, rules: [limit, release('exactly', 50)] }, [
      series('Side', [0, 0, 0, 130, 0, 0]),
    ]);
    expect([0, 1, 2, 3, 4, 5].map((step) => on(step).rules[0].kept)).toEqual([
      true,
      false,
      true,
      true,
      undefined,
      undefined,
    ]);
    expect(on(1).headline).toContain(
      'Town inflow was 130 m³/s when this water arrived, on 2023-01-04, against 100 m³/s',
    );
    expect(on(5).rules[0].text).toContain('arrives after the run ends');
    expect(summary[0]).toMatchObject({ daysMissed: 1, daysOverruled: 0 });
  });

  test('names the rule that it lost to, when its water arrives after the run and the works hold that rule back', () => {
    const { on } = judged(
      {
        days: 2,
        elements: [...elements, plant({ fullFlow: 30 })],
        rules: [release('atLeast', 80), { ...limit, flow: 20 }],
      },
      [series('Side', [0, 0])],
    );
    expect(on(1).rules[1].text).toContain('It lost by 10 m³/s to “Rule 1”.');
  });

  test('is not blamed for a demand that comes before its first water can', () => {
    const town = { kind: 'diversion', name: 'Town', demand: 10 };
    const { summary } = judged({
      days: 6,
      elements: [lake({ to: 'Reach' }), reach, town],
      rules: [{ kind: 'demand', diversion: 'Town' }],
    });
    expect(summary[0].daysMissed).toBe(0);
  });

  test('reads a formula’s dates on the day of arrival', () => {
    const rules = [{ ...limit, flow: formula('IF(DAY() = 4, 20 m3/s, 100 m3/s)') }, release('exactly', 50)];
    const { of } = run({ days: 6, elements, rules }, [series('Side', [0, 0, 0, 0, 0, 0])]);
    expect(of('inflow', 'Town')).toEqual([0, 0, 50, 20, 50, 50]);
  });
});

describe('where the installed power is the cap', () => {
  // At a head of 50 m, 22.0725 MW take 50 of the turbines' 100 m³/s.
  const elements = [lake({ fullLevel: 150 }), inflow(500), plant({ capacity: 22.0725 })];

  test('it is named, and not the turbines’ flow', () => {
    const { governedBy, headline } = judged({ elements, rules: [release('exactly', 80)] }).on(0);
    expect(governedBy).toBe('Installed power');
    expect(headline).toContain('the turbines were held to 50 m³/s at this head by the installed power, 22.07 MW');
  });

  test('a power target above it is told so', () => {
    const { limit } = judged({ elements, rules: [{ kind: 'power', limit: 'atLeast', power: 30 }] }).on(0);
    expect(limit).toMatch(/^No more could have been generated than the installed power, 22.07 MW/);
  });
});

test('a rule that holds for part of a month is judged on its own days', () => {
  const season = { when: { from: '01-01', to: '01-10' } };
  const { summary, on } = judged({
    days: 31,
    step: { unit: 'month' },
    elements: [lake({ to: 'Town' }), { kind: 'junction', name: 'Town' }, inflow(8, 'Town')],
    rules: [release('atMost', 6), { kind: 'downstream-flow', point: 'Town', limit: 'atLeast', flow: 20, ...season }],
  });
  expect(summary[1]).toMatchObject({ daysMissed: expect.closeTo(10, 9), daysOverruled: expect.closeTo(10, 9) });
  expect(on(0).rules[1].text).toContain('Town inflow was 14 m³/s for part of the step, against 20 m³/s');
});
