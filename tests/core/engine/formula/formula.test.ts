import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkFormula } from '../../../../src/core/engine/formula/check.ts';
import { completions } from '../../../../src/core/engine/formula/completion.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { formula, fromSeries, inflow, lake, modelOf, release, rounded, run, series } from '../../../support/models.ts';

const gauge = series('Río [alto]', [1, 2, 3, 4, 5, 6], { start: '2022-12-30' });
const parameters = [{ name: 'share', quantity: 'fraction', value: 0.25, min: 0, max: 1 }];
const given = (text: string) => ({
  days: 4,
  parameters,
  elements: [lake(), inflow(fromSeries(gauge.name))],
  rules: [release('exactly', formula(text))],
});
const values = (text: string) => rounded(run(given(text), [gauge]).of('release'));
const vocabulary = {
  ...modelOf(given('0')),
  seriesQuantity: (name: string) => (name === 'Q' ? ('flow' as const) : undefined),
};

describe('values', () => {
  test.each([
    ['=1 m3/s + 2 * 3 m³/s', [7, 7, 7, 7]],
    ['(2^3^2 - -2^2) * 1 m3/s / 4', [17, 17, 17, 17]],
    ['100 cfs', Array(4).fill(2.831685)],
    ['0.864 hm3 / STEP()', [10, 10, 10, 10]],
    ['1 km2 * 86.4 mm/day', [1, 1, 1, 1]],
    ['50% * [Río [alto]]] + share * Lake.inflow', [2.25, 3, 3.75, 4.5]],
    ['IF(AND(Lake.level > 150 m; NOT(DAY() = 3)); 1 m3/s; 0)', [0, 1, 0, 1]],
    ['if(or(TODAY() < DATE(2023, 1, 2), WEEKDAY() = 4), 1 cms, 0)', [1, 0, 0, 1]],
    ['(YEAR() - 2023 + MONTH() * 10 + DAYOFYEAR()) * 1 m3/s', [11, 12, 13, 14]],
    ['MAX(4 m3/s, MIN(Lake.inflow, 5 m3/s), ABS(-1 m3/s))', [4, 4, 5, 5]],
    ['SQRT(Lake.inflow^2) * INT(EXP(LN(2.5)))', [6, 8, 10, 12]],
    ['LAG([Río [alto]]], 3 days)', [1, 1, 2, 3]],
    ['MEAN([Río [alto]]], 4 days)', [2, 2.5, 3.5, 4.5]],
    ['LAG(Lake.inflow, 2 days)', [3, 3, 3, 4]],
    ['MEAN(Lake.inflow, 3 days)', [3, 3.5, 4, 5]],
    ['Lake.release + 1 m3/s', [1, 2, 3, 4]],
    ['IF(DAY() = 2, 0, 6 m3/s / (DAY() - 2)^2)', [6, 0, 6, 1.5]],
  ])('%s', (text, expected) => expect(values(text)).toEqual(expected));

  test('at a monthly step, a lag and a mean of months reach back before the run', () => {
    const monthly = series('Q', [10, 20, 40, 80], { step: 'month', start: '2022-11-01' });
    const flows = (text: string) =>
      run({ days: 59, step: { unit: 'month' }, elements: [lake(), inflow(formula(text))] }, [monthly]).of('inflow');
    expect(flows('LAG(Q, 1 month)')).toEqual([20, 40]);
    expect(rounded(flows('MEAN(Q, 2 months)'))).toEqual(rounded([30, (31 * 40 + 28 * 80) / 59]));
  });

  test('a division by zero stops a run with its date, and leaves a search no score', () => {
    const broken = { ...given('1 m3/s / (DAY() - 3)'), objectives: [{ kind: 'spill' }] };
    expect(() => run(broken, [gauge])).toThrow(/Rule “Rule 1” of Lake, release: A formula has no value on 2023-01-03/);
    expect(createEvaluator(modelOf(broken), [gauge]).evaluate([[0.5]])).toEqual([[NaN]]);
  });
});

describe('errors point at the characters', () => {
  test.each([
    ['Q + 5', '5', /needs a unit, as in 5 m3\/s/],
    ['Q + Lake.level', 'Lake.level', /a level or a length, where a flow/],
    ['Lake.storage', 'Lake.storage', /a volume, where a flow/],
    ['2 * Qq', 'Qq', /no series or tunable number “Qq”/],
    ['Lake', 'Lake', /as in \[Lake\]\.level/],
    ['Lake.depth', 'depth', /Choose among level/],
    ['[Sea].level', '[Sea]', /no element “Sea”/],
    ['SUMM(Q)', 'SUMM', /no function SUMM/],
    ['IF(Q, Q, Q)', 'Q', /a comparison is needed/],
    ['MIN(Q)', 'MIN(Q)', /takes 2 to 30 values, not 1/],
    ['MAX(1,500 cfs, Q)', ',', /A number has no commas/],
    ['5 furlongs', 'furlongs', /not a unit/],
    ['(Q + Q', '', /ends where “\)” should come/],
    ['Q $ 2', '$', /no meaning/],
    ['Q / 0', '0', /divides by zero/],
    ['LAG(Q, 1 month)', '1 month', /need a monthly step/],
    ['LAG(Q, 3)', '3', /fixed duration/],
    ['constructor(Q)', 'constructor', /no function/],
    [`${'('.repeat(33)}Q${')'.repeat(33)}`, '(', /nested 32 deep/],
  ])('%s', (text, marked, message) => {
    const { error } = checkFormula(text, 'flow', vocabulary);
    expect(error?.message).toMatch(message);
    expect(text.slice(error!.span.from, error!.span.to)).toBe(marked);
  });

  test('any text gives a formula or an error within it', () => {
    const pieces = [
      'Q',
      'Lake',
      '.',
      'level',
      '(',
      ')',
      '[',
      ']',
      '+',
      '-',
      '*',
      '/',
      '^',
      '<',
      '=',
      ',',
      ' ',
      '2',
      '0',
      ' m',
      ' days',
      'IF',
      'LAG',
      'MEAN',
      'DATE',
      '%',
    ];
    const texts = fc.oneof(
      fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join('')),
      fc.string(),
    );
    const property = fc.property(texts, (text) => {
      const { from, to } = checkFormula(text, 'flow', vocabulary).error?.span ?? { from: 0, to: 0 };
      return from >= 0 && from <= to && to <= text.length;
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test('the longest formula allowed is read, and a longer one refused', () => {
    const longest = `Q${'-Q'.repeat(999)}`;
    expect(checkFormula(longest, 'flow', vocabulary).error).toBeUndefined();
    expect(() => modelOf(given(`${longest}-Q`))).toThrow(/at most 2000 characters/);
  });
});

test.each([
  ['2 * [La', '2 * [Lake].'],
  ['[Lake].le', '[Lake].level'],
  ['me', 'MEAN('],
  ['1 + sha', '1 + [share]'],
  ['5 cf', '5 cfs'],
])('%s completes to %s', (typed, completed) => {
  const [{ from, text }] = completions(typed, vocabulary, ['Q']);
  expect(typed.slice(0, from) + text).toBe(completed);
});
