import { expect, test } from 'vitest';
import { describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, inflow, lake, modelOf } from '../../../support/models.ts';

const whole = { rationBelow: 0.4, share: 0.25, daysAbove: 10, daysBelow: 100 };
const model = (initialStorage: number, settings: object, more = {}) =>
  modelOf({
    elements: [inflow(20), lake({ initialStorage })],
    zones: [{ reservoir: 'Lake', name: 'Conservation', measure: 'storage', top: 50, guide: true }],
    rules: [{ kind: 'usual-release', limit: 'exactly', flow: 8, ...settings }],
    ...more,
  });
const released = (given: any) => simulate(given, [], [variableOf('Lake', 'release')]).runs[0].found[0][0];

test.each([
  ['on the curve', 50, whole, 8 + 5],
  ['above it', 70, whole, 8 + 5 + 2 / DAY],
  ['below it, and rationed', 30, whole, 6 + 5 - 0.2 / DAY],
  ['so far below that nothing is left', 30, { daysBelow: 2 }, 0],
  ['with no adjustment', 70, {}, 8],
])('the usual release %s', (_, storage, settings, expected) => {
  expect(released(model(storage, settings))).toBeCloseTo(expected, 9);
});

test('a step longer than the time to return closes the distance and no more', () => {
  const long = model(70, { flow: 0, daysAbove: 2 }, { days: 10, step: '10d' });
  expect(released(long)).toBeCloseTo(2 / DAY, 9);
});

test.each([
  [{ kind: 'usual-release', limit: 'exactly', flow: 0, share: 0.25 }, 'Release exactly 25 % of the inflow.'],
  [
    { kind: 'usual-release', limit: 'exactly', flow: 0, daysAbove: 10 },
    'Release exactly the excess above the guide curve, spread over 10 days.',
  ],
  [{ kind: 'flow-ramp', rise: 5 }, /^Raise the release by at most 5 [^,]*$/],
  [{ kind: 'flow-ramp', fall: 5 }, /^Lower the release by at most 5 [^,]*$/],
  [{ kind: 'flow-ramp', rise: 5, fall: 6 }, /^Raise .*, and lower it by at most 6 /],
  [{ kind: 'level-ramp', fall: 1 }, /^Let the level fall by at most 1 [^,]*$/],
])('a sentence does not speak of what is absent from %o', (rule, sentence) => {
  const given = model(50, {}, { rules: [rule] });
  expect(describeRule(given.rules[0], wordingOf(given, []))).toMatch(sentence);
});

test('its sentence has only the clauses that it uses', () => {
  const given = model(50, { share: 0.25 });
  expect(describeRule(given.rules[0], wordingOf(given, []))).toBe('Release exactly 8 m³/s. Add 25 % of the inflow.');
});
