import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { timelineOf } from '../../../../src/core/engine/model/periods.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { isoTime } from '../../../../src/core/base/time/times.ts';
import { readSavedState, writeSavedState } from '../../../../src/core/engine/runs/saved-state.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { allSignals } from '../../../../src/core/exchange/runs/step-table.ts';
import { formula, fromSeries, inflow, lake, modelOf, release, series } from '../../../support/models.ts';
import { fullRandomSystem } from '../simulation/random-fields.ts';

const throughFile = (state: any, zone?: string) =>
  readSavedState(JSON.parse(writeSavedState(state, zone)), 'state.json', zone);

/** Runs the model whole, and in pieces that end at those steps. Both give every variable at every step. */
function wholeAndPieces(model: any, stored: any[], cuts: (count: number) => number[]) {
  const signals = allSignals(model);
  const { instants, count } = timelineOf(model, model.periods[0]);
  const pieces = signals.map((): number[] => []);
  let from;
  for (const cut of new Set([...cuts(count), count])) {
    const [end, endTime] = isoTime(instants[cut], model.timeZone).slice(0, 16).split('T');
    const period = { ...model.periods[0], end, endTime };
    const { runs, state, balanceError } = simulate(model, stored, signals, { period, from, continues: cut < count });
    expect(balanceError).toBeLessThan(1e-9);
    runs[0].found.forEach((values, index) => pieces[index].push(...values));
    from = state && throughFile(state, model.timeZone);
  }
  const whole = simulate(model, stored, signals).runs[0].found;
  const differing = signals.flatMap(({ element, variable }, index) => {
    const step = whole[index].findIndex((value, at) => value !== pieces[index][at]);
    return step < 0 ? [] : `${element} ${variable} at step ${step}: ${pieces[index][step]}, not ${whole[index][step]}`;
  });
  return differing.slice(0, 5);
}

test('a shared limit under a ramp carries on, with the water on its way through a lag and modified Puls', () => {
  const storageOutflow = [
    [0, 0],
    [1, 10],
    [4, 100],
  ];
  const model = modelOf({
    days: 20,
    elements: [
      lake({ to: 'Long', initialRelease: 30 }),
      lake({ name: 'Near', to: 'Short' }),
      { kind: 'reach', name: 'Long', travelTime: 2.5, to: 'Town', lossShare: 0.1 },
      { kind: 'reach', name: 'Short', travelTime: 0, routing: 'puls', subreaches: 2, storageOutflow, to: 'Town' },
      inflow(fromSeries('B'), 'Town'),
      { kind: 'junction', name: 'Town' },
    ],
    rules: [
      { kind: 'flow-ramp', fall: 5 },
      { kind: 'shared-downstream', reservoirs: ['Lake', 'Near'], point: 'Town', flow: 65 },
      ...['Lake', 'Near'].map((reservoir) => release('exactly', 40, { reservoir })),
    ],
  });
  expect(wholeAndPieces(model, flows, () => [1, 5, 8])).toEqual([]);
});

const twoLags = (more: any = {}, long: any = {}) =>
  modelOf({
    days: 20,
    elements: [
      inflow(fromSeries('A'), 'Short', 'InA'),
      inflow(fromSeries('B'), 'Long', 'InB'),
      { kind: 'reach', name: 'Short', travelTime: 1, to: 'Lake' },
      { kind: 'reach', name: 'Long', travelTime: 3, to: 'Lake', ...long },
      lake({ initialStorage: 20 }),
    ],
    rules: [release('exactly', formula('[Lake].storage / 20 days'))],
    ...more,
  });
const flows = [
  series(
    'A',
    range(20).map((day) => day + 1),
  ),
  series(
    'B',
    range(20).map((day) => ({ 7: 10, 8: 20, 9: 60 })[day] ?? 0),
  ),
];
const firstHalf = { name: 'first', start: '2023-01-01', end: '2023-01-10', storages: [] };
const halfway = (model = twoLags()) => simulate(model, flows, [], { period: firstHalf, continues: true }).state;
const lakeInflow = [variableOf('Lake', 'inflow')];

describe('a run that starts from a saved state', () => {
  test('gets the water that was in transit', () => {
    const { runs, warnings } = simulate(twoLags(), flows, lakeInflow, { from: halfway() });
    expect([...runs[0].found[0].slice(0, 3)]).toEqual([20, 31, 72]);
    expect(warnings).toEqual([]);
  });

  test('may have another step', () => {
    const { runs } = simulate(twoLags({ step: '6h' }), flows, lakeInflow, { from: halfway() });
    expect([...runs[0].found[0].slice(0, 9)]).toEqual([20, 20, 20, 20, 31, 31, 31, 31, 72]);
  });

  test('may be an ensemble', () => {
    const members = series('A', [Array(20).fill(0), Array(20).fill(100)]);
    const { runs } = simulate(twoLags(), [members, flows[1]], lakeInflow, { from: halfway() });
    expect(runs.map(({ found }) => [...found[0].slice(0, 2)])).toEqual([
      [20, 20],
      [20, 120],
    ]);
  });

  test.each(['1d', '3h'])('keeps what formulas and ramps remember, at a step of %s', (step) => {
    const text =
      'MEAN([Lake].inflow, 4 days) + LAG([Lake].release, 3 days) / 2 + LAG([Lake].storage, 2 days) / 90 days';
    const rules = [{ kind: 'flow-ramp', rise: 9, fall: 4 }, release('exactly', formula(text))];
    expect(wholeAndPieces(twoLags({ step, rules }), flows, (count) => [1, 2, count / 2])).toEqual([]);
  });

  test('goes on as the unbroken run does, to the bit, on random networks', () => {
    const share = fc.nat(1000).map((each) => each / 1000);
    const setting = fc.constantFrom<any>(
      {},
      {},
      { step: '8h' },
      { step: '12h', timeZone: 'America/New_York' },
      { timeZone: 'Europe/Oslo' },
    );
    const property = fc.property(
      fc.noShrink(fc.tuple(fc.nat(1e9), setting, share, share)),
      ([seed, more, ...shares]) => {
        const { model, stored } = fullRandomSystem(seed);
        const cuts = (count: number) => shares.map((each) => 1 + Math.floor(each * (count - 2))).sort((a, b) => a - b);
        expect(wholeAndPieces(modelSchema.parse({ ...model, ...more }), stored, cuts)).toEqual([]);
      },
    );
    fc.assert(property, { seed: 40, numRuns: Number(process.env.RUNS ?? 20) });
  }, 300_000);
});

describe('a state is refused', () => {
  const resume =
    (model: any, options: any = {}) =>
    () =>
      simulate(model, flows, [], { from: halfway(), ...options });
  const withElements = (change: (elements: any[]) => any[]) => twoLags({ elements: change(twoLags().elements) });

  test('where its time is outside the period', () => {
    expect(resume(twoLags(), { period: firstHalf })).toThrow(
      'is of 2023-01-11 00:00, and the period “first” runs from 2023-01-01 to 2023-01-10',
    );
  });

  test('where water would appear or vanish', () => {
    expect(resume(twoLags({}, { travelTime: 4 }))).toThrow(
      '“Long” is a reach with a lag of 3 days, and in the model a reach with a lag of 4 days',
    );
    expect(resume(withElements((all) => [...all, lake({ name: 'New' })]))).toThrow('lacks “New”, which is a reservoir');
    expect(resume(withElements((all) => all.filter(({ name }) => !['InB', 'Long'].includes(name))))).toThrow(
      'holds the water of “Long”',
    );
    const pond = lake({
      table: [
        [100, 0],
        [101, 1],
      ],
      initialStorage: 0,
    });
    expect(resume(withElements((all) => all.with(-1, pond)))).toThrow('its table runs from 0 hm³ to 1 hm³');
  });

  test('where a rule needs a past that it lacks', () => {
    const rules = [release('exactly', formula('MEAN([Lake].inflow, 4 days)'))];
    expect(resume(twoLags({ rules }))).toThrow('lacks the past values of MEAN([Lake].inflow, 4 days)');
    expect(resume(twoLags({ rules, step: '12h' }), { from: halfway(twoLags({ rules })) })).toThrow(
      'for 3 steps, and this run needs 7',
    );
  });

  test('where it is none, or would be one of many', () => {
    expect(() => readSavedState({ model: {} }, 'dam.json', undefined)).toThrow('dam.json is no saved state');
    const members = series('A', [Array(20).fill(0), Array(20).fill(1)]);
    expect(() => simulate(twoLags(), [members, flows[1]], [], { continues: true })).toThrow('has 2 members');
  });
});
