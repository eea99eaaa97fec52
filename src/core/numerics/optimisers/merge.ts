import { bestSolutions, createArchive, limitSize, offer } from './archive.ts';
import type { Solution } from './problem.ts';
import type { SearchState } from './state.ts';

export interface MergedFront {
  /** False if no solution met the constraints: those here then come closest. */
  readonly feasible: boolean;
  readonly solutions: Solution[];
  readonly epsilons: number[];
}

function byCosts(a: Solution, b: Solution): number {
  const differing = a.costs.findIndex((cost, index) => cost !== b.costs[index]);
  return a.violation - b.violation || (differing < 0 ? 0 : a.costs[differing] - b.costs[differing]);
}

/** One front from several seeds' searches of the same problem, whatever order they come in. */
export function mergeSeeds(states: readonly Pick<SearchState, 'seed' | 'archive'>[]): MergedFront {
  const archives = states.toSorted((a, b) => a.seed - b.seed).map(({ archive }) => archive);
  const withFront = archives.filter(({ members }) => members.length > 0);
  let [merged] = withFront;
  if (withFront.length !== 1) {
    const sources = withFront.length > 0 ? withFront : archives;
    const finest = sources[0].epsilons.map((_, cost) => Math.min(...sources.map(({ epsilons }) => epsilons[cost])));
    merged = createArchive(finest);
    for (const source of sources) {
      for (const solution of bestSolutions(source)) offer(merged, solution);
      limitSize(merged);
    }
  }
  return {
    feasible: withFront.length > 0,
    solutions: bestSolutions(merged).sort(byCosts),
    epsilons: [...merged.epsilons],
  };
}
