// What the metadata of a WaterML series means for its values and their dates.
import { InputError } from '../../../base/errors.ts';
import { toShown, toStored } from '../../../base/units.ts';
import { toStandardTime } from '../cells/offsets.ts';
import type { Track } from '../column.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { createTrackSet, type TrackSet } from '../tracks.ts';
import { parseUnit } from '../units.ts';
import type { Duration } from './duration.ts';
import { moveToMidnights, warnOfEndStamps } from './midnights.ts';
import { amountsInSteps } from './running-total.ts';

/** A series while it is being read. */
export interface WaterMlSeries {
  readonly tracks: TrackSet;
  /** The interpolation types of its points, such as "AveragePrec" or "Total in succeeding interval". */
  readonly types: Set<string>;
  /** From UTC, of the time of each point. */
  readonly offsets: number[];
  points: number;
  inGmt: boolean;
  cumulative: boolean;
  base?: number;
  spacing?: Duration;
  anchor?: number;
  interval?: Duration;
}

export function startSeries(): WaterMlSeries {
  return { tracks: createTrackSet(), types: new Set(), offsets: [], points: 0, inGmt: false, cumulative: false };
}

/** A point may have a unit of its own. */
export function inUnitOfSeries(name: string, value: number, written: string, wanted: string): number {
  if (written === wanted || Number.isNaN(value)) return value;
  const [from, to] = [parseUnit(written), parseUnit(wanted)];
  if (!from || from.quantity !== to?.quantity || from.per !== to.per)
    throw new InputError(`${quote(name)} mixes the units ${quote(wanted)} and ${quote(written)}. Use one.`);
  return toShown(toStored(value, from), to);
}

export function interpretSeries(
  name: string,
  unit: string,
  series: WaterMlSeries,
  { hints, warn }: ReadingContext,
): Pick<FoundSeries, 'tracks' | 'endStamped' | 'months' | 'totals' | 'finish' | 'clock' | 'sampling'> {
  const hasType = (pattern: RegExp): boolean => [...series.types].some((type) => pattern.test(type));
  const [preceding, succeeding] = [hasType(/prec/i), hasType(/succ/i)];
  if (preceding && succeeding)
    throw new InputError(
      `${quote(name)} mixes values of the step before their time with values of the step after it. Export one kind.`,
    );
  if (hasType(/^(max|min)/i))
    warn(`${quote(name)} holds the ${hasType(/^max/i) ? 'highest' : 'lowest'} value of each step, and not its mean.`);
  // Some services call every series that has a step cumulative, even of mean flows.
  const canAccumulate = ['depth', 'volume', 'energy', 'level', undefined].includes(parseUnit(unit)?.quantity);
  const isRunning = series.cumulative && canAccumulate && !hasType(/^(av|max|min)/i);
  if (series.cumulative && !isRunning)
    warn(`${quote(name)} is said to be a running total, which its unit or its type rules out. It was read as written.`);
  const endStamped = hints.stamps ? hints.stamps === 'end' : preceding || (isRunning && !succeeding);
  const finish = (tracks: readonly Track[]): readonly Track[] => {
    const amounts = isRunning ? tracks.map((track) => amountsInSteps(name, track, series, warn)) : tracks;
    if (endStamped && !hints.stamps)
      warnOfEndStamps(amounts, 'The file dates its values at the end of their step', warn);
    const overAStep = preceding || succeeding || isRunning;
    return moveToMidnights(amounts, { overAStep, endStamped, inGmt: series.inGmt }, warn);
  };
  const { times, length } = series.tracks.trackOf(undefined, undefined);
  const restartsOnLocalClock = isRunning && series.interval !== undefined && new Set(series.offsets).size > 1;
  const isTotal = isRunning || hasType(/total/i);
  return {
    clock: restartsOnLocalClock ? undefined : toStandardTime(times.subarray(0, length), series.offsets),
    sampling: isTotal ? 'total' : preceding || succeeding ? 'mean' : 'reading',
    tracks: series.tracks,
    endStamped,
    months: series.spacing?.seconds === 0 ? series.spacing.months : undefined,
    totals: isTotal,
    finish,
  };
}
