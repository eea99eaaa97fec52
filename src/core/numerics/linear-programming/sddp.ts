/**
 * Stochastic dual dynamic programming (Pereira and Pinto 1991). The state is what each stage leaves in its `ends`, and
 * one signal, such as how wet it has been. A stage's random numbers are known before its decision.
 */
import { range, sum } from '../../base/arrays.ts';
import { weightedIndex, type RandomState } from '../statistics/random.ts';
import { withSession, type Solver } from './solver.ts';
import { loadStage, type Cut, type Stage, type StageSolution } from './stage.ts';

/** The storages, and last the signal. */
export type State = readonly number[];

/** One outcome of a stage. Its given numbers, and last the next signal, are `base` + `slope` × the signal. */
export interface Opening {
  readonly weight: number;
  readonly base: readonly number[];
  readonly slope: readonly number[];
}

/** It carries in the storages alone. */
export interface RandomStage extends Stage {
  readonly openings: readonly Opening[];
  /** A simulated signal is held at this, which bounds the next stage's given numbers. */
  readonly highestSignal: number;
}

/** A lower bound on the expected cost from the start of a stage, and the states at which it was tried. */
export interface FutureCost {
  readonly cuts: readonly Cut[];
  readonly points: readonly State[];
}

export const NO_CUTS: FutureCost = { cuts: [], points: [] };

export function cutAt(cut: Cut, state: State): number {
  let value = cut[0];
  for (let axis = 0; axis < state.length; axis++) value += cut[axis + 1] * state[axis];
  return value;
}

/** Of equal cuts, the first. */
export function highestCut(cuts: readonly Cut[], state: State): Cut {
  let [best, height] = [cuts[0], -Infinity];
  for (const cut of cuts) {
    const value = cutAt(cut, state);
    if (value > height) [best, height] = [cut, value];
  }
  return best;
}

export const futureCostAt = (cuts: readonly Cut[], state: State): number => cutAt(highestCut(cuts, state), state);

/** Keeps the cuts that are the highest at some state that was tried (level 1 dominance). */
export function mergeCuts(...found: readonly FutureCost[]): FutureCost {
  const [cuts, points] = [found.flatMap((each) => each.cuts), found.flatMap((each) => each.points)];
  return { cuts: [...new Set(points.map((point) => highestCut(cuts, point)))], points };
}

type Solve = ReturnType<typeof loadStage>;

function solveOpening(solve: Solve, { base, slope }: Opening, state: State): StageSolution {
  const storages = state.length - 1;
  const inputs = new Float64Array(storages + base.length);
  inputs.set(state.slice(0, storages));
  base.forEach((value, slot) => (inputs[storages + slot] = value + slope[slot] * state[storages]));
  return solve(inputs);
}

/** The tangent to the expected cost at a state. `isReversed` takes the openings backwards, from where the last solve ended. */
function expectedCut(solve: Solve, stage: RandomStage, state: State, isReversed: boolean): Cut {
  const storages = state.length - 1;
  const slopes = state.map(() => 0);
  let cost = 0;
  for (const opening of isReversed ? stage.openings.toReversed() : stage.openings) {
    const solution = solveOpening(solve, opening, state);
    cost += opening.weight * solution.cost;
    stage.inputs.forEach((column, input) => {
      const slope = opening.weight * solution.reducedCosts[column] * stage.moneyUnit;
      if (input < storages) slopes[input] += slope;
      else slopes[storages] += slope * opening.slope[input - storages];
    });
  }
  return [cost - sum(slopes.map((slope, axis) => slope * state[axis])), ...slopes];
}

/** A programme of many stages. `futures[t]` is the cost from the start of stage t, and the last follows them all. */
export interface Policy {
  readonly stages: readonly RandomStage[];
  readonly futures: readonly FutureCost[];
}

export interface Path {
  /** At the start of each stage, and after the last. */
  readonly states: State[];
  /** By stage, the value of every column. */
  readonly solutions: Float64Array[];
}

/** The first `lowPaths` paths lean to the first openings, to try states that are dear but seldom reached. */
export function forwardPass(
  solver: Solver,
  { stages, futures }: Policy,
  starts: readonly State[],
  random: RandomState,
  lowPaths = 0,
): Path[] {
  const paths = starts.map((start): Path => ({ states: [start], solutions: [] }));
  withSession(solver, (session) => {
    stages.forEach((stage, at) => {
      const solve = loadStage(session, stage, futures[at + 1].cuts);
      const weights = stage.openings.map(({ weight }) => weight);
      for (const [path, { states, solutions }] of paths.entries()) {
        const draws = range(path < lowPaths && at % 2 === 0 ? 2 : 1).map(() => weightedIndex(random, weights));
        const { values } = solveOpening(solve, stage.openings[Math.min(...draws)], states[at]);
        const signal = Math.min(values[stage.inputs[stage.inputs.length - 1]], stage.highestSignal);
        states.push([...stage.ends.map((column) => values[column]), signal]);
        solutions.push(values);
      }
    });
  });
  return paths;
}

/** By stage, a new cut at each of its `points`. Each stage already uses those just found for the next. */
export function backwardPass(
  solver: Solver,
  { stages, futures }: Policy,
  points: readonly (readonly State[])[],
): FutureCost[] {
  const found = futures.map(() => NO_CUTS);
  withSession(solver, (session) => {
    for (const at of range(stages.length).reverse()) {
      const solve = loadStage(session, stages[at], [...futures[at + 1].cuts, ...found[at + 1].cuts]);
      const cuts = points[at].map((point, index) => expectedCut(solve, stages[at], point, index % 2 === 1));
      found[at] = { cuts, points: points[at] };
    }
  });
  return found;
}

/**
 * For each path, the sum over its stages of (expected cost of the stage and after) − (the cuts' bound on that). The
 * mean over paths estimates the policy's expected cost less the lower bound, and with far less noise than their costs.
 */
export function optimalityGaps(solver: Solver, { stages, futures }: Policy, paths: readonly Path[]): number[] {
  const gaps = paths.map(() => 0);
  withSession(solver, (session) => {
    stages.forEach((stage, at) => {
      const solve = loadStage(session, stage, futures[at + 1].cuts);
      paths.forEach(({ states }, path) => {
        const expected = cutAt(expectedCut(solve, stage, states[at], path % 2 === 1), states[at]);
        gaps[path] += expected - futureCostAt(futures[at].cuts, states[at]);
      });
    });
  });
  return gaps;
}
