import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import {
  DAY,
  fromSeries,
  inflow,
  lake,
  modelOf,
  problemsOf,
  release,
  rounded,
  run,
  series,
} from '../../../support/models.ts';

const user = (name: string, demand: any, more: any = {}) => ({ kind: 'diversion', name, demand, ...more });
const intake = (name: string, demand: any, more: any = {}) => user(name, demand, { reservoir: 'Lake', ...more });
const reach = (to: string, more: any = {}) => ({ kind: 'reach', name: 'Reach', to, travelTime: 0, ...more });

function deliveries(given: any, stored: any[] = []) {
  const model = modelOf(given);
  const names = model.elements.filter(({ kind }) => kind === 'diversion').map(({ name }) => name);
  const { runs, balanceError } = simulate(
    model,
    stored,
    names.map((name) => variableOf(name, 'delivered')),
  );
  expect(balanceError).toBeLessThan(1e-9);
  return Object.fromEntries(names.map((name, at) => [name, rounded([...runs[0].found[at]])]));
}
const why = (given: any, name: string, date = '2023-01-01') =>
  explain(modelOf(given), [], date).users!.find((each) => each.user === name)!;

describe('an intake', () => {
  test('draws below the dead level, down to its own', () => {
    const elements = [
      lake({ deadLevel: 150 }),
      intake('High', 1 / DAY, { intakeLevel: 148.5 }),
      intake('Deep', 1 / DAY, { intakeLevel: 146 }),
    ];
    const given = { days: 5, elements, rules: [release('atLeast', 5)] };
    const { of } = run(given);
    expect(rounded(of('level'))).toEqual([148, 147, 146, 146, 146]);
    expect(of('release')).toEqual([0, 0, 0, 0, 0]);
    expect(rounded(of('shortage', 'High').map((flow) => flow * DAY))).toEqual([0, 1, 1, 1, 1]);
    expect(why(given, 'High', '2023-01-02').causes[0].text).toMatch(/“Lake” had no more above the intake, at 148.5 m/);
  });

  test('returns water below the dam, or to its own lake', () => {
    const elements = [
      lake({ to: 'Below' }),
      { kind: 'junction', name: 'Below' },
      intake('Town', 10, { returned: 0.3 }),
      intake('Cooling', 1000, { returned: 0.99, returnTo: 'Lake' }),
    ];
    const { of } = run({ elements });
    expect(rounded([of('inflow', 'Below'), of('delivered', 'Cooling'), of('pumped')].flat())).toEqual([3, 1000, 20]);
  });

  test('shares with its equals, and yields to a senior', () => {
    const elements = [lake({ initialStorage: 0 }), inflow(10), intake('A', 4), intake('B', 8)];
    expect(deliveries({ elements: [...elements, intake('C', 4, { priority: 1 })] })).toEqual({
      A: [2],
      B: [4],
      C: [4],
    });
  });

  test('yields to a senior for whom its lake releases', () => {
    const elements = [
      lake({ initialStorage: 0, to: 'Senior' }),
      inflow(10),
      intake('Junior', 8),
      user('Senior', 7, { priority: 1 }),
    ];
    expect(deliveries({ elements, rules: [{ kind: 'demand', diversion: 'Senior' }] })).toEqual({
      Junior: [3],
      Senior: [7],
    });
    expect(deliveries({ elements })).toEqual({ Junior: [8], Senior: [0] });
  });

  test('is checked, and goes with its lake', () => {
    const elements = [lake(), intake('Town', 1, { intakeLevel: 90 })];
    const problems = problemsOf({ elements, rules: [{ kind: 'demand', diversion: 'Town' }] });
    expect(problems).toEqual([
      expect.stringMatching(/below the first row/),
      expect.stringMatching(/draws straight from/),
    ]);
    const model = modelOf({ elements });
    removeElement(model, 'Lake');
    expect(model.elements).toEqual([]);
  });
});

describe('a junior user', () => {
  const junior = (more: any = {}) => user('Junior', 20, { to: 'Reach', priority: 2, ...more });
  const senior = (demand: any) => user('Senior', demand, { priority: 1 });

  test('covers the losses, and counts the tributaries and its own return flow', () => {
    const rest = [inflow(10, 'Junior'), reach('Senior', { lossShare: 0.2 }), inflow(2, 'Senior', 'Side'), senior(6)];
    expect(deliveries({ elements: [junior(), ...rest] })).toEqual({ Junior: [5], Senior: [6] });
    expect(deliveries({ elements: [junior({ returned: 0.375 }), ...rest] })).toEqual({ Junior: [8], Senior: [6] });
    expect(why({ elements: [junior(), ...rest] }, 'Junior').causes.map(({ text }) => text)).toEqual([
      '10 m³/s was not there: the river brought 10 m³/s.',
      '5 m³/s was left for the senior user “Senior”.',
    ]);
  });

  test('leaves today what the senior wants when it arrives', () => {
    const elements = [inflow(10, 'Junior'), junior(), reach('Senior', { travelTime: 2 }), senior(fromSeries('D'))];
    expect(deliveries({ days: 5, elements }, [series('D', [0, 0, 3, 9, 1])])).toEqual({
      Junior: [7, 1, 9, 9, 9],
      Senior: [0, 0, 3, 9, 1],
    });
  });

  test('counts what is in transit on a slower tributary', () => {
    const side = { kind: 'reach', name: 'Slow', to: 'Senior', travelTime: 3, initialFlow: 1 };
    const elements = [inflow(10, 'Junior'), junior(), reach('Senior', { travelTime: 1 }), senior(8)];
    const given = { days: 6, elements: [...elements, inflow(fromSeries('Q'), 'Slow', 'Side'), side] };
    expect(deliveries(given, [series('Q', [5, 2, 9, 0, 0, 0])])).toEqual({
      Junior: [3, 3, 7, 4, 10, 2],
      Senior: [1, 8, 8, 8, 8, 8],
    });
  });

  test('leaves nothing that would not arrive', () => {
    const canal = { kind: 'channel', name: 'Reach', to: 'Senior', capacity: 4 };
    expect(deliveries({ elements: [inflow(10, 'Junior'), junior(), canal, senior(9)] })).toEqual({
      Junior: [6],
      Senior: [4],
    });
  });

  test('leaves water for an intake on a lake below', () => {
    const elements = [
      inflow(10, 'Junior'),
      junior({ to: 'Lake' }),
      lake({ initialStorage: 3 * DAY }),
      intake('Senior', 7, { priority: 1 }),
    ];
    expect(deliveries({ days: 2, elements })).toEqual({ Junior: [6, 3], Senior: [7, 7] });
  });

  test('shares the burden with an equal on another branch', () => {
    const branch = (name: string, demand: number) => [
      inflow(10, name, `${name} river`),
      user(name, demand, { to: 'Senior', priority: 2 }),
    ];
    expect(deliveries({ elements: [...branch('A', 10), ...branch('B', 5), senior(14)] })).toEqual({
      A: [4],
      B: [2],
      Senior: [14],
    });
  });

  // The oracle routes the steady river in plain numbers, with one user's taking changed.
  test.each(range(60))('never takes what a short senior would get, nor leaves more, on random river %i', (seed) => {
    const random = seedRandom(seed);
    const count = 3 + below(random, 4);
    const sites = range(count).map((at) => ({
      next: at + 1 + below(random, Math.min(2, count - at - 1) || 1),
      flow: 8 * uniform(random),
      demand: 1 + 12 * uniform(random),
      priority: 1 + below(random, 3),
      returned: 0.6 * uniform(random) * below(random, 2),
      lossShare: 0.4 * uniform(random),
      travelTime: below(random, 3),
    }));
    const elements = sites.flatMap(({ next, flow, demand, lossShare, travelTime, ...more }, at) => [
      inflow(flow, `U${at}`, `I${at}`),
      user(`U${at}`, demand, { ...more, to: `R${at}` }),
      { kind: 'reach', name: `R${at}`, travelTime, lossShare, ...(next < count && { to: `U${next}` }) },
    ]);
    const taken = Object.values(deliveries({ days: 60, elements })).map((flows) => flows.at(-1)!);
    const arriving = sites.map(({ flow }) => flow);
    sites.forEach(
      ({ next, returned, lossShare }, at) =>
        (arriving[next] += (arriving[at] - taken[at] * (1 - returned)) * (1 - lossShare)),
    );
    const downstream = (at: number): number[] =>
      sites[at].next < count ? [sites[at].next, ...downstream(sites[at].next)] : [];
    const share = (at: number) => taken[at] / sites[at].demand;
    sites.forEach(({ priority, demand }, at) => {
      const owed = downstream(at).filter((other) => sites[other].priority <= priority);
      for (const other of taken[at] > 1e-4 ? owed : [])
        expect(share(other)).toBeGreaterThan((sites[other].priority < priority ? 1 : share(at)) - 1e-4);
      if (taken[at] < Math.min(demand, arriving[at]) - 1e-4)
        expect(Math.min(...owed.map((other) => arriving[other] - taken[other]))).toBeLessThan(1e-4);
    });
  });
});

describe('a licence', () => {
  const farm = (more: any) => user('Farm', 10, { licence: 30 * DAY, ...more });

  test('is renewed on its date', () => {
    const stored = [series('Q', [4, ...range(11).map(() => 50)], { start: '2020-12-26' })];
    const given = { start: '2020-12-26', days: 12, elements: [inflow(fromSeries('Q'), 'Farm'), farm({})] };
    expect(deliveries(given, stored).Farm).toEqual([4, 10, 10, 6, 0, 0, 10, 10, 10, 0, 0, 0]);
  });

  test('gives each year its volume where a step holds the date', () => {
    const elements = [inflow(50, 'Farm'), farm({ licenceFrom: '01-13', licenceUsed: 10 * DAY })];
    const { Farm } = deliveries({ days: 21, step: { unit: 'day', count: 7 }, elements });
    expect(
      rounded(
        Farm.map((flow) => 7 * flow),
        4,
      ),
    ).toEqual([20, 20, 10]);
  });

  test('holds over a moving window', () => {
    const given = { days: 11, elements: [inflow(50, 'Farm'), farm({ licence: 25 * DAY, licenceWindow: 5 })] };
    expect(deliveries(given).Farm).toEqual([10, 10, 5, 0, 0, 10, 10, 5, 0, 0, 10]);
    expect(why(given, 'Farm', '2023-01-04').causes).toMatchObject([{ cause: 'licence', flow: expect.closeTo(10) }]);
    const hourly = deliveries({ ...given, days: 5, step: { unit: 'minute', minutes: 60 } });
    expect(sum(hourly.Farm) / 24).toBeCloseTo(25, 5);
  });

  test.each([{ licenceFrom: '01-08' }, { licenceWindow: 5 }])('has no water released beyond it: %o', (more) => {
    const elements = [lake({ to: 'Reach' }), reach('Farm', { travelTime: 2, initialFlow: 10 }), farm(more)];
    const { of } = run({ days: 12, elements, rules: [{ kind: 'demand', diversion: 'Farm' }] });
    expect(rounded(of('outflow', 'Farm'))).toEqual(range(12).map(() => 0));
    expect(of('delivered', 'Farm')).toEqual(
      deliveries({ days: 12, elements: [inflow(50, 'Farm'), farm(more)] }).Farm.map((flow) => expect.closeTo(flow)),
    );
  });
});
