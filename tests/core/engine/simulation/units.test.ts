import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { plantCurve } from '../../../../src/core/engine/physics/plant-curve.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { partSignals } from '../../../../src/core/engine/schema/parts.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { fromSeries, inflow, modelOf, problemsOf, release, rounded, timed } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const G = 0.00981;
/** So wide that its level hardly moves. */
const sea = (name: string, level: number, more = {}) => ({
  kind: 'reservoir',
  name,
  table: [
    [level - 10, 0],
    [level + 10, 2e7],
  ],
  initialStorage: 1e7,
  ...more,
});
const plantWith = (unitGroups: any[], more = {}) => ({
  kind: 'plant',
  name: 'Plant',
  reservoir: 'Lake',
  tailwater: [[0, 100]],
  unitGroups,
  ...more,
});

/** Hourly. `of('load', 'Big 1')` is a unit's, `of('power')` the plant's, and `at('Lake', 'level')` any element's. */
function hourly(given: any, stored: any[] = []) {
  const model = modelOf({ step: '1h', ...given });
  const signals: any[] = [
    ...model.elements.flatMap(partSignals),
    ...['power', 'turbine', 'head', 'starts', 'pumped', 'pumpPower'].map((each: any) => variableOf('Plant', each)),
    ...model.elements.filter(({ kind }) => kind === 'reservoir').map(({ name }) => variableOf(name, 'level')),
    variableOf('Lake', 'release'),
    variableOf(undefined, 'power'),
  ];
  const { runs, balanceError } = simulate(model, stored, signals);
  expect(balanceError).toBeLessThan(1e-8);
  const at = (element: string | undefined, variable: string, part?: string) => [
    ...runs[0].found[
      signals.findIndex((each) => each.element === element && each.variable === variable && each.part === part)
    ],
  ];
  return {
    model,
    at,
    of: (variable: string, part?: string) => at('Plant', variable, part),
    scores: runs[0].objectives,
  };
}

const BIG = {
  name: 'Big',
  count: 2,
  capacity: 48,
  fullFlow: 60,
  leastFlow: 18,
  roughZones: [[27, 39]],
  startCost: 2000,
  efficiency: [
    [0.3, 0.7],
    [0.8, 0.93],
    [1, 0.9],
  ],
};
const SMALL = {
  name: 'Small',
  capacity: 30,
  fullFlow: 20,
  leastFlow: 8,
  efficiencyByHead: {
    rows: [60, 110],
    columns: [0.4, 1],
    cells: [
      [0.75, 0.85],
      [0.8, 0.95],
    ],
  },
};
const NAMES = ['Big 1', 'Big 2', 'Small'];

/** Written apart from the product. NaN where the unit may not run. */
function bigPower(flow: number, head: number) {
  if (flow < 1e-7) return 0;
  if (flow < 18 - 1e-6 || flow > 60 + 1e-6 || (flow > 27 + 1e-6 && flow < 39 - 1e-6)) return NaN;
  const efficiency = flow < 48 ? 0.7 + (0.23 * (flow - 18)) / 30 : 0.93 - (0.03 * (flow - 48)) / 12;
  return Math.min(48, G * flow * head * efficiency);
}
function smallPower(flow: number, head: number) {
  if (flow < 1e-7) return 0;
  if (flow < 8 - 1e-6 || flow > 20 + 1e-6) return NaN;
  const [load, rise] = [(flow - 8) / 12, (head - 60) / 50];
  return G * flow * head * ((1 - rise) * (0.75 + 0.1 * load) + rise * (0.8 + 0.15 * load));
}
function bruteForce(flow: number, head: number) {
  let best = 0;
  for (let first = 0; first <= 60; first += 0.5) {
    for (let second = 0; second <= first && first + second <= flow; second += 0.5) {
      const power = bigPower(first, head) + bigPower(second, head) + smallPower(flow - first - second, head);
      if (power > best) best = power;
    }
  }
  return best;
}

describe('units that differ', () => {
  const elements = (head: number, groups: any[] = [BIG, SMALL]) => [sea('Lake', 100 + head), plantWith(groups)];

  test.each([70, 97])('yield what brute force does at a head of %d m, and keep out of rough zones', (head) => {
    const flows = range(144);
    const rules = [release('exactly', fromSeries('Flow'))];
    const { of } = hourly({ days: 6, elements: elements(head), rules }, [timed('Flow', flows)]);
    const [turbine, power] = [of('turbine'), of('power')];
    const takesAll = (step: number) => Math.abs(turbine[step] - step) < 1e-9;
    const own = NAMES.map((name) => of('turbine', name));
    for (const step of flows) {
      const [first, second, small] = own.map((each) => each[step]);
      expect(first + second + small).toBeCloseTo(turbine[step], 6);
      expect(bigPower(first, head) + bigPower(second, head) + smallPower(small, head)).toBeCloseTo(power[step], 3);
      if (takesAll(step)) expect(power[step], `${step} m³/s`).toBeGreaterThanOrEqual(0.999 * bruteForce(step, head));
    }
    expect(rounded(turbine.slice(6, 10))).toEqual([0, 0, 8, 9]);
    expect(flows.filter(takesAll).length).toBeGreaterThan(120);
  });

  test.each([70, 97])('take the least water for a power at a head of %d m', (head) => {
    const targets = range(24).map((hour) => 6 + (hour * head) / 24);
    const rules = [{ kind: 'power', limit: 'exactly', power: fromSeries('Load') }];
    const { of } = hourly({ elements: elements(head), rules }, [timed('Load', targets, { quantity: 'power' })]);
    const best = range(281).map((half) => bruteForce(half / 2, head));
    const [power, turbine] = [of('power'), of('turbine')];
    targets.forEach((target, hour) => {
      expect(power[hour]).toBeGreaterThan(target * (1 - 1e-4));
      expect(turbine[hour]).toBeLessThan(1.002 * (best.findIndex((each) => each >= target) / 2));
    });
  });

  test('stand still in an outage, and revenue is net of their starts', () => {
    const outages = [{ from: '2023-01-01', fromTime: '04:00', to: '2023-01-01', toTime: '06:00', units: 1 }];
    const flows = range(24).map((hour) => (hour < 2 ? 0 : hour < 10 ? 96 : 48));
    const { of, scores, model } = hourly(
      {
        elements: elements(70, [{ ...BIG, outages }]),
        rules: [release('exactly', fromSeries('Flow'))],
        objectives: [50, 0].map((price) => ({ kind: 'revenue', price })),
      },
      [timed('Flow', flows)],
    );
    expect(rounded(of('turbine', 'Big 2').slice(0, 11))).toEqual([0, 0, 48, 48, 0, 0, 48, 48, 48, 48, 0]);
    expect(['Big 1', 'Big 2'].map((name) => sum(of('starts', name)))).toEqual([1, 2]);
    expect(scores[0] / scores[1]).toBeCloseTo((50 * sum(of('power')) - 6000) / -6000, 9);
    const [{ after }] = explain(model, [timed('Flow', flows)], '2023-01-01T04:00').reservoirs;
    expect(after).toMatch(/Generating: Big 1 \(60 m³\/s, 37\.\d+ MW\)\. Out of service: Big 2\./);
  });

  test('run at the loads that a rule sets, though another combination would yield more', () => {
    const units = [
      { unit: 'Big 2', load: fromSeries('Load') },
      { unit: 'Small', load: 6 },
    ];
    const loads = range(24).map((hour) => [0, 10, 18, 30][hour % 4]);
    const { of, model } = hourly({ elements: elements(70), rules: [{ kind: 'unit-loads', units }] }, [
      timed('Load', loads, { quantity: 'power' }),
    ]);
    // 18 MW lies in the rough zone, and is raised to its top.
    expect(rounded(of('load', 'Big 2').slice(0, 4), 2)).toEqual(rounded([0, 10, bigPower(39, 70), 30], 2));
    expect(new Set(rounded(of('load', 'Small'), 2))).toEqual(new Set([6]));
    expect(sum(of('load', 'Big 1'))).toBe(0);
    setField(model, ['elements', 1, 'unitGroups', 0, 'name'], 'Francis');
    expect(model.rules[0]).toMatchObject({ units: [{ unit: 'Francis 2' }, { unit: 'Small' }] });
  });

  test('are checked', () => {
    const problems = (group: any, rules: any[] = []) =>
      problemsOf({ elements: elements(70, [{ ...BIG, ...group }]), rules }).join();
    expect(problems({})).toBe('');
    expect(problems({ leastFlow: 70 })).toMatch(/more than the full flow/);
    expect(problems({ roughZones: [[40, 30]] })).toMatch(/Row 1 must end above its beginning/);
    expect(problems({ pumpFlow: 40 })).toMatch(/need a lake to pump from/);
    expect(problems({}, [{ kind: 'pump-back' }])).toMatch(/has no reversible units/);
    expect(problems({}, [{ kind: 'unit-loads', units: [{ unit: 'Big' }] }])).toMatch(/has “Big 1” and “Big 2”/);
  });
});

describe.skipIf(withoutReferenceData())('Conowingo’s 13 units', () => {
  test('yield what the best of all 8,192 combinations does', () => {
    const rows = readFileSync(referenceFile('conowingo', 'turbines_Conowingo2.txt'), 'utf8').trim().split('\n');
    const [most, least, efficiency] = rows.map((row) => row.trim().split(/\s+/).map(Number));
    const CFS = 0.3048 ** 3;
    const groups = most.map((flow, unit) => ({
      name: `Unit ${unit + 1}`,
      capacity: 100,
      fullFlow: flow * CFS,
      leastFlow: least[unit] * CFS,
      efficiency: [[1, efficiency[unit]]],
    }));
    const curve = plantCurve(modelOf({ elements: [sea('Lake', 127), plantWith(groups)] }).elements[1] as any);
    const combinations = range(2 ** 13).map((mask) => {
      const running = range(13).filter((unit) => mask & (1 << unit));
      const total = (value: (unit: number) => number) => sum(running.map(value));
      const room = (unit: number) => (efficiency[unit] > 0.9 ? most[unit] - least[unit] : 0);
      return [
        total((unit) => least[unit]),
        total((unit) => most[unit]),
        total((unit) => least[unit] * efficiency[unit]),
        total(room),
      ];
    });
    let worst = 0;
    for (const flow of range(100).map((index) => 215 + 8.6 * index ** 2)) {
      const usable = Math.max(...combinations.map(([low, high]) => (low <= flow ? Math.min(flow, high) : 0)));
      const yields = combinations
        .filter(([low, high]) => low <= usable && usable <= high)
        .map(([low, , base, room]) => base + 0.9 * (usable - low) + 0.05 * Math.min(room, usable - low));
      worst = Math.max(worst, Math.abs(curve.powerAt(flow * CFS, 127, 0) / (G * 27 * CFS * Math.max(...yields)) - 1));
    }
    expect(worst).toBeLessThan(5e-4);
  });
});

describe('a lake below', () => {
  test.each([
    [undefined, [80, 80]],
    ['higher', [80, 75]],
    ['rating', [88, 75]],
  ])('gives the tailwater as %s', (tailwaterFrom, heads) => {
    const tailwater = [
      [10, 112],
      [50, 125],
    ];
    const plant = plantWith([], { capacity: 1000, fullFlow: 100, tailwater, lakeBelow: 'Pond', tailwaterFrom });
    const { of } = hourly(
      {
        elements: [sea('Lake', 200, { to: 'Pond' }), plant, sea('Pond', 120)],
        rules: [release('exactly', fromSeries('Flow'))],
      },
      [
        timed(
          'Flow',
          range(24).map((hour) => (hour === 0 ? 10 : 50)),
        ),
      ],
    );
    expect(rounded(of('head').slice(0, 2), 4)).toEqual(heads);
  });
});

const PRICES = range(48).map((hour) => 50 + ((hour * 7) % 24));
const prices = () => [timed('Price', PRICES, { quantity: 'price' })];

describe('reversible units', () => {
  const group = { name: 'Unit', count: 2, capacity: 100, fullFlow: 50, pumpFlow: 40, pumpEfficiency: 0.8 };
  const scheme = (rules: any[], more = {}, lakes = [sea('Lake', 200, { to: 'Pond' }), sea('Pond', 100)]) => ({
    elements: [...lakes, plantWith([group], { lakeBelow: 'Pond', ...more }), inflow(1, 'Pond')],
    rules,
    objectives: [undefined, 'Plant'].map((element) => ({ kind: 'revenue', element, price: 10 })),
  });
  const night = { kind: 'pump-back', when: { hours: [{ from: '00:00', to: '06:00' }] } };

  test('pump by a timetable, never while they generate, and pay for it', () => {
    const { of, at, scores } = hourly(scheme([night, release('exactly', 100)]));
    expect(of('pumped')).toEqual(range(24).map((hour) => (hour < 6 ? 80 : 0)));
    expect(of('turbine')).toEqual(range(24).map((hour) => (hour < 6 ? 0 : 100)));
    expect(at(undefined, 'power')[0]).toBeCloseTo((-G * 80 * 100) / 0.8, 4);
    expect(of('load', 'Unit 2')[0]).toBeCloseTo((-G * 40 * 100) / 0.8, 4);
    expect(sum(of('starts'))).toBe(4);
    expect(scores[1]).toBeCloseTo(scores[0], 9);
  });

  test('do the same in a daily step', () => {
    const { of } = hourly({ ...scheme([night, release('exactly', 100)]), step: '1d' });
    expect(rounded([...of('pumped'), ...of('turbine')])).toEqual([20, 75]);
  });

  test('give way to a higher rule that wants a release, and say so', () => {
    const { of, model } = hourly(
      scheme([release('atLeast', 30, { when: { hours: [{ from: '02:00', to: '03:00' }] } }), night]),
    );
    expect([of('pumped').slice(1, 4), of('turbine').slice(1, 4)]).toEqual([
      [80, 0, 80],
      [0, 30, 0],
    ]);
    expect(explain(model, [], '2023-01-01T02:00').reservoirs[0].after).toMatch(/a higher rule wanted a release/);
  });

  test('stop at the level set in either lake', () => {
    const small = (name: string, level: number, more = {}) =>
      sea(name, level, {
        table: [
          [level - 10, 0],
          [level + 10, 20],
        ],
        initialStorage: 10,
        ...more,
      });
    const lakes = [small('Lake', 200, { to: 'Pond' }), small('Pond', 100)];
    expect(hourly(scheme([night], { pumpsUpTo: 200.5 }, lakes)).at('Lake', 'level')[23]).toBeCloseTo(200.5, 9);
    const levels = hourly(scheme([night], { pumpsDownTo: 99.3 }, lakes)).at('Pond', 'level');
    // The step's own inflow comes after the pumps have taken their water.
    expect(Math.min(...levels)).toBeCloseTo(99.3 + 0.0036, 9);
  });

  test('pump in each day’s cheapest hours', () => {
    const { of } = hourly(
      { ...scheme([{ kind: 'pump-by-price', hours: 4.5, price: { kind: 'series', name: 'Price' } }]), days: 2 },
      prices(),
    );
    expect(rounded(of('pumped'))).toEqual(PRICES.map((price) => (price < 54 ? 80 : price === 54 ? 40 : 0)));
  });

  test('pump one by one where a rule says so', () => {
    const units = [
      { unit: 'Unit 1', load: 20 },
      { unit: 'Unit 2', pumping: fromSeries('Pump') },
    ];
    const { of } = hourly(scheme([{ kind: 'unit-loads', units }]), [
      timed(
        'Pump',
        range(24).map((hour) => 40 * (hour % 2)),
      ),
    ]);
    expect([of('pumped', 'Unit 2'), of('load', 'Unit 1')].map((each) => rounded(each.slice(0, 2), 2))).toEqual([
      [0, 40],
      [20, 0],
    ]);
  });
});

describe('peaking', () => {
  const elements = [sea('Lake', 200), plantWith([], { capacity: 1000, fullFlow: 100 })];
  const released = (rule: any, more = {}) =>
    rounded(hourly({ days: 2, elements, rules: [rule], ...more }, prices()).at('Lake', 'release'), 4);
  const byPrice = { kind: 'peak-by-price', flow: 30, base: 10, price: { kind: 'series', name: 'Price' } };
  const expected = PRICES.map((price) => (price > 68 ? 100 : price === 68 ? 40 : 10));

  test('fills the dearest hours of each day', () => {
    expect(released(byPrice)).toEqual(expected);
    expect(released(byPrice, { step: '1d' })).toEqual([30, 30]);
  });

  test('ranks the whole day in a run that begins within it', () => {
    const periods = [{ name: 'run', start: '2023-01-01', startTime: '09:00', end: '2023-01-02' }];
    expect(released(byPrice, { periods })).toEqual(expected.slice(9));
  });

  test('ranks the hours by a tariff, and refuses a price that cannot rank them', () => {
    const hours = [
      { from: '17:00', to: '19:00', value: 90 },
      { from: '14:00', to: '20:00', value: 60 },
    ];
    const tariff = { ...byPrice, flow: 20, price: { kind: 'timetable', hours, otherwise: 30 } };
    expect(released(tariff).slice(13, 21)).toEqual([10, 25, 25, 25, 100, 100, 25, 10]);
    expect(() => released({ ...byPrice, price: 40 })).toThrow(/give the price as a series, or by hour/);
  });

  test('fills a timetable, and then the other hours', () => {
    const rule = (flow: number) => ({ kind: 'peak-by-timetable', flow, hours: [{ from: '08:00', to: '14:00' }] });
    expect(released(rule(20)).slice(7, 15)).toEqual([0, 80, 80, 80, 80, 80, 80, 0]);
    expect(released(rule(40)).slice(7, 15)).toEqual([20, 100, 100, 100, 100, 100, 100, 20]);
  });
});
