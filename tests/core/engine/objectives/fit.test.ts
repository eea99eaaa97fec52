import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { completePairs, kge, nse, relativeBias, rmse } from '../../../../src/core/numerics/learning/scores.ts';
import { fromSeries, inflow, modelOf, rounded, series } from '../../../support/models.ts';

function scored(flows: number[], record: number[]) {
  const of = variableOf(undefined, 'outflow');
  const objectives = ['nse', 'kge', 'rmse', 'bias'].map((measure) => ({ kind: 'fit', measure, of, record: 'Gauge' }));
  const elements = [inflow(fromSeries('Q'), 'Mouth'), { kind: 'junction', name: 'Mouth' }];
  const model = modelOf({ days: flows.length, elements, objectives });
  const { evaluate, warnings } = createEvaluator(model, [series('Q', flows), series('Gauge', record)]);
  return { scores: evaluate([[]])[0], warnings: warnings.map(({ message }) => message) };
}

test('the four measures are those of the pairs, with gaps and a record that ends early left out', () => {
  const flows = range(60).map((day) => 20 + 10 * Math.sin(day / 3));
  const record = range(50).map((day) => (day % 7 === 3 ? NaN : 24 + 8 * Math.sin(day / 3 + 0.4)));
  const pairs = completePairs(Float64Array.from(record), Float64Array.from(flows));
  const { scores, warnings } = scored(flows, record);
  expect(rounded(scores)).toEqual(rounded([nse(pairs), kge(pairs), rmse(pairs), -relativeBias(pairs)]));
  expect(warnings).toEqual(['“Gauge” has no value in 17 of the 60 steps, which are left out.']);
});

test('a score that the values do not define is not defined', () => {
  expect(scored([1, 2, 3], [2, 2, 2]).scores).toEqual([NaN, NaN, Math.sqrt(2 / 3), 0]);
  expect(scored([2, 2, 2], [1, 2, 3]).scores).toEqual([0, NaN, Math.sqrt(2 / 3), 0]);
  expect(scored([1, 2], [NaN, NaN, 4])).toEqual({
    scores: [NaN, NaN, NaN, NaN],
    warnings: ['“Gauge” has no value in this run, so the score is not defined.'],
  });
});
