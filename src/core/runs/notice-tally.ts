import type { Problem } from '../errors.ts';

/** A kind of notice among many runs: the first that gave it stands for the rest. */
export interface TalliedNotice {
  readonly notice: Problem;
  /** The place of that run. */
  readonly first: number;
  /** How many runs gave it. */
  readonly count: number;
}

/** `runs` holds the notices of each run. Those of one kind are about one place, and have the same words up to their first number. */
export function tallyNotices(runs: readonly (readonly Problem[])[]): TalliedNotice[] {
  const tally = new Map<string, TalliedNotice>();
  runs.forEach((notices, run) => {
    for (const [kind, [notice]] of Map.groupBy(notices, ({ where, message }) => `${where} ${message.split(/[−-]?\d/, 1)[0]}`)) {
      const sofar = tally.get(kind) ?? { notice, first: run, count: 0 };
      tally.set(kind, { ...sofar, count: sofar.count + 1 });
    }
  });
  return [...tally.values()];
}
