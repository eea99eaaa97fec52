import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../../src/core/base/arrays.ts';
import type { AnySeries } from '../../../../../src/core/base/series/series.ts';
import { toDay } from '../../../../../src/core/base/time/dates.ts';
import { isoTime, parseIsoTime } from '../../../../../src/core/base/time/times.ts';
import { flowAtOpenings } from '../../../../../src/core/engine/physics/gate-settings.ts';
import { ofKind } from '../../../../../src/core/engine/schema/elements/index.ts';
import { answerPlans } from '../../../../../src/core/studies/operation/morning/answers.ts';
import { openMorning } from '../../../../../src/core/studies/operation/morning/open-morning.ts';
import { orderPage, orderText } from '../../../../../src/core/studies/operation/morning/order-page.ts';
import { describeStaleness, signOrder } from '../../../../../src/core/studies/operation/morning/order.ts';
import { thresholdsTable } from '../../../../../src/core/studies/operation/morning/plan-tables.ts';
import { netRelease } from '../../../../../src/core/studies/operation/morning/sheet-plan.ts';
import { simulatePlan } from '../../../../../src/core/studies/operation/morning/simulate-plan.ts';
import { createBasin } from '../../../../../src/core/studies/operation/basin.ts';
import { todayRequestSchema } from '../../../../../src/core/studies/operation/requests.ts';
import { idealPlant, river, seriesOf, smallModel, UNIT } from '../../../../support/dispatch.ts';

/** Four earlier years flow at 10, 20, 30 and 60 m³/s throughout. They are the members, and their mean is 30. */
const RIVER = seriesOf(
  'River',
  'flow',
  [
    [10, 20, 30, 60].flatMap((flow, year) =>
      range(toDay(`${2017 + year}-01-01`) - toDay(`${2016 + year}-01-01`)).fill(flow),
    ),
  ],
  '2016-01-01',
);
/** A metre holds 100 days of 1 m³/s. */
const lake = (more = {}) => ({
  kind: 'reservoir',
  name: 'Lake',
  table: [
    [100, 0],
    [120, 2000 * UNIT],
  ],
  ...more,
});
const release = (name: string, limit: string, flow: unknown) => ({
  kind: 'release',
  id: name,
  name,
  reservoir: 'Lake',
  limit,
  flow,
});
const STEADY = release('Steady', 'exactly', 20);
const GATES = {
  name: 'Sluices',
  type: 'gated',
  law: 'gateTable',
  count: 3,
  opens: 'inTurn',
  gateTable: {
    rows: [100, 120],
    columns: [0, 2],
    cells: [
      [0, 0],
      [0, 80],
    ],
  },
};

function open({
  elements = [lake()] as object[],
  rules = [STEADY] as object[],
  model: more = {},
  dispatch = {},
  series = [] as AnySeries[],
  request = {},
} = {}) {
  const model = smallModel([river('Lake'), ...elements], { horizon: 10, ...dispatch }, { rules, ...more });
  const contents = { model, series: [RIVER, ...series] };
  const asked = { date: '2020-01-01', source: 'history', nudge: false, starts: [{ reservoir: 'Lake', level: 110 }] };
  const { scene, known } = openMorning(
    contents,
    createBasin(model, contents.series),
    todayRequestSchema.parse({ ...asked, ...request }),
  );
  const plan = (...columns: any[]) =>
    simulatePlan(
      scene,
      columns.map((column) => ({ reservoir: 'Lake', measure: 'flow', ...column })),
    );
  const morning = (values: (number | null)[] = [], optimised: any = { absent: 'Off.' }) => ({
    ...known,
    rulesFingerprint: 'abc',
    answers: answerPlans(scene, { optimised, own: [{ reservoir: 'Lake', measure: 'flow', values }] }),
  });
  return { model, plan, morning };
}
const releases = (answer: any) => answer.dams[0].settings.map((setting: any) => setting.release);
const closeTo = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe('a morning’s plan', () => {
  it('follows the entries, and the rules wherever there is none', () => {
    const answer = open().plan({ values: [50, null, 5] });
    expect(releases(answer)).toEqual(closeTo([50, 20, 5, 20, 20, 20, 20]));
    expect(answer.dams[0].settings.map(({ setBy }) => setBy.name).slice(0, 2)).toEqual(['The plan', 'Steady']);
    expect(answer.dams[0].settings[2].endLevel).toBeCloseTo(110 + (90 - 75) / 100, 3);
    expect([answer.differences, answer.broken]).toEqual([[], []]);
  });

  it('keeps the water balance of any entries, whatever was tried before', () => {
    const { plan } = open();
    const entries = fc.array(fc.option(fc.integer({ min: 0, max: 100 })), { maxLength: 7 });
    fc.assert(
      fc.property(entries, (values) => {
        const released = range(7).reduce((all, day) => all + (values[day] ?? 20), 0);
        expect(plan({ values }).dams[0].settings[6].endLevel).toBeCloseTo(110 + (7 * 30 - released) / 100, 3);
      }),
      { seed: 22, numRuns: 30 },
    );
  });

  it('gives each threshold its chance, its earliest time and its worst', () => {
    const levelLimits = [{ name: 'Road', reservoir: 'Lake', side: 'below', level: 110.9 }];
    const { morning } = open({ dispatch: { levelLimits } });
    const road = (answer: any) => answer.thresholds.find(({ name }: any) => name.includes('Road'));
    // The wettest member gains 0.4 m a day, and the next 0.1 m.
    const planned = morning([40]);
    const [ruled, own] = [road(planned.answers.rules), road(planned.answers.own)];
    expect([ruled.chance, isoTime(ruled.earliest), ruled.worst, ruled.threshold]).toEqual([
      0.5,
      '2020-01-03T00:00',
      114,
      110.9,
    ]);
    expect([own.chance, isoTime(own.earliest), own.worst]).toEqual([0.25, '2020-01-03T00:00', 113.8]);
    expect(thresholdsTable(planned).rows.map(([name]) => name)).toEqual(['Above “Road”']);
  });

  it('says where the works give less than was entered, and which obligation is broken', () => {
    const outlets = [{ name: 'Valve', type: 'gated', law: 'constant', flow: 80 }];
    const rules = [release('Channel', 'atMost', 50), release('Fish', 'atLeast', 8), STEADY];
    const answer = open({ elements: [lake({ outlets })], rules }).plan({ values: [100, 3, 3, 30] });
    expect(releases(answer).slice(0, 4)).toEqual(closeTo([80, 3, 3, 30]));
    expect(answer.differences).toEqual([
      'From 2020-01-01, Lake releases 80 m³/s and not 100 m³/s (outlet and turbine capacity).',
    ]);
    expect(answer.broken).toEqual([
      'From 2020-01-01, Lake releases 80 m³/s, where “Channel” allows at most 50 m³/s.',
      'From 2020-01-02, Lake releases 3 m³/s, where “Fish” asks for at least 8 m³/s. It is broken in 1 later step too.',
    ]);
  });

  it('says that a flow which a falling lake cannot hold is a mean', () => {
    const outlets = [{ name: 'Valve', type: 'gated', law: 'orifice', opening: 3 }];
    const [difference] = open({ elements: [lake({ outlets })], rules: [STEADY] }).plan({ values: [500] }).differences;
    expect(difference).toContain('(outlet and turbine capacity). That is a mean');
  });

  it('quotes each broken obligation by its own flow, and not by a higher one’s', () => {
    const { plan } = open({ rules: [release('Flood', 'atLeast', 40), release('Fish', 'atLeast', 8)] });
    const claims = (flow: number) => plan({ values: [flow] }).broken.map((text) => text.split('where ')[1]);
    expect(claims(20)).toEqual(['“Flood” asks for at least 40 m³/s.']);
    expect(claims(3)).toEqual(['“Flood” asks for at least 40 m³/s.', '“Fish” asks for at least 8 m³/s.']);
  });

  it('blames a plan for no obligation that a higher one or the works overrule', () => {
    const overruled = open({ rules: [release('Channel', 'atMost', 5), release('Fish', 'atLeast', 8)] });
    expect(overruled.plan({ values: [5] }).broken).toEqual([]);
    expect(overruled.plan({ values: [4] }).broken).toHaveLength(1);
    const outlets = [{ name: 'Valve', type: 'gated', law: 'constant', flow: 5 }];
    const narrow = open({ elements: [lake({ outlets })], rules: [release('Fish', 'atLeast', 8)] });
    expect(narrow.plan({ values: [5] }).broken).toEqual([]);
    expect(narrow.plan({ values: [4] }).broken).toHaveLength(1);
  });

  it('takes a power, and openings beside it', () => {
    const { plan } = open({ elements: [lake({ outlets: [GATES] }), idealPlant('Plant', 40, { reservoir: 'Lake' })] });
    const answer = plan({ measure: 'power', values: [10.791] }, { measure: 'opening', gates: 2, values: [1] });
    const [{ power, plants, outlets }] = answer.dams[0].settings;
    // 10 m³/s at a head of 110 m, and two gates of 20 m³/s. The lake falls 0.2 m.
    expect(power! / 10.791).toBeCloseTo(1, 2);
    expect(plants[0].flow).toBeCloseTo(10, 1);
    expect(outlets[0].openings).toEqual([1, 1, 0]);
    expect(outlets[0].flow).toBeCloseTo(40 * (9.9 / 10), 1);
    expect(answer.differences).toEqual([]);
  });

  it('orders the openings that pass a flow at the morning’s level, around a stuck gate', () => {
    const outages = [{ from: '2020-01-01', to: '2020-01-05', gate: 1, stuckAt: 0.5 }];
    const { plan, model } = open({ elements: [lake({ outlets: [{ ...GATES, outages }] })] });
    const [{ outlets }] = plan({ values: [60] }).dams[0].settings;
    // The stuck gate passes about 10 m³/s more, which is spill.
    expect(outlets[0].openings).toEqual(closeTo([0.5, 2, 1], 1));
    const [reservoir] = ofKind(model.elements, 'reservoir');
    expect(flowAtOpenings(reservoir, reservoir.outlets[0], 110, outlets[0].openings!)).toBeCloseTo(outlets[0].flow, 2);
  });

  it('pumps a negative flow, and stops the rules’ pumping with a release of nothing', () => {
    const unitGroups = [{ name: 'Unit', count: 1, capacity: 50, fullFlow: 40, pumpFlow: 30 }];
    const plant = { kind: 'plant', name: 'Plant', reservoir: 'Lake', lakeBelow: 'Low', unitGroups };
    const low = {
      ...lake(),
      name: 'Low',
      table: [
        [0, 0],
        [20, 2000 * UNIT],
      ],
    };
    const rules = [{ kind: 'pump-back', id: 'pump', name: 'Pump', reservoir: 'Lake' }];
    const answer = open({ elements: [lake({ to: 'Low' }), low, plant], rules }).plan({ values: [-10, 0, 5] });
    expect(answer.dams[0].settings.slice(0, 4).map(netRelease)).toEqual(closeTo([-10, 0, 5, -30]));
    expect(answer.differences).toEqual([]);
  });

  it('refuses what cannot be set', () => {
    const { plan } = open();
    expect(() => plan({ measure: 'power', values: [1] })).toThrow('Lake has no plant');
    expect(() => plan({ values: [-1] })).toThrow('cannot be negative');
    expect(() => plan({ values: range(8) })).toThrow('a plan has 7 periods');
    expect(() => plan({ values: [1] }, { values: [2] })).toThrow('set twice');
  });

  it('begins at any hour of a daily project, and orders past the next morning', () => {
    const planned = open({ request: { time: '18:00' } }).morning([70]);
    expect((planned.answers.own as any).dams[0].settings[0].endLevel).toBeCloseTo(110 - 40 / 4 / 100, 4);
    const { order } = signOrder(planned, { plan: 'rules', by: 'Desk' });
    expect(order.periods.map((edge) => isoTime(edge))).toEqual([
      '2020-01-01T18:00',
      '2020-01-02T00:00',
      '2020-01-03T00:00',
    ]);
  });

  it('keeps the hours of an hourly project, and reads nothing after its morning', () => {
    const start = parseIsoTime('2019-12-01T00:00')!;
    const hourOfMorning = 31 * 24 + 5;
    const values = Float64Array.from(range(60 * 24), (hour) => (hour < hourOfMorning ? hour % 24 : 999));
    const orders = {
      name: 'Orders',
      quantity: 'flow',
      step: '1h',
      sampling: 'mean',
      start,
      members: [values],
      source: '',
      synthetic: false,
    } as const;
    const planned = open({
      rules: [release('Ordered', 'exactly', { kind: 'series', name: 'Orders' })],
      model: { step: '1h' },
      series: [orders],
      request: { time: '05:00' },
    }).morning([null, 77]);
    expect(releases(planned.answers.rules)).toEqual(closeTo(range(24).map((hour) => (hour + 5) % 24)));
    expect(releases(planned.answers.own).slice(0, 3)).toEqual(closeTo([5, 77, 7]));
    expect(planned.warnings).toContainEqual(expect.stringContaining('“Orders” is not known from 2020-01-01 05:00 on'));
  });

  it('holds the optimiser’s release for the order’s time, or says why there is none', () => {
    const { morning } = open();
    expect(morning().answers.optimiser).toEqual({ absent: 'Off.' });
    const { optimiser } = morning([], { flows: [{ name: 'Lake', flow: 33 }], warnings: [] }).answers;
    expect(releases(optimiser).slice(0, 2)).toEqual(closeTo([33, 20]));
  });
});

describe('a release order', () => {
  const { morning } = open({ elements: [lake({ outlets: [GATES] })], model: { units: 'us' } });

  it('needs a name, and a reason for anything but the rules’ answer', () => {
    expect(() => signOrder(morning([50]), { plan: 'own', by: 'Desk', reason: ' ' })).toThrow('Give a reason');
    expect(() => signOrder(morning(), { plan: 'rules', by: '' })).toThrow('Give the name');
    expect(() => signOrder(morning(), { plan: 'optimiser', by: 'Desk', reason: 'Why not' })).toThrow('Off.');
  });

  it('has a row for each change, in the project’s units, and keeps users’ text as text', () => {
    const sheet = signOrder(morning([60, 60.3]), { plan: 'own', by: '<b>Desk</b>', reason: 'A & B' });
    const { rows } = orderText(sheet).dams[0].table;
    expect(rows.map((row) => row[1])).toEqual(closeTo([60, 60.3]));
    expect(rows[0]).toContain('1: 6.56; 2: 3.28; the rest shut');
    const { html } = orderPage(JSON.parse(JSON.stringify(sheet)));
    expect(html).toBe(orderPage(sheet).html);
    expect(html).toContain('&#60;b&#62;Desk');
    expect(html).toContain('Release (cfs)');
  });

  it('is stale once the readings, the outlook or the rules have changed', () => {
    const seen = open().morning();
    const since = (now: typeof seen) => describeStaleness(seen, now, 'rules');
    expect(since(open().morning([5]))).toBeUndefined();
    expect(since(open({ request: { starts: [{ reservoir: 'Lake', level: 111 }] } }).morning())).toContain(
      'the readings changed',
    );
    expect(since(open({ request: { bias: 1.1 } }).morning())).toContain('the outlook changed');
    expect(since({ ...seen, rulesFingerprint: 'other' })).toContain('the rules changed');
  });
});
