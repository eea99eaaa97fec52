import { describeProblem, type Problem } from '../../base/errors.ts';
import { listInWords } from '../../base/units.ts';

/** A kind of notice among many runs: the first that gave it stands for the rest. */
interface TalliedNotice {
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
    for (const [kind, [notice]] of Map.groupBy(
      notices,
      ({ where, message }) => `${where} ${message.split(/[−-]?\d/, 1)[0]}`,
    )) {
      const sofar = tally.get(kind) ?? { notice, first: run, count: 0 };
      tally.set(kind, { ...sofar, count: sofar.count + 1 });
    }
  });
  return [...tally.values()];
}

/** The notices of one policy on each member of an ensemble, said once. */
export function noticesOfMembers(runs: readonly (readonly Problem[])[], nameOf: (run: number) => string): Problem[] {
  return tallyNotices(runs).map(({ notice, first, count }) =>
    runs.length === 1
      ? notice
      : { ...notice, message: `In ${count} of ${runs.length} members. Member ${nameOf(first)}: ${notice.message}` },
  );
}

/** Each warning once, after the names of the scenarios that gave it. */
export function warningsOfScenarios(
  reports: readonly { readonly scenario: string; readonly warnings: readonly Problem[] }[],
): string[] {
  const all = reports.flatMap(({ scenario, warnings }) =>
    warnings.map((warning) => ({ scenario, line: describeProblem(warning) })),
  );
  return [...Map.groupBy(all, ({ line }) => line)].map(
    ([line, same]) => `${listInWords([...new Set(same.map(({ scenario }) => scenario))])}. ${line}`,
  );
}
