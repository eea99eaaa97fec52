import { withUnit } from '../../../core/units/format.ts';
import { toShown, unitOf, type UnitSystem } from '../../../core/units/quantities.ts';
import type { ChartNumbers } from '../../charts/chart-numbers.ts';
import type { Axis, Scored } from './axes.ts';

/** The numbers of a plot of policies: some of the front's by their places, and then others by their names. */
export function policyNumbers(
  axes: readonly Axis[],
  policies: readonly number[],
  others: readonly Scored[],
  units: UnitSystem,
): ChartNumbers {
  const row = (name: string, read: (axis: Axis) => number): (string | number)[] => [
    name,
    ...axes.map((axis) => toShown(read(axis), unitOf(axis.quantity, units))),
  ];
  return {
    headings: ['Policy', ...axes.map(({ label, quantity }) => withUnit(label, quantity, units))],
    rows: [
      ...policies.map((policy) => row(`Policy ${policy + 1}`, ({ column }) => column[policy])),
      ...others.map((scored) => row(scored.name, (axis) => axis.read(scored))),
    ],
  };
}
