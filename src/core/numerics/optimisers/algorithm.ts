import type { RandomState } from '../statistics/random.ts';
import type { Archive, Outcome } from './archive.ts';
import type { Solution } from './problem.ts';

export interface Candidate {
  readonly genes: number[];
  /** The operator that made it, and the move from its parent. */
  readonly origin?: { readonly operator: number; readonly velocity: number[] };
}

export interface Surroundings {
  readonly random: RandomState;
  readonly archive: Archive;
  readonly geneCount: number;
}

/** A way of choosing what to try. `Memory` is plain JSON, and is changed in place. */
export interface Algorithm<Memory> {
  start(): Memory;
  /** Nothing, if the results of the `waiting` candidates are needed first. */
  propose(memory: Memory, surroundings: Surroundings, waiting: number): Candidate | undefined;
  /** Called for each candidate in the order proposed, after the archive has seen it. No solution if it failed. */
  learn(
    memory: Memory,
    surroundings: Surroundings,
    result: { candidate: Candidate; solution: Solution | undefined; outcome: Outcome },
  ): void;
}
