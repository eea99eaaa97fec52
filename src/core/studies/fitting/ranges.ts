/** Where each number of a design may lie, on what scale it is searched, and how round it is made. */
import { clamp, extent, mean, range } from '../../base/arrays.ts';
import type { UnitSystem } from '../../base/units.ts';
import { present, quantile } from '../../numerics/statistics.ts';
import { PARTS, type Design, type Part, type Point } from './design.ts';
import { monthlyMeans, type Columns } from './history.ts';
import type { StorageLimits } from './lake-estimates.ts';
import { roundStep, roundTo, secondDigit } from './round-numbers.ts';

export interface Range {
  readonly min: number;
  readonly max: number;
  /** The search moves evenly in the value itself, its root or its logarithm. */
  readonly scale: 'even' | 'root' | 'logarithm';
  /** No number is given more finely. */
  readonly finest: number;
}
export type Ranges = Record<Part, Range>;

const LONGEST_RETURN = 1000;

export function findRanges(training: Columns, { dead, capacity }: StorageLimits, units: UnitSystem): Ranges {
  const releases = present(training.release);
  const meanRelease = mean(releases.map(Math.abs));
  const mostRelease = Math.max(2 * meanRelease, extent(releases)[1]);
  const finest = roundStep(meanRelease / 100, 'flow', units);
  const flow = (min: number, max: number, scale: Range['scale']): Range => ({
    ...{ scale, finest, min: roundTo(min, finest, Math.ceil) },
    max: roundTo(max, roundStep(max / 10, 'flow', units), Math.ceil),
  });
  const days: Range = { min: Math.round(extent(training.days)[0]), max: LONGEST_RETURN, scale: 'logarithm', finest: 1 };
  const fraction: Range = { min: 0, max: 1, scale: 'even', finest: 0.01 };
  const storageStep = roundStep((capacity - dead) / 50, 'volume', units);
  const [min, max] = [roundTo(dead, storageStep, Math.ceil), capacity];
  return {
    guide: { min, max, scale: 'even', finest: storageStep },
    usual: flow(0, 2 * Math.max(meanRelease, ...monthlyMeans(training.release, training.months)), 'root'),
    share: fraction,
    ration: fraction,
    daysAbove: days,
    daysBelow: days,
    rise: flow(meanRelease / 10, mostRelease, 'logarithm'),
    floodInflow: flow(meanRelease, 2 * Math.max(meanRelease, extent(present(training.inflow))[1]), 'logarithm'),
    floodRelease: flow(0, mostRelease, 'root'),
    least: flow(0, meanRelease, 'root'),
    most: flow(meanRelease / 2, mostRelease, 'logarithm'),
  };
}

/** From 0 at the least value to 1 at the greatest. */
export function toCoordinate(value: number, { min, max, scale }: Range): number {
  const within = clamp(value, min, max);
  if (scale === 'logarithm') return Math.log(within / min) / Math.log(max / min);
  const share = (within - min) / (max - min);
  return scale === 'root' ? Math.sqrt(share) : share;
}

export function fromCoordinate(coordinate: number, { min, max, scale }: Range): number {
  if (scale === 'logarithm') return min * (max / min) ** coordinate;
  return min + (max - min) * (scale === 'root' ? coordinate * coordinate : coordinate);
}

/** The nearest round number, or one so many round numbers on. Flows and times keep two digits at most. */
export function roundValue(
  value: number,
  part: Part,
  { min, max, finest }: Range,
  units: UnitSystem,
  steps = 0,
): number {
  const { quantity } = PARTS[part];
  const keepsTwoDigits = quantity !== 'volume' && quantity !== 'fraction' && value > 0;
  const step = Math.max(finest, keepsTwoDigits ? secondDigit(value, quantity, units) : 0);
  return clamp(roundTo(value + steps * step, step), min, max);
}

const constant = (value: number): Point[] => [{ month: 0, value }];

/** Where a search starts: the record's own means by month. */
export function startingDesign(form: Design['form'], training: Columns): Design {
  const { storage, release, months } = training;
  const releases = present(release);
  /** A point stands between two months. */
  function byMonth(values: Float64Array, factor: number): Point[] {
    const means = monthlyMeans(values, months);
    return range(12).map((month) => ({ month, value: (factor * (means[month] + means[(month + 11) % 12])) / 2 }));
  }
  const leans = form === 'usual-release';
  return {
    form,
    between: 'linear',
    parts: {
      guide: byMonth(storage, 1),
      usual: byMonth(release, 0.5),
      share: leans ? [0, 3, 6, 9].map((month) => ({ month, value: 0.2 })) : [],
      ration: constant(0.3),
      daysAbove: constant(leans ? 30 : 10),
      daysBelow: leans ? constant(300) : [],
      ...{ rise: [], floodInflow: [], floodRelease: [] },
      least: constant(quantile(releases, 0.02)),
      // A limit that never binds gives the search no slope to follow.
      most: constant(quantile(releases, 0.97)),
    },
  };
}

/** Cards that few dams need. They would mislead the first search, so they are tried on top of the rest. */
export const EXTRAS = ['floodRelease', 'rise'] as const;

export function withExtra(design: Design, extra: (typeof EXTRAS)[number], training: Columns): Design {
  const [releases, inflows] = [present(training.release), present(training.inflow)];
  const added =
    extra === 'rise'
      ? { rise: constant(quantile(releases, 0.99) / 2) }
      : { floodInflow: constant(quantile(inflows, 0.99)), floodRelease: constant(quantile(releases, 0.95)) };
  return { ...design, parts: { ...design.parts, ...added } };
}
