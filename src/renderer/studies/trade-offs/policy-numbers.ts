import { range } from '../../../core/base/arrays.ts';
import type { Row } from '../../../core/base/tables.ts';
import { countPolicies, type Front } from '../../../core/engine/search.ts';
import type { ChartNumbers } from '../../ui/charts/chart-numbers.ts';
import type { Axis, Scored } from './axes.ts';

/** The numbers of a plot of policies: those in view, the marked ones, and those of another search that is drawn. */
export function policyNumbers(
  axes: readonly Axis[],
  policies: readonly number[],
  marks: readonly Scored[],
  other: Front | undefined,
): ChartNumbers {
  const row = (name: string, read: (axis: Axis) => number): Row => [name, ...axes.map(read)];
  return {
    columns: [{ label: 'Policy' }, ...axes],
    rows: [
      ...policies.map((policy) => row(`Policy ${policy + 1}`, ({ column }) => column[policy])),
      ...marks.map((mark) => row(mark.name, (axis) => axis.read(mark))),
      ...(other
        ? range(countPolicies(other)).map((policy) =>
            row(`Search ${other.id}, policy ${policy + 1}`, (axis) => axis.columnIn(other)?.[policy] ?? NaN),
          )
        : []),
    ],
  };
}
