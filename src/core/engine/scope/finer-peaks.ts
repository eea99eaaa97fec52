/** What a series shows within the steps of a run. */
import { isTimed, minutesInStep, type AnySeries } from '../../base/series.ts';
import {
  MILLISECONDS_PER_MINUTE,
  MINUTES_PER_DAY,
  stepLengths,
  timelineBetween,
  type Step,
  type Timeline,
} from '../../base/time.ts';
import { LIMITS } from '../schema/limits.ts';

export interface FinerPeaks {
  readonly step: Step;
  /** For each member, and each step of the run. */
  readonly highest: Float64Array[];
}

const USUAL_MINUTES = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720];

/** Of an irregular series, the mean. */
function minutesBetweenValues(series: AnySeries): number {
  if (!isTimed(series)) return Infinity;
  const { times } = series;
  return times
    ? (times[times.length - 1] - times[0]) / (times.length - 1) / MILLISECONDS_PER_MINUTE
    : minutesInStep(series.step);
}

/** The finer step is the longest that shows the finest of the series, among those at which the run is allowed. */
export function findFinerPeaks(
  sources: readonly AnySeries[],
  timeline: Timeline,
  read: (fine: Timeline) => Float64Array[],
): FinerPeaks | undefined {
  const { instants, count, timeZone, length } = timeline;
  const finest = Math.min(...sources.map(minutesBetweenValues));
  const allowed = USUAL_MINUTES.filter((minutes) => (length * MINUTES_PER_DAY) / minutes <= LIMITS.steps);
  const minutes = allowed.findLast((each) => each <= finest) ?? allowed[0] ?? Infinity;
  if (finest >= MINUTES_PER_DAY || minutes / MINUTES_PER_DAY >= stepLengths(timeline.step)[0]) return undefined;

  const step = { unit: 'minute', minutes } as const;
  const fine = timelineBetween(instants[0], instants[count], step, timeZone);
  const highest = read(fine).map((values) => {
    const peaks = new Float64Array(count).fill(-Infinity);
    let within = 0;
    values.forEach((value, index) => {
      while (fine.instants[index] >= instants[within + 1]) within++;
      peaks[within] = Math.max(peaks[within], value);
    });
    return peaks;
  });
  return { step, highest };
}
