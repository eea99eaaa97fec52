import { mean } from '../../base/arrays.ts';
import { quantityColumns, type Table } from '../../base/tables.ts';
import { objectiveGoal } from '../../engine/search.ts';
import { shortfall } from '../../numerics/optimisers.ts';
import { spreadOverMembers } from './stress.ts';
import type { StressScores } from './tables.ts';

/** Every objective side by side: each policy's mean over the members, and the share of them that meet every limit. */
export function stressSummary({ objectives, policies }: StressScores): Table {
  const means = policies.map(({ values }) =>
    objectives.map((objective, at) => spreadOverMembers(values[at], objective).mean),
  );
  const isBest = (policy: number, at: number): boolean => {
    const sign = objectives[at].direction === 'maximise' ? 1 : -1;
    return (
      policies.length > 1 &&
      Number.isFinite(means[policy][at]) &&
      !means.some((other) => sign * other[at] > sign * means[policy][at])
    );
  };
  const limited = objectives.flatMap(({ limit }, at) => (limit === undefined ? [] : at));
  const meetingAll = (values: readonly Float64Array[]): number =>
    mean(
      Array.from(values[0], (_, member) =>
        Number(limited.every((at) => shortfall(objectiveGoal(objectives[at]), values[at][member]) === 0)),
      ),
    );
  return {
    name: 'Means of all objectives',
    columns: [
      { label: 'Policy' },
      ...objectives.map(({ name, quantity }) => ({ label: name, quantity })),
      ...quantityColumns('fraction', limited.length > 0 ? ['Meet every limit'] : []),
    ],
    rows: policies.map(({ name, values }, policy) => [
      name,
      ...means[policy].map((value, at) => ({ value, isBest: isBest(policy, at) })),
      ...(limited.length > 0 ? [meetingAll(values)] : []),
    ]),
  };
}
