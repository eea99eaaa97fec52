import { seedRandom, type RandomState } from '../statistics/random.ts';
import { adaptive, type AdaptiveMemory } from './adaptive.ts';
import type { Algorithm, Candidate, Surroundings } from './algorithm.ts';
import { createArchive, firstEpsilons, adaptEpsilons, limitSize, offer, type Archive } from './archive.ts';
import { nsga2, type Nsga2Memory } from './nsga2.ts';
import { encode, geneCount, toSolution, type SearchProblem } from './problem.ts';

export const ALGORITHM_NAMES = ['adaptive', 'nsga2'] as const;
export type AlgorithmName = (typeof ALGORITHM_NAMES)[number];

type Memory = AdaptiveMemory | Nsga2Memory;
const ALGORITHMS: Record<AlgorithmName, Algorithm<Memory>> = { adaptive, nsga2 };

/** Everything that one seed's search knows, as plain JSON. */
export interface SearchState {
  readonly algorithm: AlgorithmName;
  readonly seed: number;
  readonly random: RandomState;
  readonly geneCount: number;
  readonly memory: Memory;
  readonly archive: Archive;
  /** Proposed, and to be learnt from in this order. */
  readonly waiting: Candidate[];
  evaluations: number;
  /** For each goal, the evaluations in which it was not a finite number. */
  readonly failures: number[];
  /** How much every ε has been widened to keep the front to its greatest size. */
  widening: number;
}

/**
 * Candidate n + LAG is proposed when result n is learnt. Up to LAG can therefore be evaluated at once, while what
 * is proposed never depends on how many were, on which finished first, or on where the search was stopped.
 */
export const LAG = 256;
const REVIEW_INTERVAL = 200;

function propose(state: SearchState): void {
  const surroundings: Surroundings = state;
  while (state.waiting.length < LAG) {
    const candidate = ALGORITHMS[state.algorithm].propose(state.memory, surroundings, state.waiting.length);
    if (!candidate) return;
    state.waiting.push(candidate);
  }
}

export function startSearch(problem: SearchProblem, algorithm: AlgorithmName, seed: number): SearchState {
  const state: SearchState = {
    algorithm,
    seed,
    random: seedRandom(seed),
    geneCount: geneCount(problem),
    memory: ALGORITHMS[algorithm].start(),
    archive: createArchive(firstEpsilons(problem.goals)),
    waiting: problem.starts.map((parameters) => ({ genes: encode(problem, parameters) })),
    evaluations: 0,
    failures: problem.goals.map(() => 0),
    widening: 1,
  };
  propose(state);
  return state;
}

/** Takes the goals' values for the first waiting candidate, and proposes what comes next. */
export function learn(problem: SearchProblem, state: SearchState, values: number[]): void {
  const [candidate] = state.waiting.splice(0, 1);
  values.forEach((value, goal) => Number.isFinite(value) || state.failures[goal]++);
  const solution = values.every(Number.isFinite) ? toSolution(problem, candidate.genes, values) : undefined;
  const outcome = solution ? offer(state.archive, solution) : 'rejected';
  ALGORITHMS[state.algorithm].learn(state.memory, state, { candidate, solution, outcome });
  if (++state.evaluations % REVIEW_INTERVAL === 0) adaptEpsilons(state.archive, problem.goals, state.widening);
  state.widening *= limitSize(state.archive);
  propose(state);
}
