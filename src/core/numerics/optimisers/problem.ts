import { clamp } from '../../base/arrays.ts';

export type Direction = 'minimise' | 'maximise';

export interface Variable {
  readonly min: number;
  readonly max: number;
  /** Takes whole numbers only, as a count of outlets does. */
  readonly whole?: boolean;
}

/** One of the values that an evaluation gives. Without a direction it is only a constraint. */
export interface Goal {
  readonly direction?: Direction;
  /** The smallest difference that matters. By default it follows the range of the front. */
  readonly epsilon?: number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface SearchProblem {
  readonly variables: readonly Variable[];
  readonly goals: readonly Goal[];
  /** Parameter sets to try first. */
  readonly starts: readonly (readonly number[])[];
}

export interface Solution {
  /** From 0 to 1 across the range of each variable that has one. */
  readonly genes: number[];
  /** One for each goal. */
  readonly values: number[];
  /** One for each goal with a direction, signed so that lower is better. */
  readonly costs: number[];
  /** 0 if every constraint is met. */
  readonly violation: number;
}

/** A whole variable's range is widened by a half at each end, so that its ends are as likely as the rest. */
function samplingRange({ min, max, whole }: Variable): [from: number, width: number] {
  if (!whole) return [min, max - min];
  const steps = Math.floor(max) - Math.ceil(min);
  return steps > 0 ? [Math.ceil(min) - 0.5, steps + 1] : [Math.ceil(min), 0];
}

export function geneCount({ variables }: SearchProblem): number {
  return variables.filter((variable) => samplingRange(variable)[1] > 0).length;
}

export function decode({ variables }: SearchProblem, genes: readonly number[]): number[] {
  let gene = 0;
  return variables.map((variable) => {
    const [from, width] = samplingRange(variable);
    if (width <= 0) return from;
    const value = from + width * genes[gene++];
    return variable.whole ? Math.min(Math.round(value) + 0, Math.floor(variable.max)) : Math.min(value, variable.max);
  });
}

export function encode({ variables }: SearchProblem, parameters: readonly number[]): number[] {
  return variables.flatMap((variable, index) => {
    const [from, width] = samplingRange(variable);
    return width > 0 ? [clamp((parameters[index] - from) / width, 0, 1)] : [];
  });
}

export function toCost(direction: Direction, value: number): number {
  return direction === 'maximise' ? 0 - value : value;
}

function toCosts(goals: readonly Goal[], values: ArrayLike<number>): number[] {
  const costs: number[] = [];
  goals.forEach(({ direction }, index) => direction && costs.push(toCost(direction, values[index])));
  return costs;
}

/** A level held at its limit, or a spill of nothing, can miss by this share through rounding alone. */
const ROUNDING = 1e-9;

/** How far a value is outside its limits, relative to the limit so that units do not weigh in. */
export function shortfall({ atLeast = -Infinity, atMost = Infinity }: Goal, value: number): number {
  const limit = value < atLeast ? atLeast : value > atMost ? atMost : undefined;
  const share = limit === undefined ? 0 : Math.abs(value - limit) / (Math.abs(limit) || 1);
  return share > ROUNDING ? share : 0;
}

export function toSolution({ goals }: SearchProblem, genes: number[], values: number[]): Solution {
  const violation = goals.reduce((total, goal, index) => total + shortfall(goal, values[index]), 0);
  return { genes, values, costs: toCosts(goals, values), violation };
}

/** No worse in any cost, and better in one. */
export function dominates(a: readonly number[], b: readonly number[]): boolean {
  let better = false;
  for (let index = 0; index < a.length; index++) {
    if (!(a[index] <= b[index])) return false;
    if (a[index] < b[index]) better = true;
  }
  return better;
}

/** Deb's rule: the smaller violation wins, and dominance decides between equals. */
export function beats(a: Solution, b: Solution): boolean {
  return a.violation === b.violation ? dominates(a.costs, b.costs) : a.violation < b.violation;
}
