import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { OBJECTIVE_KINDS } from '../../../../src/core/engine/objectives/registry.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { resolveRequest } from '../../../../src/core/engine/runs/request.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import {
  DAY,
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
  series,
  timed,
} from '../../../support/models.ts';

const river = (flow: any, more: any = {}) => ({
  elements: [inflow(flow, 'Gauge'), { kind: 'junction', name: 'Gauge' }],
  ...more,
});
const flowsOf = (flow: any, more: any, stored: any[] = []) =>
  rounded(run(river(flow, more), stored).of('outflow', 'Gauge'));
const gated = (more: any = {}) =>
  lake({ outlets: [{ name: 'Gate', type: 'gated', law: 'constant', sill: 100, flow: 1000 }], ...more });
const WORKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'];
const peak = { days: WORKDAYS, from: '07:00', to: '22:00' };

describe('series of any resolution', () => {
  test.each(['15min', '6h', '1d', '1mo'])(
    'meet at a step of %s, and a day of 25 hours has all its water and prices',
    (step) => {
      const prices = timed('Price', range(100), { quantity: 'price', step: '15min', start: '2021-10-30T22:00Z' });
      const stored = [
        prices,
        series('Q', [10], { start: '2021-10-31' }),
        series('E', [2.4], { quantity: 'depthRate', step: 'month', start: '2021-10-01' }),
      ];
      const elements = [inflow(fromSeries('Q')), lake({ evaporation: fromSeries('E') })];
      const { model, of, timeline } = run({ start: '2021-10-31', step, timeZone: 'Europe/Oslo', elements }, stored);
      expect(of('storage').at(-1)).toBeCloseTo(50 + ((10 * DAY - 0.0024) * 25) / 24, 10);
      const [price] = simulate(model, stored, [{ kind: 'series', name: 'Price' }]).runs[0].found;
      expect(sum(price.map((value, at) => value * timeline.days[at] * 96))).toBeCloseTo(sum(range(100)), 8);
    },
  );

  test('are delayed and averaged by hours', () => {
    const stored = [timed('Q', range(48))];
    const second = { start: '2023-01-02', step: '1h' };
    expect(flowsOf(formula('LAG(Q, 90 minutes)'), second, stored).slice(0, 2)).toEqual([22.5, 23.5]);
    expect(flowsOf(formula('MEAN(Q, 3 hours)'), second, stored).slice(0, 2)).toEqual([23, 24]);
    expect(flowsOf(formula('MEAN(Q, 3 hours)'), { ...second, step: '1d' }, stored)).toEqual([34.5]);
    expect(flowsOf(formula('LAG(D, 6 hours)'), { start: '2023-01-02' }, [series('D', [4, 8])])).toEqual([7]);
    const derivedSeries = [{ name: 'Late', terms: [{ series: 'Q' }], lagHours: 2 }];
    expect(flowsOf(fromSeries('Late'), { step: '1h', derivedSeries }, stored).slice(0, 4)).toEqual([0, 0, 0, 1]);
  });

  test('say at what time they fail a run', () => {
    const problems = (values: number[], step = '1h') =>
      problemsOf(river(fromSeries('Q'), { step }), [timed('Q', values)]).join();
    expect(problems(range(24).with(5, NaN))).toContain('has a gap at 2023-01-01 05:00');
    expect(problems(range(24).with(5, NaN), '1d')).toContain('has a gap at 2023-01-01 05:00');
    expect(problems(range(20))).toContain('ends at 2023-01-01 20:00, and the run at 2023-01-02 00:00');
  });
});

describe('a timetable', () => {
  const flow = { kind: 'timetable', hours: [{ ...peak, value: 24 }], otherwise: 0 };
  const dam = (rule: any, step: string) => ({ days: 2, step, elements: [gated()], rules: [rule] });

  // 1 January 2023 was a Sunday.
  test.each([release('exactly', flow), release('exactly', 24, { when: { hours: [peak] } })])(
    'releases the same water at any step',
    (rule) => {
      expect(rounded(run(dam(rule, '1d')).of('release'))).toEqual([0, 15]);
      expect(rounded(run(dam(rule, '6h')).of('release'))).toEqual([0, 0, 0, 0, 0, 20, 24, 16]);
      expect(rounded(run(dam(rule, '1h')).of('release')).indexOf(24)).toBe(24 + 7);
    },
  );

  test('follows the clocks', () => {
    const hours = [{ from: '07:00', to: '08:00', value: 1 }];
    const spring = { start: '2021-03-28', step: '1h', timeZone: 'Europe/Oslo' };
    expect(flowsOf({ kind: 'timetable', hours, otherwise: 0 }, spring).indexOf(1)).toBe(6);
    expect(flowsOf(formula('HOUR() * 1 m3/s'), spring).slice(0, 4)).toEqual([0, 1, 3, 4]);
    expect(problemsOf(river(formula('HOUR() * 1 m3/s'))).join()).toContain('HOUR() needs a step under a day');
  });

  test('has tunable numbers, a sentence and checks', () => {
    const tuned = { ...flow, hours: [{ ...peak, value: { kind: 'parameter', name: 'high' } }] };
    const parameters = [{ name: 'high', quantity: 'flow', value: 48, min: 0, max: 100 }];
    const { model, of } = run({ ...dam(release('exactly', tuned), '1d'), parameters });
    expect(rounded(of('release'))).toEqual([0, 30]);
    expect(describeRule(model.rules[0], wordingOf(model, []))).toContain(
      '48 m³/s Monday to Friday from 07:00 to 22:00 and 0 m³/s at other times',
    );
    const hidden = { ...flow, hours: [...flow.hours, { days: ['monday'], from: '08:00', to: '09:00', value: 5 }] };
    expect(problemsOf(dam(release('exactly', hidden), '1h')).join()).toContain('Row 2 of the timetable never counts');
    expect(problemsOf(dam(release('exactly', 1, { when: { hours: [{ days: [] }] } }), '1h')).join()).toContain(
      'holds on no day',
    );
  });

  test('is explained by the hour', () => {
    const rule = release('exactly', 24, { when: { hours: [peak] } });
    const why = (step: string, time: string) => explain(modelOf(dam(rule, step)), [], time);
    expect(why('1h', '2023-01-02T06:30')).toMatchObject({ time: '2023-01-02T06:00', endTime: '2023-01-02T07:00' });
    expect(why('1h', '2023-01-02T06:30').reservoirs[0].rules[0].text).toBe(
      'Not in force: it holds only Monday to Friday from 07:00 to 22:00.',
    );
    expect(why('1d', '2023-01-02').reservoirs[0].rules[0].text).toContain('for 15 hours of the step’s 24 hours');
  });
});

describe('a reach', () => {
  function moments(reach: any, step: string) {
    const elements = [inflow(fromSeries('Q'), 'Reach'), { kind: 'reach', name: 'Reach', ...reach }];
    const { of, timeline } = run({ days: 30, step, elements }, [
      series(
        'Q',
        range(30).map((day) => Number(day === 0)),
      ),
    ]);
    const spread = (flows: number[]) => {
      const mean = (power: number) =>
        sum(flows.map((flow, at) => flow * timeline.days[at] * (at * timeline.days[0]) ** power));
      return [mean(0), mean(1), mean(2) - mean(1) ** 2];
    };
    const [entering, leaving] = [spread(of('inflow', 'Reach')), spread(of('outflow', 'Reach'))];
    return {
      lowest: Math.min(...of('outflow', 'Reach')),
      gained: rounded(
        leaving.map((value, at) => value - entering[at]),
        5,
      ),
    };
  }

  test.each(['1d', '6h', '1h', '10min'])('keeps its volume, its travel time and Muskingum’s spread at %s', (step) => {
    expect(moments({ travelTime: 2 }, step).gained).toEqual([0, 2, 0]);
    // The variance is K²·(1 − 2·X).
    const { lowest, gained } = moments({ routing: 'muskingum', travelTime: 1.5, weighting: 0.2 }, step);
    expect(lowest).toBeGreaterThanOrEqual(0);
    expect(gained.slice(0, 2)).toEqual([0, 1.5]);
    expect(gained[2]).toBeCloseTo(1.35, 1);
  });
});

describe('a level or a ramp', () => {
  test('moves through the day as it does from day to day', () => {
    const points = [
      { date: '01-01', value: 150 },
      { date: '01-11', value: 140 },
    ];
    const zones = [
      { reservoir: 'Lake', name: 'Guide', guide: true, top: { kind: 'seasonal', between: 'linear', points } },
    ];
    const { of } = run({
      start: '2023-01-02',
      days: 2,
      step: '6h',
      zones,
      elements: [gated()],
      rules: [{ kind: 'guide-curve', days: 0 }],
    });
    expect(rounded(of('level'))).toEqual(range(8).map((step) => 149.75 - step / 4));
    const rules = [{ kind: 'flow-ramp', rise: formula('2 m3/s/hour') }, release('exactly', 100)];
    expect(
      rounded(run({ step: '30min', elements: [gated({ initialRelease: 0 })], rules }).of('release')).slice(0, 3),
    ).toEqual([1, 2, 3]);
  });
});

describe('a period', () => {
  const flood = { name: 'flood', start: '2023-01-01T22:30', end: '2023-01-02T01:00', step: '1h' };
  const given = river(fromSeries('Q'), { periods: [{ name: 'all', start: '2023-01-01', end: '2023-01-02' }, flood] });
  const stored = [series('Q', [-1, 2])];

  test('starts and ends at a time, at a step of its own, and its warnings give times', () => {
    const { runs, timeline, warnings } = simulate(modelOf(given), stored, [variableOf('Gauge', 'outflow')], {
      period: 'flood',
    });
    expect([[...runs[0].found[0]], [...timeline.days].map((days) => 24 * days)]).toEqual([
      [-1, -1, 2],
      [0.5, 1, 1],
    ]);
    expect(warnings.map(({ message }) => message).join()).toContain(
      'negative for 90 minutes, first at 2023-01-01 22:30',
    );
  });

  test('gives way to a scenario’s step, and that to the request’s', () => {
    const model = modelOf({ ...given, scenarios: [{ name: 'Fine', period: 'flood', step: '5min' }] });
    const stepFor = (request: any) => resolveRequest(model, stored, request).model.step;
    expect(
      [{}, { period: 'flood' }, { scenario: 'Fine' }, { scenario: 'Fine', step: { unit: 'month' } }].map(stepFor),
    ).toEqual([
      { unit: 'day', count: 1 },
      { unit: 'minute', minutes: 60 },
      { unit: 'minute', minutes: 5 },
      { unit: 'month' },
    ]);
    expect(checkModel(model, stored)).toEqual([]);
  });
});

describe('objectives', () => {
  const of = variableOf('Plant', 'outflow');
  const supply = { of, target: 20 };
  const objectives = [
    { kind: 'days-beyond', of, side: 'below', threshold: 20 },
    { kind: 'pulses', of, side: 'above', threshold: 30 },
    { kind: 'pulses', measure: 'duration', of, side: 'above', threshold: 30 },
    ...['deficit', 'reliability', 'resilience', 'vulnerability'].map((kind) => ({ kind, ...supply })),
    { kind: 'energy' },
    { kind: 'energy', from: '11-01', to: '03-31', year: 'worst' },
    { kind: 'firm-power' },
    { kind: 'mean-power' },
    { kind: 'revenue', price: { kind: 'timetable', hours: [{ ...peak, value: 80 }], otherwise: 30 } },
    { kind: 'flood-hazard', of, threshold: 10 },
    { kind: 'flow-alteration', of, natural: 'Natural' },
    { kind: 'fit', of, record: 'Natural' },
    { kind: 'statistic', statistic: 'peak', of },
    { kind: 'formula', statistic: 'mean', subject: fromSeries('Q'), quantity: 'flow' },
    { kind: 'spill', element: 'Plant' },
    { kind: 'shore-flooding', reservoir: 'Lake', height: -60 },
    { kind: 'filling-time', reservoir: 'Lake' },
    { kind: 'payback-time', reservoir: 'Lake', demand: 0 },
  ];
  const daily = range(730).map((day) => 25 + 20 * Math.sin(day / 9) + (day % 5) + day / 100);
  const scores = (step: string, flows: any) => {
    const elements = [
      inflow(fromSeries('Q'), 'Plant'),
      plant({ reservoir: undefined, headwater: 120, fullFlow: 40 }),
      inflow(5, 'Lake', 'Brook'),
      lake(),
    ];
    const stored = [
      flows,
      series(
        'Natural',
        daily.map((flow) => flow * 1.2),
      ),
    ];
    return simulate(
      modelOf({ start: '2021-01-01', days: 730, step, elements, objectives }),
      stored.map((each) => ({ ...each, start: each.step === 'day' ? 18_628 : each.start })),
      [],
    ).runs[0].objectives;
  };

  test('of every kind are the same at a shorter step, where the water is', () => {
    expect(new Set(objectives.map(({ kind }) => kind)).size).toBe(OBJECTIVE_KINDS.length);
    const [byDay, byHours] = ['1d', '3h'].map((step) => scores(step, series('Q', daily)));
    expect(byDay.every(Number.isFinite)).toBe(true);
    expect(rounded(byHours)).toEqual(rounded(byDay));
  });

  test('that count events or rank days do not count each afternoon’s peak', () => {
    const peaking = timed(
      'Q',
      daily.flatMap((flow) => [0, 2 * flow]),
      { step: '12h', start: '2021-01-01' },
    );
    const [byDay, byHours] = ['1d', '12h'].map((step) => rounded(scores(step, peaking)));
    const onDays = objectives.flatMap(({ kind }, at) =>
      ['pulses', 'resilience', 'vulnerability', 'flow-alteration'].includes(kind) ? at : [],
    );
    expect(onDays.map((at) => byHours[at])).toEqual(onDays.map((at) => byDay[at]));
    expect(byHours[0]).toBeCloseTo((365 + daily.filter((flow) => 2 * flow < 20).length / 2) / 2, 6);
  });
});
