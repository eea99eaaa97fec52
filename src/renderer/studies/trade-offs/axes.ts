/** The columns of a front, as the plots and the table use them. */
import { clamp, extent } from '../../../core/base/arrays.ts';
import type { Quantity } from '../../../core/base/units.ts';
import type { Operation } from '../../../core/engine/model.ts';
import { policyOperation, policyRow, type Front } from '../../../core/engine/search.ts';
import type { Direction } from '../../../core/numerics/optimisers.ts';

/** A policy apart from its front, or the current rules, or recorded operation. Scores are by the front's objectives. */
export interface Scored {
  readonly name: string;
  readonly values: readonly number[];
  readonly testValues?: readonly number[];
  /** Recorded operation has no rules. */
  readonly operation?: Operation;
  /** The scenario that it was searched for. */
  readonly scenario?: string;
}

export interface Mark extends Scored {
  readonly kind: 'current' | 'recorded' | 'shortlist' | 'compromise' | 'selected';
}

export interface Axis {
  readonly key: string;
  readonly kind: 'objective' | 'test' | 'parameter';
  readonly label: string;
  readonly quantity: Quantity;
  readonly direction?: Direction;
  readonly limit?: number;
  readonly column: Float64Array;
  /** The same column of another front with the same objectives. */
  columnIn(front: Front): Float64Array | undefined;
  /** NaN where the policy has no such value. */
  read(scored: Scored): number;
}

export function scoredOf(front: Front, policy: number, name = `Policy ${policy + 1}`): Scored {
  const testValues = front.testValues && policyRow(front.testValues, policy);
  const { scenario } = front.settings;
  return {
    name,
    values: policyRow(front.values, policy),
    testValues,
    operation: policyOperation(front, policy),
    scenario,
  };
}

/** Each objective and then its test score; after them the parameters that were tuned. */
export function axesOf(front: Front): Axis[] {
  const scores = front.objectives.flatMap(({ id, name, use, quantity, direction, limit }, index): Axis[] => {
    // What is only reported is scored when the search ends.
    if (use === 'report' && front.values[index].every(Number.isNaN)) return [];
    const own: Axis = {
      ...{ key: `objective ${id}`, kind: 'objective', label: name, quantity, direction, limit },
      column: front.values[index],
      columnIn: ({ values }) => values[index],
      read: ({ values }) => values[index],
    };
    if (!front.testValues) return [own];
    const test: Axis = {
      ...{ key: `test ${id}`, kind: 'test', label: `${name}, ${front.settings.testPeriod}`, quantity, direction },
      column: front.testValues[index],
      columnIn: ({ settings, testValues }) =>
        settings.testPeriod === front.settings.testPeriod ? testValues?.[index] : undefined,
      read: ({ testValues }) => testValues?.[index] ?? NaN,
    };
    return [own, test];
  });
  const parameters = front.operation.parameters.flatMap(({ name, label, quantity, min, max }, index): Axis[] => {
    const axis: Axis = {
      ...{ key: `parameter ${name}`, kind: 'parameter', label: label || name, quantity },
      column: front.parameters[index],
      columnIn: ({ operation, parameters }) => parameters[operation.parameters.findIndex((each) => each.name === name)],
      read: ({ operation }) => operation?.parameters.find((each) => each.name === name)?.value ?? NaN,
    };
    return min < max ? [axis] : [];
  });
  return [...scores, ...parameters];
}

export type Range = readonly [low: number, high: number];

/** Wide enough for all that is drawn on the axis, and never empty: a constant objective still gets an axis. */
export function rangeOf(axis: Axis, marks: readonly Scored[] = [], other?: Front): Range {
  const ends = [axis.column, other && axis.columnIn(other)].flatMap((column) =>
    column ? extent(column.filter(Number.isFinite)) : [],
  );
  const [low, high] = extent([...ends, ...marks.map(axis.read)].filter(Number.isFinite));
  if (low > high) return [0, 1];
  const room = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) / 20 || 1;
  return [low - room, high + room];
}

/** From 0 to 1, with 1 the better end of an objective and the higher end of a parameter. */
export function shareOn({ direction }: Pick<Axis, 'direction'>, [low, high]: Range, value: number): number {
  return direction === 'minimise' ? (high - value) / (high - low) : (value - low) / (high - low);
}

export function valueOn({ direction }: Pick<Axis, 'direction'>, [low, high]: Range, share: number): number {
  return direction === 'minimise' ? high - share * (high - low) : low + share * (high - low);
}

/** Enough significant digits to tell the values of a narrow range apart. */
export function digitsFor([low, high]: Range): number {
  const spare = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return clamp(Math.ceil(spare) + 3, 4, 8);
}
