/** What repeated runs of the selection agree on. */
import { mean, range, sum } from '../../base/arrays.ts';
import type { SelectionRun } from './iterative.ts';

export interface Standing {
  readonly candidate: number;
  /** The share of the runs that selected it. */
  readonly frequency: number;
  /** These are means over those runs: its place from 1, the R² that it added, and its share of all that was added. */
  readonly position?: number;
  readonly gain?: number;
  readonly share?: number;
}

const totalGain = ({ selected }: SelectionRun): number => sum(selected.map(({ gain }) => gain));

/** The most often selected first. */
export function tally(runs: readonly SelectionRun[], candidates: number): Standing[] {
  const standings = range(candidates).map((candidate): Standing => {
    const found = runs.flatMap((run) =>
      run.selected.flatMap((each, place) =>
        each.candidate === candidate ? { position: place + 1, gain: each.gain, share: each.gain / totalGain(run) } : [],
      ),
    );
    if (found.length === 0) return { candidate, frequency: 0 };
    const [position, gain, share] = (['position', 'gain', 'share'] as const).map((key) =>
      mean(found.map((each) => each[key])),
    );
    return { candidate, frequency: found.length / runs.length, position, gain, share };
  });
  return standings.sort((a, b) => b.frequency - a.frequency || (a.position ?? 0) - (b.position ?? 0));
}

/**
 * The run that is most like the others. Taking the most frequent candidates instead could take two that stand in for
 * each other, or neither.
 */
export function typicalRun(runs: readonly SelectionRun[]): SelectionRun {
  const sets = runs.map(({ selected }) => selected.map(({ candidate }) => candidate));
  const likeness = (a: number[], b: number[]): number => {
    const either = new Set([...a, ...b]).size;
    return either === 0 ? 1 : (a.length + b.length - either) / either;
  };
  const scores = sets.map((set) => sum(sets.map((other) => likeness(set, other))));
  return runs[range(runs.length).sort((a, b) => scores[b] - scores[a] || totalGain(runs[b]) - totalGain(runs[a]))[0]];
}
