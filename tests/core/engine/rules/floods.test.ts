import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { largestFlood, ruleDiagram } from '../../../../src/core/engine/model/rule-diagram.ts';
import { describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { interpolate } from '../../../../src/core/numerics/kernel/tables.ts';
import { countTurns, ENVELOPE, greatest, routeFlood, surcharge, uprightLake } from '../../../support/flood-rules.ts';
import { inflow, problemsOf, release, rounded } from '../../../support/models.ts';

const firstOutflow = (level: number, flow: number, rule = surcharge(), more = {}) =>
  routeFlood(uprightLake(level), [rule], () => flow, { minutes: 5, ...more }).outflow[0];
/** Up to 2,000 m³/s in 18 hours, and then a recession of 12 hours. */
const flood = (hour: number) => 50 + 1950 * (hour < 18 ? hour / 18 : Math.exp((18 - hour) / 12));
const gates = [{ name: 'Gates', type: 'gated', law: 'weir', sill: 95, flow: 200 }];
const envelopeAt = (flow: number) => interpolate({ x: ENVELOPE.map(([x]) => x), y: ENVELOPE.map(([, y]) => y) }, flow);
const TABLE = {
  rows: [99, 100, 102],
  columns: [500, 2000],
  cells: [
    [0, 700],
    [50, 1000],
    [500, 2000],
  ],
};
const byTable = surcharge({ by: 'table', table: TABLE });

describe('induced surcharge', () => {
  test('the worked releases', () => {
    expect(
      rounded(
        [92, 96, 99, 101].map((level) => firstOutflow(level, 2000)),
        2,
      ),
    ).toEqual([25.42, 328.54, 765.04, 1352.52]);
  });

  test('nothing while the lake can hold the whole recession, and the envelope’s outflow above the envelope', () => {
    expect(firstOutflow(91.35, 2000)).toBe(0);
    expect(firstOutflow(91.37, 2000)).toBeGreaterThan(0);
    expect(firstOutflow(101.3, 200)).toBeCloseTo(1000, 6);
    expect(firstOutflow(103, 200)).toBeCloseTo(3000, 6);
    expect(firstOutflow(103, 4000)).toBeCloseTo(4000, 6);
  });

  test('from 99 m the recession peaks on the envelope, at 101.159 m after 11.53 hours', () => {
    const { level, outflow } = routeFlood(uprightLake(99), [surcharge()], (hour) => 2000 * Math.exp(-hour / 12), {
      minutes: 1,
    });
    expect(Math.abs(greatest(level) - 101.159)).toBeLessThan(0.001);
    expect((level.indexOf(greatest(level)) + 1) / 60).toBeCloseTo(11.53, 1);
    expect(envelopeAt(greatest(outflow))).toBeCloseTo(greatest(level), 3);
  });

  test('the envelope and the recession are tunable', () => {
    const parameters = [
      { name: 'top', quantity: 'level', value: 103, min: 100, max: 105 },
      { name: 'ts', quantity: 'days', value: 0.5, min: 0.1, max: 2 },
    ];
    const [startsAt, recession] = parameters.map(({ name }) => ({ kind: 'parameter', name }));
    expect(firstOutflow(102, 2000, surcharge({ startsAt, recession }), { parameters })).toBeCloseTo(765.04, 2);
  });

  test('a table asks for nothing under its first level, and in proportion under its first inflow', () => {
    const cases = [
      [101, 1250],
      [98.9, 2000],
      [102, 100],
    ];
    expect(rounded(cases.map(([level, flow]) => firstOutflow(level, flow, byTable)))).toEqual([887.5, 0, 100]);
  });

  test('free spill counts towards the diagram’s outflow', () => {
    const outlets = [...gates, { name: 'Weir', type: 'spillway', law: 'weir', sill: 100, flow: 300 }];
    expect(routeFlood(uprightLake(101, { outlets }), [surcharge()], () => 2000).outflow[0]).toBeCloseTo(1352.52, 2);
  });

  test('the peak release is kept down to the level, then the inflow is followed, and a later flood starts afresh', () => {
    const twoFloods = (hour: number) => flood(hour) + (hour > 96 ? (flood(hour - 96) - 50) / 4 : 0);
    const { inflow, outflow, level } = routeFlood(uprightLake(99), [surcharge()], twoFloods, { days: 7 });
    const peak = outflow.indexOf(greatest(outflow));
    const back = level.findIndex((value, step) => step > peak && value < 100 + 1e-9);
    expect(back - peak).toBeGreaterThan(5);
    expect(new Set(outflow.slice(peak, back)).size).toBe(1);
    expect(new Set(rounded(level.slice(back, 96)))).toEqual(new Set([100]));
    expect(rounded(outflow.slice(back + 1, 96))).toEqual(rounded(inflow.slice(back + 1, 96)));
    const afresh = routeFlood(uprightLake(100), [surcharge()], (hour) => twoFloods(hour + 96), { days: 3 });
    // Only the base flow is carried over.
    expect(greatest(outflow.slice(96)) / greatest(afresh.outflow)).toBeCloseTo(1, 2);
  });

  test('a flood is forgotten at the level once the diagram calls for nothing', () => {
    const { outflow, level } = routeFlood(uprightLake(99), [surcharge({ until: 97 })], flood, { days: 4 });
    const back = level.findIndex((value) => value < 97 + 1e-9);
    expect(level[back]).toBeCloseTo(97, 9);
    expect(new Set(outflow.slice(back + 1, back + 12))).toEqual(new Set([0]));
  });

  test('radial gates stay at their largest opening, to the millimetre', () => {
    const outlets = [
      { name: 'Gates', type: 'gated', law: 'crestGate', sill: 90, width: 15, count: 4, weirCoefficient: 2 },
    ];
    const { outflow, level } = routeFlood(uprightLake(99, { outlets }), [surcharge({ keeps: 'opening' })], flood, {
      days: 3,
      minutes: 30,
    });
    // Q = Cw·W·[H^1.5 − (H − B)^1.5], solved for B.
    const openingIn = (step: number, head = level[step - 1] - 90) =>
      head - (head ** 1.5 - outflow[step] / 120) ** (2 / 3);
    const peak = outflow.indexOf(greatest(outflow));
    expect(level[peak] - level[peak + 15]).toBeGreaterThan(0.5);
    expect(openingIn(peak + 15)).toBeCloseTo(openingIn(peak + 1), 3);
  });

  test('a kept opening passes less as the head falls', () => {
    const { outflow, level } = routeFlood(
      uprightLake(99, { outlets: gates }),
      [surcharge({ keeps: 'opening' })],
      flood,
      { days: 3 },
    );
    const falling = range(5).map((hours) => level.indexOf(greatest(level)) + 1 + hours);
    const shares = falling.map((step) => outflow[step] / (200 * (level[step - 1] - 95) ** 1.5));
    expect(outflow[falling[4]]).toBeLessThan(outflow[falling[0]] - 20);
    for (const share of shares) expect(share).toBeCloseTo(shares[0], 3);
  });

  test.each([
    ['the peak release', surcharge()],
    ['the largest opening', surcharge({ keeps: 'opening' })],
    [
      'a flat envelope',
      surcharge({
        envelope: [
          [0, 100.5],
          [9000, 100.5],
        ],
      }),
    ],
    ['a table', byTable],
  ])('it converges as the step shrinks, and does not chatter: %s', (_, rule) => {
    const runs = [60, 10, 2, 1].map((minutes) =>
      routeFlood(uprightLake(98, { outlets: gates }), [rule, release('exactly', 100)], flood, { minutes, days: 4 }),
    );
    const peaks = runs.map(({ outflow }) => greatest(outflow));
    // The diagram is read at the start of a step, so the error is of first order in its length.
    for (const [at, minutes] of [60, 10, 2].entries())
      expect(Math.abs(peaks[at] / peaks[3] - 1)).toBeLessThan(0.0015 * minutes);
    expect(greatest(runs[2].level)).toBeCloseTo(greatest(runs[3].level), 2);
    for (const { outflow } of runs) expect(countTurns(outflow)).toBe(1);
  });

  test('a long step ends on the envelope, or on the table, and not far past it', () => {
    const formula = routeFlood(uprightLake(99), [surcharge()], () => 2000, { minutes: 720 });
    expect(formula.level[0]).toBeCloseTo(envelopeAt(formula.outflow[0]), 6);
    const table = routeFlood(uprightLake(99), [byTable], () => 2000, { minutes: 720 });
    expect(table.outflow[0]).toBeCloseTo(1000 + 500 * (table.level[0] - 100), 4);
  });

  test.each([
    [
      {
        envelope: [
          [0, 101],
          [500, 100],
        ],
      },
      'The envelope’s level falls in row 2.',
    ],
    [{ envelope: [] }, 'Give at least 1 row.'],
    [{ recession: 0 }, 'must be more than 0'],
    [{ by: 'table' }, 'Paste the manual’s table'],
    [{ keeps: 'opening' }, 'Lake has no gated outlet whose opening could be kept.'],
  ])('the check names a fault: %o', (more, message) => {
    expect(problemsOf({ elements: [uprightLake(99), inflow(1)], rules: [surcharge(more)] }).join()).toContain(message);
  });

  test('its diagram is what the rule releases, and the manual draws a flood on it', () => {
    const routed = routeFlood(uprightLake(98), [surcharge()], flood, { days: 4 });
    const { model } = routed;
    const path = largestFlood(routed, 'Test flood');
    const { curves } = ruleDiagram(model, model.rules[0], path)!;
    const { x, y } = curves.find(({ name }) => name === '2000 m³/s')!;
    for (const at of [5, 20, 35]) expect(firstOutflow(y[at], 2000)).toBeCloseTo(x[at], 4);
    expect(greatest([...curves.at(-1)!.x])).toBe(greatest(routed.outflow));
    const html = operatingManual(model, routed.stored, 'Rules', '2024-01-01', new Map([['Lake', path]]));
    expect(html).toMatch(/<\/svg>Envelope<\/span>.*<\/svg>Test flood<\/span>/s);
  });
});

describe('no more than the peak inflow', () => {
  const rules = [{ kind: 'peak-inflow', begins: 200, until: 100 }, release('exactly', 900)];
  const hourly = (flows: number[]) => (hour: number) => flows[Math.floor(hour)] ?? 0;

  test('a flood lasts until both the inflow and the lake are back, and the next has its own peak', () => {
    const flows = [100, 300, 600, 400, 100, 100, 100, 250, 210, 100];
    // 900 m³/s for an hour is 0.324 m.
    const { outflow } = routeFlood(uprightLake(100.7), rules, hourly(flows));
    expect(rounded(outflow.slice(0, 10))).toEqual([900, 300, 600, 600, 600, 600, 900, 250, 250, 900]);
  });

  test('spill counts towards it', () => {
    const outlets = [...gates, { name: 'Weir', type: 'spillway', law: 'weir', sill: 100, flow: 300 }];
    expect(routeFlood(uprightLake(101, { outlets }), rules, () => 500).outflow[0]).toBeCloseTo(500, 4);
  });
});

describe('rising and falling', () => {
  const flags = (when: any, flows: number[]) =>
    routeFlood(
      uprightLake(100),
      [release('exactly', 1, { when })],
      (hour) => flows[Math.floor(hour)] ?? 0,
    ).outflow.slice(0, flows.length);

  test('an inflow turns only once it is past the margin', () => {
    const flows = [100, 104, 110, 200, 195, 205, 190, 100, 103, 120];
    expect(flags({ inflow: 'rising' }, flows)).toEqual([0, 0, 1, 1, 1, 1, 0, 0, 0, 1]);
    expect(flags({ inflow: 'falling' }, flows)).toEqual([0, 0, 0, 0, 0, 0, 1, 1, 1, 0]);
    expect(flags({ inflow: 'falling', inflowMargin: 0.2 }, flows)).toEqual([0, 0, 0, 0, 0, 0, 0, 1, 1, 1]);
  });

  test('a rule that turns the lake switches by its margin, and no faster at a shorter step', () => {
    const rules = [release('exactly', 200, { when: { lake: 'rising', lakeMargin: 0.1 } })];
    // 100 m³/s moves the lake by 0.1 m in 2.78 hours: 17 switches in two days.
    const switches = [5, 1].map(
      (minutes) => countTurns(routeFlood(uprightLake(100), rules, () => 100, { minutes, days: 2 }).outflow) + 1,
    );
    expect(switches).toEqual([16, 17]);
  });
});

describe('together', () => {
  const rules = [
    surcharge(),
    { kind: 'peak-inflow', begins: 200, until: 99, share: 0.3 },
    release('atLeast', 800, { when: { lake: 'falling', inflow: 'falling' } }),
  ];
  const { model, stored, outflow } = routeFlood(uprightLake(96), rules, flood, { days: 4 });

  test('they read as sentences', () => {
    expect(model.rules.map((rule) => describeRule(rule, wordingOf(model, stored)))).toEqual([
      'In a flood, release at least what follows from the envelope and the recession. Then keep the peak release until the lake is back at 100 m.',
      'Once the inflow passes 200 m³/s, release at most 30 % of its peak so far, until the flood is over and the lake is back at 99 m.',
      'While the lake is falling (by more than 3 cm) and the inflow is falling (by more than 5 %): release at least 800 m³/s.',
    ]);
  });

  test('Why says what held and what did not', () => {
    const why = (date: string) => explain(model, stored, date).reservoirs[0].rules.map(({ text }) => text);
    expect(why('2023-01-01T00:00')).toEqual([
      'Not in force: the diagram calls for no outflow at this level and inflow.',
      'Not in force: no flood is under way.',
      'Not in force: the lake had not yet risen or fallen and the inflow had not yet risen or fallen.',
    ]);
    expect(why('2023-01-01T17:00')[2]).toBe('Not in force: the lake was rising and the inflow was rising.');
    expect(why('2023-01-01T17:00')[0]).toMatch(/an inflow of 1946 m³\/s, the diagram calls for an outflow of \d+/);
    expect(why('2023-01-02T10:00')[0]).toMatch(/asks for more, to keep the peak release/);
  });

  test('a run that is stopped in the flood carries on as the unbroken one', () => {
    const signals = [variableOf('Lake', 'outflow')];
    const firstDay = { ...model, periods: [{ ...model.periods[0], end: '2023-01-01' }] };
    const { state } = simulate(firstDay, stored, signals, { continues: true });
    expect([...simulate(model, stored, signals, { from: state }).runs[0].found[0]]).toEqual(outflow.slice(24));
  });
});
