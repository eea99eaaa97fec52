import { mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { formatNumber } from '../../base/units.ts';
import { trainLinear } from '../learning/linear.ts';
import { pick, pickSamples } from '../learning/samples.ts';
import { nse, rmse } from '../learning/scores.ts';
import { standardDeviation, varies } from '../statistics/summary.ts';

/** How well a regression estimates values that it was not fitted on. */
export interface Validation {
  readonly count: number;
  /** Nash–Sutcliffe: 1 is perfect, and 0 no better than the mean. */
  readonly efficiency: number;
  readonly rootMeanSquareError: number;
  readonly bias: number;
  /** The spread of the estimates over that of the observations. Below 1, floods and droughts are too mild. */
  readonly spreadRatio: number;
  readonly intercept: number;
  readonly coefficients: readonly number[];
}

const BLOCKS = 5;
const VALUES_PER_TERM = 10;

/**
 * Least squares of `target` on `inputs`, wherever all have values. Neighbouring days are alike, so each of
 * five unbroken blocks is estimated from the other four.
 */
export function regress(
  target: Float64Array,
  inputs: readonly Float64Array[],
): { estimates: Float64Array; validation: Validation } {
  const known = range(target.length).filter((index) =>
    [target, ...inputs].every((values) => !Number.isNaN(values[index])),
  );
  const needed = VALUES_PER_TERM * (inputs.length + 1);
  if (known.length < needed) {
    throw new InputError(
      `The regression needs ${needed} steps on which all its series have values, and there are ${known.length}.`,
    );
  }
  const floor = known.every((index) => target[index] >= 0) ? 0 : -Infinity;
  const fit = (indexes: readonly number[]): ReturnType<typeof trainLinear> =>
    trainLinear({ kind: 'linear', penalty: 0 }, pickSamples({ columns: inputs, target }, indexes));
  const estimate = ({ intercept, coefficients }: ReturnType<typeof fit>, index: number): number =>
    Math.max(
      floor,
      inputs.reduce((total, values, input) => total + coefficients[input] * values[index], intercept),
    );

  const heldOut = range(BLOCKS).flatMap((block) => {
    const [from, to] = [block, block + 1].map((edge) => Math.round((edge * known.length) / BLOCKS));
    const model = fit(known.toSpliced(from, to - from));
    return known.slice(from, to).map((index) => estimate(model, index));
  });
  const observed = pick(target, known);
  const errors = heldOut.map((value, place) => value - observed[place]);
  if (!varies(observed))
    throw new InputError(
      'The values that are there do not vary, so no regression can be judged. Fill with a constant.',
    );
  const pairs = { observed, modelled: Float64Array.from(heldOut) };
  const [rootMeanSquareError, efficiency] = [rmse(pairs), nse(pairs)];
  if (!(efficiency > 0)) {
    throw new InputError(
      `On values held out, the regression is no better than the mean (efficiency ${formatNumber(efficiency, 2)}). Choose other series, or another method.`,
    );
  }
  const model = fit(known);
  return {
    estimates: target.map((_, index) => estimate(model, index)),
    validation: {
      count: known.length,
      efficiency,
      rootMeanSquareError,
      bias: mean(errors),
      spreadRatio: standardDeviation(heldOut) / standardDeviation(observed),
      intercept: model.intercept,
      coefficients: [...model.coefficients],
    },
  };
}
