import { describe, expect, test } from 'vitest';
import { mean, range } from '../../../../src/core/base/arrays.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { standardDeviation } from '../../../../src/core/numerics/statistics/summary.ts';
import {
  DAY,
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
} from '../../../support/models.ts';

const releases = (given: any, stored: any[] = []) =>
  rounded(run({ elements: [lake()], ...given }, stored).of('release'));
const zone = (name: string, top: any, more: any = {}) => ({ reservoir: 'Lake', name, top, ...more });

describe('the stack', () => {
  test('a lower rule never undoes a higher one', () => {
    expect(releases({ rules: [release('atLeast', 50), release('atMost', 30)] })).toEqual([50]);
    expect(releases({ rules: [release('atMost', 30), release('atLeast', 50)] })).toEqual([30]);
    expect(releases({ rules: [release('exactly', 5), release('atLeast', 50)] })).toEqual([5]);
    expect(releases({ rules: [release('atMost', 30), release('atLeast', 10), release('exactly', 20)] })).toEqual([20]);
    expect(releases({ rules: [release('atMost', 30)] })).toEqual([0]);
  });

  test('a rule that is off takes no part, whatever is wrong with it', () => {
    expect(
      releases({ rules: [release('exactly', fromSeries('Gone'), { enabled: false }), release('exactly', 3)] }),
    ).toEqual([3]);
  });

  test('a rule holds in its zone, by the level at the start of the step', () => {
    const zones = [zone('Flood', 160), zone('Conservation', 148), zone('Buffer', 45, { measure: 'storage' })];
    const rules = ['Flood', 'Conservation', 'Buffer'].map((name, at) =>
      release('exactly', 30 - 10 * at, { when: { zone: name } }),
    );
    expect(releases({ days: 5, zones, rules })).toEqual([30, 20, 20, 10, 10]);
    expect(releases({ elements: [lake({ initialStorage: 90 })], zones, rules })).toEqual([30]);
  });

  test('a rule holds while all of its comparisons do', () => {
    const comparisons = [
      { signal: variableOf('Lake', 'inflow'), is: 'atLeast', than: 2 },
      { signal: fromSeries('Q'), is: 'below', than: 4 },
    ];
    const given = {
      days: 4,
      elements: [lake(), inflow(fromSeries('Q'))],
      rules: [release('exactly', 9, { when: { comparisons } })],
    };
    expect(releases(given, [series('Q', [1, 2, 3, 4])])).toEqual([0, 9, 9, 0]);
  });

  test('a rule sees this step’s flows upstream, and the last step’s downstream', () => {
    const copyOf = (element: string) => ({
      kind: 'table',
      of: variableOf(element, 'release'),
      points: [
        { at: 0, value: 0 },
        { at: 99, value: 99 },
      ],
    });
    const elements = [lake({ name: 'Upper', to: 'Lake' }), lake({ to: 'Lower' }), lake({ name: 'Lower' })];
    const rules = [
      release('exactly', copyOf('Lake'), { reservoir: 'Upper' }),
      release('exactly', fromSeries('Q')),
      release('exactly', copyOf('Lake'), { reservoir: 'Lower' }),
    ];
    const { of } = run({ days: 3, elements, rules }, [series('Q', [1, 2, 3])]);
    expect([rounded(of('release', 'Upper')), rounded(of('release', 'Lower'))]).toEqual([
      [0, 1, 2],
      [1, 2, 3],
    ]);
  });
});

describe('kinds of rule', () => {
  test('the guide curve is followed, at once or over some days', () => {
    const top = {
      kind: 'seasonal',
      between: 'linear',
      points: [
        { date: '01-01', value: 148 },
        { date: '01-11', value: 138 },
      ],
    };
    const levels = (guide: any, days: number) =>
      rounded(
        run({
          days: 3,
          elements: [lake(), inflow(5)],
          zones: [zone('Pool', guide, { guide: true })],
          rules: [{ kind: 'guide-curve', days }],
        }).of('level'),
      );
    expect(levels(top, 1)).toEqual([148, 147, 146]);
    expect(levels(142, 2)).toEqual([146, 144, 143]);
  });

  test('a share of the inflow is passed', () => {
    expect(
      releases({ elements: [lake(), inflow(8)], rules: [{ kind: 'pass-inflow', limit: 'exactly', share: 0.75 }] }),
    ).toEqual([6]);
  });

  test('the level is kept on its side of a limit', () => {
    const levelWith = (side: string, level: number, flow: number) =>
      run({ elements: [lake()], rules: [{ kind: 'level-limit', side, level }, release('exactly', flow)] }).of('level');
    expect(rounded([...levelWith('above', 149, 500), ...levelWith('below', 147, 0)])).toEqual([149, 147]);
  });

  test('a demand is met beyond the local inflow, and hedged below a filling', () => {
    const elements = (initialStorage: number) => [
      lake({ to: 'Town', initialStorage }),
      inflow(3, 'Town'),
      { kind: 'diversion', name: 'Town', demand: 20 },
    ];
    const rules = [{ kind: 'demand', diversion: 'Town', hedgeBelow: 0.4, leastShare: 0.5 }];
    expect(releases({ elements: elements(50), rules })).toEqual([17]);
    expect(rounded(run({ elements: elements(20), rules }).of('delivered', 'Town'))).toEqual([15]);
  });

  test('a ramp limit holds from the release before the start, where that is known', () => {
    const rules = [{ kind: 'flow-ramp', rise: 4, fall: 1 }, release('exactly', fromSeries('Q'))];
    const wanted = [series('Q', [20, 20, 0, 0])];
    expect(releases({ days: 4, rules, elements: [lake({ initialRelease: 2 })] }, wanted)).toEqual([6, 10, 9, 8]);
    expect(releases({ days: 4, rules }, wanted)).toEqual([20, 20, 19, 18]);
    expect(releases({ days: 4, step: { unit: 'day', count: 2 }, rules }, wanted)).toEqual([20, 18]);
  });

  test('a level ramp releases what would rise too fast', () => {
    expect(
      rounded(run({ days: 2, elements: [lake(), inflow(100)], rules: [{ kind: 'level-ramp', rise: 2 }] }).of('level')),
    ).toEqual([152, 154]);
  });

  const town = (travelTime: number) => [
    lake({ to: 'Reach' }),
    { kind: 'reach', name: 'Reach', to: 'Town', travelTime },
    inflow(fromSeries('Local'), 'Town'),
    { kind: 'junction', name: 'Town' },
  ];
  const local = [series('Local', [0, 0, 0, 35, 10, 0, 0])];
  const atTown = (limit: string, flow: number) => ({ kind: 'downstream-flow', point: 'Town', limit, flow });

  test('a limit downstream cuts the release one travel time before the local flood', () => {
    const { of } = run({ days: 7, elements: town(2), rules: [atTown('atMost', 40), release('exactly', 60)] }, local);
    expect(of('release').slice(0, 5)).toEqual([40, 5, 30, 40, 40]);
    expect(of('outflow', 'Town').slice(2)).toEqual([40, 40, 40, 40, 40]);
  });

  test('a limit downstream holds with a travel time between two steps, and a minimum too', () => {
    const flows = (rules: any[]) => run({ days: 7, elements: town(1.5), rules }, local).of('outflow', 'Town');
    expect(Math.max(...flows([atTown('atMost', 40), release('exactly', 60)]))).toBeCloseTo(40, 12);
    expect(Math.min(...flows([atTown('atLeast', 20)]).slice(2))).toBeCloseTo(20, 12);
  });

  test('two reservoirs under one limit downstream keep to it together', () => {
    const elements = [lake({ to: 'Town' }), lake({ name: 'Other', to: 'Town' }), { kind: 'junction', name: 'Town' }];
    const rules = ['Lake', 'Other'].flatMap((reservoir) => [
      { ...atTown('atMost', 40), reservoir },
      release('exactly', 30, { reservoir }),
    ]);
    expect(run({ days: 3, elements, rules }).of('outflow', 'Town')).toEqual([40, 40, 40]);
  });

  test('a point that is not downstream is refused', () => {
    const elements = [lake(), { kind: 'junction', name: 'Town' }];
    expect(problemsOf({ elements, rules: [atTown('atMost', 40)] }).join()).toMatch(
      /“Town” is not downstream of “Lake”/,
    );
  });

  const small = (more: any) =>
    lake({
      name: 'Small',
      table: [
        [100, 0],
        [200, 25],
      ],
      initialStorage: 5,
      ...more,
    });

  test('two reservoirs in series are brought to the same filling', () => {
    const { of } = run({
      elements: [lake({ to: 'Small' }), small({})],
      rules: [{ kind: 'balance-series', limit: 'exactly', other: 'Small' }],
    });
    expect(rounded([...of('filling'), ...of('filling', 'Small')])).toEqual([0.44, 0.44]);
  });

  test('of two reservoirs side by side the fuller releases first, and then both in proportion', () => {
    const rules = [{ kind: 'balance-parallel', reservoirs: ['Lake', 'Small'], limit: 'exactly', flow: 20 / DAY }];
    const { of } = run({ days: 2, elements: [lake(), small({})], rules });
    expect([rounded(of('filling')), rounded(of('filling', 'Small'))]).toEqual([
      [0.3, 0.12],
      [0.2, 0.12],
    ]);
  });

  test('an override holds on its dates alone', () => {
    const rules = [
      { kind: 'override', first: '2023-01-02', last: '2023-01-03', limit: 'exactly', flow: 1 },
      release('atLeast', 5),
    ];
    expect(releases({ days: 4, rules })).toEqual([5, 1, 1, 5]);
  });

  test('the valve policy settles where its outflow equals the inflow', () => {
    const outlets = [{ name: 'Gate', type: 'gated', law: 'constant', flow: 100 }];
    const rules = [{ kind: 'valve', lowest: 100, opening: 0.2, from: 120, to: 140, highest: 160 }];
    const levelAt = (flow: number) =>
      run({ days: 200, elements: [lake({ outlets }), inflow(flow)], rules })
        .of('level')
        .at(-1);
    expect(levelAt(10)).toBeCloseTo(110, 2);
    expect(levelAt(60)).toBeCloseTo(150, 2);
  });

  test('radial basis functions add up their bells', () => {
    const inputs = [{ signal: variableOf('Lake', 'level'), lowest: 100, highest: 200 }];
    const bases = [{ weight: 0.5, terms: [{ centre: 0.25, radius: 0.5 }] }];
    const rules = [{ kind: 'radial-basis', lowest: 10, highest: 30, offset: 0.1, inputs, bases }];
    expect(releases({ rules })).toEqual(rounded([10 + 20 * (0.1 + 0.5 * Math.exp(-0.25))]));
  });
});

describe('a shared power target', () => {
  const names = ['A', 'B', 'C'];
  const elements = names.flatMap((name, at) => [
    lake({
      name,
      table: [
        [100, 0],
        [200, 1e9],
      ],
      initialStorage: [2e8, 3e8, 5e8][at],
    }),
    plant({ name: `${name} plant`, reservoir: name, capacity: [50, 50, 20][at], fullFlow: 1000 }),
  ]);
  const powers = (power: number, own: any[] = []) => {
    const { of } = run({ elements, rules: [...own, { kind: 'system-power', reservoirs: names, power, byFilling: 1 }] });
    return rounded(
      names.map((name) => of('power', name)[0]),
      3,
    );
  };

  test('goes by filling, and what one plant cannot take goes to the others', () => {
    expect(powers(30)).toEqual([6, 9, 15]);
    expect(powers(70)).toEqual([20, 30, 20]);
    expect(powers(500)).toEqual([50, 50, 20]);
  });

  test('counts what the reservoirs’ own rules generate', () => {
    expect(powers(30, [{ kind: 'power', reservoir: 'A', limit: 'atLeast', power: 20 }])).toEqual([22, 3, 5]);
  });

  test('is made up by the others where a higher rule holds one back, or its condition leaves it out', () => {
    expect(powers(30, [{ kind: 'power', reservoir: 'C', limit: 'exactly', power: 5 }])).toEqual([10, 15, 5]);
    const zones = names.map((reservoir) => ({ reservoir, name: 'Low', measure: 'level', top: 140 }));
    const all = [...names.map((reservoir) => ({ reservoir, name: 'High', measure: 'level', top: 200 })), ...zones];
    const rules = [{ kind: 'system-power', reservoirs: names, power: 30, byFilling: 1, when: { zone: 'Low' } }];
    const { of } = run({ elements, zones: all, rules });
    expect(
      rounded(
        names.map((name) => of('power', name)[0]),
        3,
      ),
    ).toEqual([12, 18, 0]);
  });

  test('is met down a cascade whose lower pond is empty, and is a violation only beyond what all can make', () => {
    const cascade = (power: number) => ({
      days: 3,
      elements: [
        lake({ to: 'Pond' }),
        plant({ capacity: 40 }),
        lake({ name: 'Pond', initialStorage: 0 }),
        plant({ name: 'Lower', reservoir: 'Pond', capacity: 100, fullFlow: 500, tailwater: [[0, 90]] }),
      ],
      rules: [{ kind: 'system-power', reservoirs: ['Lake', 'Pond'], power }],
    });
    const missed = (power: number) =>
      (viewRun(modelOf(cascade(power)), [], {}) as any).summary.some(({ daysMissed }) => daysMissed > 0);
    for (const power of run(cascade(30)).of('power', null)) expect(power).toBeCloseTo(30, 1);
    expect([missed(30), missed(90)]).toEqual([false, true]);
  });

  test('out of its season, it is not taken to send water to those that look ahead', () => {
    const given = (rules: any[]) => ({
      elements: [
        lake({ to: 'Lower' }),
        plant(),
        lake({ name: 'Lower' }),
        plant({ name: 'Second', reservoir: 'Lower' }),
      ],
      rules: [{ kind: 'full-power', reservoir: 'Lower', filling: 0.505 }, ...rules],
    });
    const summer = { kind: 'system-power', reservoirs: ['Lake'], power: 30, when: { from: '06-01', to: '08-31' } };
    expect(run(given([summer])).of('release', 'Lower')).toEqual([0]);
    expect(run({ ...given([summer]), start: '2023-07-01' }).of('release', 'Lower')).toEqual([100]);
  });

  test('has noise that is seeded by the date, and can be switched off', () => {
    const months = range(12).map(() => 1);
    const weights = { storageWeight: 1, priceWeight: 0, outlookWeight: 0, indexWeight: 0 };
    const rules = [
      { kind: 'weighted-power', reservoirs: names, ...weights, prices: months, meanFlows: months, noise: 0.05 },
    ];
    const power = (start: string, days: number, noise: boolean) =>
      simulate(modelOf({ start, days, elements, rules }), [], [variableOf(undefined, 'power')], { noise }).runs[0]
        .found[0];
    const [quiet, noisy] = [power('2023-01-01', 2000, false), power('2023-01-01', 2000, true)];
    expect(quiet[0]).toBeCloseTo(35, 4);
    expect(mean(noisy) / mean(quiet)).toBeCloseTo(1, 2);
    expect(standardDeviation(noisy) / mean(noisy)).toBeCloseTo(0.05, 2);
    expect(power('2023-01-03', 1, true)[0]).toBeCloseTo(noisy[2], 3);
  });
});
