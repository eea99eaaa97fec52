/** Iterative Input Selection (Galelli and Castelletti, 2013), on extremely randomised trees. */
import { range } from '../../base/arrays.ts';
import { predict, train } from '../learning/learner.ts';
import { LEARNERS } from '../learning/presets.ts';
import { allRows, pick, pickSamples, type Columns, type Heartbeat } from '../learning/samples.ts';
import { nse } from '../learning/scores.ts';
import { below, seedRandom } from '../statistics/random.ts';
import { rankCorrelation, varies } from '../statistics/summary.ts';

export interface SelectionProblem {
  readonly candidates: Columns;
  /** What is known anyway. Every model has these, so that a candidate is credited only with what it adds. */
  readonly given: Columns;
  readonly target: Float64Array;
}

export interface SelectionRun {
  /** R² from the given inputs alone, and at least 0. */
  readonly given: number;
  /** In the order selected, each with the R² that it added. */
  readonly selected: readonly { readonly candidate: number; readonly gain: number }[];
}

const TREES = { ...LEARNERS.extraTrees, trees: 40, leafSize: 3 };
const FOLDS = 5;
/** How many of the best ranked are tried alone. Copies of one driver share its rank, and can all trail another. */
const TRIED = 4;
/** The least gain in R² that earns an input its place. */
export const LEAST_GAIN = 0.02;
const MOST_SELECTED = 4;

/** Trees cannot tell two inputs in the same order apart, so the first of them stands for both. */
function distinctCandidates(candidates: Columns): number[] {
  const kept: number[] = [];
  candidates.forEach((column, index) => {
    const isCopy = (other: number): boolean => Math.abs(rankCorrelation(column, candidates[other])) > 0.9999;
    if (varies(column) && !kept.some(isCopy)) kept.push(index);
  });
  return kept;
}

export function selectInputs(
  { candidates, given, target }: SelectionProblem,
  seed: number,
  heartbeat?: Heartbeat,
): SelectionRun {
  const random = seedRandom(seed, 7);
  const training = (): { seed: number; heartbeat?: Heartbeat } => ({ seed: below(random, 2 ** 31), heartbeat });
  const count = target.length;
  // Folds are unbroken stretches, because neighbouring steps would give each other away.
  const turn = below(random, count);
  const foldForRow = (row: number): number => Math.floor((((row + turn) % count) * FOLDS) / count);
  const folds = range(FOLDS).map((fold) => ({
    inside: allRows(count).filter((row) => foldForRow(row) === fold),
    outside: allRows(count).filter((row) => foldForRow(row) !== fold),
  }));

  /** Each row is predicted by trees that have not seen it. */
  function fit(inputs: readonly number[], observed: Float64Array): { r2: number; residuals: Float64Array } {
    const columns = [...given, ...inputs.map((input) => candidates[input])];
    if (columns.length === 0) return { r2: 0, residuals: observed };
    const modelled = new Float64Array(count);
    for (const { inside, outside } of folds) {
      const samples = pickSamples({ columns, target: observed }, outside);
      const predicted = predict(
        train(TREES, samples, training()),
        columns.map((column) => pick(column, inside)),
      );
      inside.forEach((row, place) => (modelled[row] = predicted[place]));
    }
    return { r2: nse({ observed, modelled }), residuals: observed.map((value, row) => value - modelled[row]) };
  }

  const usable = distinctCandidates(candidates);
  if (usable.length === 0 || !varies(target)) return { given: 0, selected: [] };
  let { r2, residuals } = fit([], target);
  const run = { given: (r2 = Math.max(r2, 0)), selected: [] as { candidate: number; gain: number }[] };
  while (run.selected.length < MOST_SELECTED) {
    const chosen = run.selected.map(({ candidate }) => candidate);
    const columns = [...usable.map((input) => candidates[input]), ...given];
    const { importances } = train(TREES, { columns, target: residuals }, training());
    const ranked = range(usable.length)
      .sort((a, b) => importances[b] - importances[a])
      .map((place) => usable[place])
      .filter((input) => !chosen.includes(input));
    const alone = ranked.slice(0, TRIED).map((input) => ({ input, r2: fit([input], residuals).r2 }));
    const best = alone.sort((a, b) => b.r2 - a.r2).at(0);
    const together = best && fit([...chosen, best.input], target);
    if (!best || !together || !(together.r2 - r2 >= LEAST_GAIN)) break;
    run.selected.push({ candidate: best.input, gain: together.r2 - r2 });
    ({ r2, residuals } = together);
  }
  return run;
}
