/** What the runs beneath a search or a stress test warn of. */
import { describeProblem, type Problem } from '../../base/errors.ts';
import { runCaveats, scoreCaveats } from '../runs/caveats.ts';
import { tallyNotices } from '../runs/notice-tally.ts';
import type { Prepared } from '../runs/prepare.ts';

/** What holds for every policy. */
export function describeCaveats(prepared: Prepared): string[] {
  return [...prepared.warnings, ...runCaveats(prepared), ...scoreCaveats(prepared)].map(describeProblem);
}

/** A line for each kind of notice, with how many of the runs gave it, in the words of the first that did. */
export function describeNotices(runs: readonly (readonly Problem[])[], noun: [one: string, many: string]): string[] {
  return tallyNotices(runs).map(
    ({ notice, first, count }) =>
      `${count} of ${runs.length} ${noun[Number(runs.length > 1)]}, first ${noun[0]} ${first + 1}. ${describeProblem(notice)}`,
  );
}
