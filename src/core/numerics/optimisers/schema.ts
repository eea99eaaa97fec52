/** A seed's search as it is read back from a project or from a file, where anything may stand. */
import { z } from 'zod';
import { OPERATORS } from './adaptive.ts';
import type { Snapshot } from './indicators.ts';
import { geneCount, type SearchProblem, type Solution } from './problem.ts';
import type { SearchState } from './state.ts';

export const columnSchema = z.custom<Float64Array>((value) => value instanceof Float64Array, 'Expected numbers');

// One check for a whole list: a checkpoint holds a hundred thousand numbers, and is written often.
const numbers = z.custom<number[]>((value) => Array.isArray(value) && value.every(Number.isFinite), 'Expected numbers');
const count = z.int().min(0);
const solution = z.object({ genes: numbers, values: numbers, costs: numbers, violation: z.number().min(0) });
const solutions = z.array(solution);
const archive = z.object({
  epsilons: z.array(z.number().positive()),
  members: solutions,
  extremes: solutions,
  nearest: solutions,
});
const byOperator = z.array(z.number()).length(OPERATORS.length);

const common = {
  seed: z.int(),
  random: z.tuple([z.int(), z.int(), z.int(), z.int()]),
  geneCount: count,
  archive,
  waiting: z
    .array(
      z.object({
        genes: numbers,
        origin: z.object({ operator: count.lt(OPERATORS.length), velocity: numbers }).optional(),
      }),
    )
    .min(1),
  evaluations: count,
  failures: numbers,
  widening: z.number().min(1),
};

const stateSchema = z.discriminatedUnion('algorithm', [
  z.object({
    algorithm: z.literal('adaptive'),
    ...common,
    memory: z.object({
      population: z.array(solution.extend({ velocity: numbers })),
      outline: archive,
      trials: byOperator,
      successes: byOperator,
      sinceAdvance: count,
      toScatter: count,
      restarts: count,
    }),
  }),
  z.object({
    algorithm: z.literal('nsga2'),
    ...common,
    memory: z.object({ population: solutions, offspring: solutions, evaluated: count.lt(100) }),
  }),
]);

/** One seed's search: all that resuming it or merging it needs. */
export interface SeedOutcome {
  readonly state: SearchState;
  readonly history: Snapshot[];
}

export const seedOutcomeSchema: z.ZodType<SeedOutcome> = z.object({
  state: stateSchema,
  history: z.array(z.object({ evaluations: count, costs: columnSchema })),
});

/** Whether every list has the length that this problem gives it. */
export function suitsProblem({ state, history }: SeedOutcome, problem: SearchProblem): boolean {
  const [genes, size] = [geneCount(problem), problem.goals.filter(({ direction }) => direction).length];
  const { epsilons, members, extremes, nearest } = state.archive;
  const fits = (each: Solution): boolean =>
    each.genes.length === genes && each.costs.length === size && each.values.length === problem.goals.length;
  return (
    state.geneCount === genes &&
    epsilons.length === size &&
    extremes.length === (members.length > 0 ? size : 0) &&
    [members, extremes, nearest, state.memory.population].every((list) => list.every(fits)) &&
    state.waiting.every((candidate) => candidate.genes.length === genes) &&
    history.every(({ costs }) => costs.length % size === 0)
  );
}
