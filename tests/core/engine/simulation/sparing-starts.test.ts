import { expect, test } from 'vitest';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { modelOf, rounded } from '../../../support/models.ts';

const unit = (name: string, leastFlow: number, efficiency: number) => ({
  name,
  capacity: 100,
  fullFlow: 50,
  leastFlow,
  efficiency: [[1, efficiency]],
  startCost: 225,
});

/** Only the old unit can take the first hour's 10 m³/s. At 40 m³/s and 100 m the new one gives 1.962 MW more. */
function plantWith(energyWorth: number | undefined, step: string, rules: object[] = [], later = 40) {
  const flow = { kind: 'timetable', hours: [{ from: '00:00', to: '01:00', value: 10 }], otherwise: later };
  const table = [
    [190, 0],
    [210, 2e7],
  ];
  const unitGroups = [unit('Old', 5, 0.85), unit('New', 20, 0.9), unit('Twin', 20, 0.89)];
  return modelOf({
    step,
    periods: [{ name: 'day', start: '2021-03-01', end: '2021-03-01' }],
    elements: [
      { kind: 'reservoir', name: 'Lake', table, initialStorage: 1e7 },
      { kind: 'plant', name: 'Plant', reservoir: 'Lake', tailwater: [[0, 100]], unitGroups, energyWorth },
    ],
    rules: [...rules, { kind: 'release', id: 'flow', name: 'Flow', reservoir: 'Lake', limit: 'exactly', flow }],
  });
}

function run(model: ReturnType<typeof modelOf>) {
  const flows = ['Old', 'New', 'Twin'].map((part) => ({ ...variableOf('Plant', 'turbine'), part }));
  const powers = ['Plant', 'Lake', undefined].map((element) => variableOf(element, 'power'));
  const { found } = simulate(model, [], [...flows, ...powers]).runs[0];
  const [old, best, twin, ...power] = found.map((values) => rounded([...values]));
  return { old, best, twin, power };
}

test('with no worth of energy, the best unit takes over at once', () => {
  expect(run(plantWith(undefined, '1h')).best.indexOf(40)).toBe(1);
});

test.each([
  ['1h', 1],
  ['5min', 12],
])('at a step of %s, it takes over when the energy forgone is worth a start and a stop', (step, stepsAnHour) => {
  const { old, best, power } = run(plantWith(50, step));
  const changesAt = Math.floor((1 + 450 / (1.962 * 50)) * stepsAnHour);
  expect(best.indexOf(40)).toBe(changesAt);
  expect(old.lastIndexOf(40)).toBe(changesAt - 1);
  for (const values of power) {
    expect(values[changesAt - 1]).toBeCloseTo(0.981 * 40 * 0.85, 3);
    expect(values[changesAt]).toBeCloseTo(0.981 * 40 * 0.9, 3);
  }
});

test('a rising flow starts one more unit, and not the best two', () => {
  const { old, best, twin } = run(plantWith(50, '1h', [], 90));
  expect([old[1] > 0, best[1] > 0, twin[1]]).toEqual([true, true, 0]);
  expect(old[1] + best[1]).toBeCloseTo(90, 5);
  expect([old[23], best[23] + twin[23]]).toEqual([0, expect.closeTo(90, 5)]);
});

test('a power target is met whatever the starts cost', () => {
  const when = { hours: [{ from: '01:00', to: '24:00' }] };
  const target = { kind: 'power', id: 'power', name: 'Power', reservoir: 'Lake', limit: 'exactly', power: 35, when };
  expect(run(plantWith(50, '1h', [target])).power[0][1]).toBeCloseTo(35, 2);
});

test('“why” gives the power forgone', () => {
  const said = (date: string) => JSON.stringify(explain(plantWith(50, '1h'), [], date));
  expect(said('2021-03-01T02:00')).toContain('To spare starts, this is 1.962 MW less');
  expect(said('2021-03-01T08:00')).not.toContain('To spare starts');
});
