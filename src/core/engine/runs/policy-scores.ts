/** A file of policies, each scored on every member and checked as a single run is. */
import { mean } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import { formatNumber } from '../../base/units.ts';
import type { Evaluator } from './evaluator.ts';
import { tallyNotices } from './notice-tally.ts';

export interface PolicyScore {
  /** Of an ensemble, the mean of its members. */
  readonly objectives: number[];
  readonly balanceError: number;
  readonly memberCount: number;
}

export interface CheckedScore extends PolicyScore {
  /** The first of each kind. With an ensemble, it says in which member. */
  readonly notices: readonly (Problem & { readonly member?: string })[];
}

export function scoreOnEveryMember(
  { score, members, memberName }: Evaluator,
  policies: readonly number[][],
): CheckedScore[] {
  const scores = score(policies.flatMap((parameters) => members.map((member) => ({ parameters, member }))));
  return policies.map((_, index) => {
    const own = scores.slice(index * members.length, (index + 1) * members.length);
    // After a formula has had no value, the rest of the run means nothing.
    const tallied = tallyNotices(own.map(({ faults, notices }) => (faults.length > 0 ? faults.slice(0, 1) : notices)));
    return {
      objectives: own[0].objectives.map((_, at) => mean(own.map(({ objectives }) => objectives[at]))),
      balanceError: Math.max(...own.map(({ balanceError }) => balanceError)),
      memberCount: members.length,
      notices: tallied.map(({ notice, first, count }) =>
        members.length === 1
          ? notice
          : {
              ...notice,
              member: `in ${count} of ${members.length} members, first in member ${memberName(members[first])}`,
            },
      ),
    };
  });
}

/** Each kind of notice once, in the words of the first policy that gave it. */
export function noticesOfPolicies(policies: readonly (CheckedScore & { readonly name: string })[]): Problem[] {
  return tallyNotices(policies.map(({ notices }) => notices)).map(({ notice, first, count }) => {
    const { name, notices } = policies[first];
    const member = notices.find((each) => each === notice)?.member;
    const share = `In ${formatNumber(count, 9)} of ${formatNumber(policies.length, 9)} policies.`;
    return {
      where: notice.where,
      message: `${share} Policy “${name}”${member ? `, ${member}` : ''}: ${notice.message}`,
      warning: true,
    };
  });
}
