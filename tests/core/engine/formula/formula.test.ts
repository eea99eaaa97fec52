import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkFormula } from '../../../../src/core/engine/formula/check.ts';
import { completions } from '../../../../src/core/engine/formula/completion.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { formula, fromSeries, inflow, lake, modelOf, release, rounded, run, series } from '../../../support/models.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { checkByTrial } from '../../../../src/core/engine/runs/trial.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';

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
    ['=IF(Lake.inflow<114.7 cfs,0,24 m3/s)', [0, 24, 24, 24]],
    ['IF(TODAY()>=DATE(2023,1,3),5 m3/s,1 m^3/s)', [1, 1, 5, 5]],
    ['864000 m^3 / STEP() + MAX(1,2,3) * 1 m³/s + MAX(0,5 m3/s)', [18, 18, 18, 18]],
    ['IF(DAY() = 1 OR DAY() > 2 and not DAY() = 4, 1 m3/s, 0)', [1, 0, 1, 0]],
    ['IF(DAY() != 1 && (DAY() ≤ 2 || DAY() == 4), 3 m3/s − 2 × 1 m3/s, 0)', [0, 1, 0, 1]],
    ['(DAY(TODAY()) > 2) * (DAY() * 50)% * 2 m3/s', [0, 0, 3, 4]],
    ['(DATE(YEAR() + 1, 3, DAY()) - DATE(2024, 2, 28)) / 1 day * 1 m3/s', [2, 3, 4, 5]],
    ['SUM(1 m3/s, AVERAGE(Lake.inflow, 1 m3/s)) + MOD(-DAY(), 3) * 10 m3/s', [23, 13.5, 4, 24.5]],
    ['MROUND(Lake.inflow, 2 m3/s) * ROUND(1.005, 2) * LOG10(POWER(10, 2))', [8.08, 8.08, 12.12, 12.12]],
    ['IFERROR(6 m3/s / (DAY() - 2)^2, 1 m3/s)', [6, 1, 6, 1.5]],
    ['TOTAL(Lake.inflow) / 1 day', [0, 3, 7, 12]],
    ['TOTAL(Lake.inflow, DATE(2023,1,2)) / 1 day', [0, 0, 4, 9]],
    ['10 m3/s - TOTAL(Lake.release - Lake.inflow,1,3) / 1 day', [10, 3, 10, 5]],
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

describe('totals and objectives', () => {
  const of = (statistic: string, text: string, quantity: string) => ({
    kind: 'formula',
    statistic,
    subject: formula(text),
    quantity,
  });

  test('a formula is scored, with the step’s own values', () => {
    const objectives = [
      of('last', 'TOTAL(Lake.inflow, 1, 3)', 'volume'),
      of('mean', 'Lake.inflow > 3.5 m3/s', 'fraction'),
      of('peak', 'Lake.inflow - Lake.release', 'flow'),
      of('lowest', 'Lake.inflow - Lake.release', 'flow'),
    ];
    expect(rounded(run({ ...given('1 m3/s'), objectives }, [gauge]).objectives)).toEqual(
      rounded([11 * 0.0864, 0.75, 5, 2]),
    );
  });

  test.each([{ unit: 'month' }, { unit: 'day', count: 7 }, { unit: 'minute', minutes: 360 }])(
    'a yearly total begins on its day at any step, and says where the run begins later: %o',
    (step) => {
      const objectives = [of('last', 'TOTAL(Lake.inflow, 2, 15)', 'volume'), of('days', 'MONTH() > 0', 'number')];
      const found = run({ days: 365, step, elements: [lake(), inflow(1)], objectives });
      expect(rounded(found.objectives)[0]).toBeCloseTo(320 * 0.0864, 6);
      expect(found.objectives[1]).toBeCloseTo(365, 0);
      expect(found.warnings).toContainEqual(expect.stringMatching(/counts nothing from before 2023-01-01/));
    },
  );

  test('a total carries on from a saved state', () => {
    const model = (days: number) => modelOf({ ...given('TOTAL(Lake.inflow) / 1 day'), days });
    const { state } = simulate(model(2), [gauge], [], { continues: true });
    const { runs } = simulate(model(4), [gauge], [variableOf('Lake', 'release')], { from: state });
    expect(rounded([...runs[0].found[0]])).toEqual([7, 12]);
  });

  test('the check of a model finds a division by zero, with its place and its date', () => {
    const errors = (more: any) => checkByTrial(modelOf(more), [gauge]).filter(({ warning }) => !warning);
    expect(errors(given('1 m3/s / (DAY() - 3)'))).toMatchObject([
      {
        where: 'Rule “Rule 1” of Lake, release',
        path: ['rules', 0, 'flow'],
        message: expect.stringContaining('2023-01-03'),
      },
    ]);
    expect(errors({ ...given('0'), objectives: [of('mean', 'SQRT(2 - DAY())', 'number')] })).toMatchObject([
      { where: 'Objective “O0”, formula', message: expect.stringContaining('first on 2023-01-03') },
    ]);
    expect(errors(given('1 m3/s / DAY()'))).toEqual([]);
  });
});

describe('errors point at the characters', () => {
  test.each([
    ['Q + 5', '5', /needs a unit, as in 5 m3\/s or 5 cfs/],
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
    ['MAX(0,5 m3/s; Q)', ',', /A number has no commas/],
    ['IF(Q > Q, 1,500 cfs, Q)', ',', /A number has no commas/],
    ['TOTAL(Q, 2, 29) / 1 day', '2, 29', /a month and a day that every year has/],
    ['TOTAL(Q)', 'TOTAL(Q)', /a volume, where a flow/],
    ['Q * MONTH(DATE(2020, 1, 1))', 'DATE(2020, 1, 1)', /step’s own date/],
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
      'TOTAL',
      ' AND ',
      'NOT ',
      'ROUND',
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
