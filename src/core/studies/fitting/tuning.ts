/** One search for the numbers of one design. It sees the training period alone. */
import { sum } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { Series } from '../../base/series.ts';
import { objectiveSchema, variableOf, type Model } from '../../engine/model.ts';
import { createEvaluator } from '../../engine/runs.ts';
import { maximiseByCmaEs } from '../../numerics/optimisers.ts';
import { present, seedRandom, standardDeviation } from '../../numerics/statistics.ts';
import { writeCards } from './cards.ts';
import { listNumbers, withValues, type Design, type Part } from './design.ts';
import { fromCoordinate, roundValue, toCoordinate, type Ranges } from './ranges.ts';

export interface TrainingSet {
  /** With no rules, and the training period alone. */
  readonly model: Model;
  readonly reservoir: string;
  readonly capacity: number;
  /** The series that drive the run. */
  readonly drivers: readonly Series[];
  /** Of the training period. */
  readonly records: Record<'outflow' | 'storage', Series>;
  /** For each step, the fold that holds it out. */
  readonly folds: Float64Array;
  readonly ranges: Ranges;
}

export interface Tuning {
  readonly design: Design;
  /** Whose years are held out. With none, all the training years are fitted. */
  readonly fold?: number;
  readonly evaluations: number;
  /** The size of the first moves, as a share of each range. */
  readonly spread: number;
  readonly seed: number;
  readonly stream: number;
  /** Whether the numbers end round. */
  readonly rounds?: boolean;
}

export interface Tuned {
  readonly design: Design;
  /** One less the mean efficiency of release and storage. With a fold, it is the part of that from the years fitted. */
  readonly error: number;
  /** The part from the years held out. Over all folds, these add up to one less an efficiency. */
  readonly heldOutError: number;
  readonly evaluations: number;
}

type Errors = Pick<Tuned, 'error' | 'heldOutError'>;

/** The run goes through all the years. A year that is held out is only a gap in the record that is fitted. */
function compileErrors(set: TrainingSet, { design, fold }: Tuning): (values: readonly ArrayLike<number>[]) => Errors[] {
  const pieces = (fold === undefined ? [false] : [false, true]).flatMap((isHeldOut) =>
    (['outflow', 'storage'] as const).flatMap((variable) => {
      const record = set.records[variable];
      const [all] = record.members;
      const values = all.map((value, step) => ((set.folds[step] === fold) === isHeldOut ? value : NaN));
      const known = present(all);
      // Half of each variable's squared errors over its squared deviations.
      const weight = present(values).length / (2 * known.length * standardDeviation(known) ** 2);
      const name = `${set.reservoir} ${variable}, ${isHeldOut ? 'held out' : 'fitted'}`;
      return weight > 0 ? { isHeldOut, variable, weight, series: { ...record, name, members: [values] } } : [];
    }),
  );
  const objectives = pieces.map(({ variable, series: { name } }) =>
    objectiveSchema.parse({
      kind: 'fit',
      id: name,
      name,
      measure: 'rmse',
      of: variableOf(set.reservoir, variable),
      record: name,
    }),
  );
  const model = { ...set.model, ...writeCards(design, set.ranges, set.reservoir, set.capacity), objectives };
  const { evaluate } = createEvaluator(model, [...set.drivers, ...pieces.map(({ series }) => series)]);
  const total = (scores: number[], wanted: boolean): number =>
    sum(pieces.map(({ isHeldOut, weight }, at) => (isHeldOut === wanted ? weight * scores[at] ** 2 : 0)));
  return (values) =>
    evaluate(values).map((scores) => ({ error: total(scores, false), heldOutError: total(scores, true) }));
}

const MOST_ROUNDING_MOVES = 100;

/** Rounds every number, and then takes the best move of one to a neighbouring round number for as long as one helps. */
function roundNumbers(set: TrainingSet, design: Design, errors: (values: number[][]) => number[]): number[] {
  const numbers = listNumbers(design);
  const round = (value: number, at: number, steps?: number): number =>
    roundValue(value, numbers[at].part, set.ranges[numbers[at].part], set.model.units, steps);
  let values = numbers.map(({ value }, at) => round(value, at));
  for (let move = 0; move < MOST_ROUNDING_MOVES; move++) {
    const from = values;
    const tried = [
      from,
      ...from.flatMap((value, at) => [-1, 1].map((steps) => from.with(at, round(value, at, steps)))),
    ];
    const found = errors(tried);
    const best = found.indexOf(Math.min(...found));
    if (best <= 0) break;
    values = tried[best];
  }
  return values;
}

/**
 * The error counts this share more for each unit of a design's roughness. That settles the points which the record
 * leaves free, and it costs nothing where the fit is exact.
 */
const SMOOTHING = 0.05;

/** The squared steps from each point of the year to the next, as shares of their ranges. */
function compileRoughness(numbers: readonly { part: Part }[]): (point: ArrayLike<number>) => number {
  const next = numbers.map(({ part }, at) =>
    numbers[at + 1]?.part === part ? at + 1 : numbers.findIndex((first) => first.part === part),
  );
  return (point) => sum(next.map((after, at) => (point[after] - point[at]) ** 2));
}

export function tuneDesign(set: TrainingSet, tuning: Tuning, onProgress: OnProgress): Tuned {
  const compiled = compileErrors(set, tuning);
  let evaluations = 0;
  function errors(values: readonly ArrayLike<number>[]): number[] {
    evaluations += values.length;
    onProgress(Math.min(1, evaluations / Math.max(tuning.evaluations, 1)));
    return compiled(values).map(({ error }) => error);
  }
  const numbers = listNumbers(tuning.design);
  const ranges = numbers.map(({ part }) => set.ranges[part]);
  const valuesAt = (point: ArrayLike<number>): number[] => ranges.map((each, at) => fromCoordinate(point[at], each));
  const roughness = compileRoughness(numbers);
  const { point } = maximiseByCmaEs({
    start: numbers.map(({ value }, at) => toCoordinate(value, ranges[at])),
    bounds: ranges.map(() => [0, 1]),
    spread: tuning.spread,
    evaluations: tuning.evaluations,
    random: seedRandom(tuning.seed, tuning.stream),
    evaluate: (points) =>
      errors(points.map(valuesAt)).map((error, at) => -error * (1 + SMOOTHING * roughness(points[at]))),
  });
  const found = valuesAt(point);
  const values = tuning.rounds ? roundNumbers(set, withValues(tuning.design, found), errors) : found;
  return { design: withValues(tuning.design, values), ...compiled([values])[0], evaluations };
}
