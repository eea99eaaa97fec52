import { range, sum } from '../../base/arrays.ts';
import { pick, type Columns } from '../../numerics/learning.ts';
import { seedRandom, shuffled } from '../../numerics/statistics.ts';

/** The permutation importance of one input. */
export interface Importance {
  readonly input: string;
  readonly share: number;
}

/** The rise in squared error when each input in turn is shuffled among the days. It suits every kind of model. */
export function shuffledLosses(
  columns: Columns,
  labels: readonly string[],
  observed: Float64Array,
  model: (columns: Columns) => Float64Array,
): Importance[] {
  const loss = (inputs: Columns): number => sum(model(inputs).map((value, row) => (value - observed[row]) ** 2));
  const order = shuffled(seedRandom(1), range(observed.length));
  const intact = loss(columns);
  // Inputs that share a label, such as the two waves of the season, are shuffled together.
  return [...new Set(labels)].map((input) => ({
    input,
    share: loss(columns.map((column, index) => (labels[index] === input ? pick(column, order) : column))) - intact,
  }));
}

/** Adds up the losses of several tests, as shares of their total, the largest first. */
export function poolImportances(losses: readonly Importance[]): Importance[] {
  const totals = [...Map.groupBy(losses, ({ input }) => input)].map(([input, group]) => ({
    input,
    share: Math.max(sum(group.map(({ share }) => share)), 0),
  }));
  const whole = sum(totals.map(({ share }) => share)) || 1;
  return totals.map(({ input, share }) => ({ input, share: share / whole })).sort((a, b) => b.share - a.share);
}
