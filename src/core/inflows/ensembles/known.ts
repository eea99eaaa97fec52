/** The one place that cuts the record at a morning. Forecasts and decisions read series only as it gives them. */
import {
  findByName,
  firstDayOfStep,
  isMorningForecast,
  lastDay,
  stepIndex,
  type Forecast,
  type Series,
} from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import type { ForecastSettings } from '../../engine/model.ts';
import type { Caveat } from '../catchments/caveats.ts';
import { dailyBetween } from '../catchments/weather.ts';
import { refilledFromThePast } from './refill.ts';

export interface MorningRecord {
  /** A series as it stood that morning. It may have no value at all. */
  readonly known: (series: Series) => Series;
  /** Whether the project lists it as known ahead: a schedule, and no measurement. */
  isSchedule(series: Series): boolean;
  /** The newest issue of any of these forecasts that covers the morning. One with no date comes last. */
  newestIssue(forecasts: readonly Series[]): Issue | undefined;
  /** About the series that have been read so far. */
  readonly caveats: readonly Caveat[];
}

export interface Issue {
  /** The stored series that holds it. */
  readonly forecast: Series;
  /** Absent for a forecast that does not say. */
  readonly issued?: Day;
  /** Up to the last day that any of its members reaches without a gap. */
  readonly series: Series;
}

function firstSteps(series: Series, count: number): Series {
  const kept = Math.max(0, count);
  const end = firstDayOfStep(series, kept);
  return {
    ...series,
    members: series.members.map((values) => values.subarray(0, kept)),
    filled: series.filled
      ?.filter(({ first }) => first < end)
      .map((mark) => ({ ...mark, last: Math.min(mark.last, end - 1) })),
    corrected: series.corrected?.filter(({ first }) => first < end),
  };
}

/** The first day that is not all measured by a morning: that day, unless an earlier one waits for a later reading. */
export function firstUnmeasured({ measuredBy }: Series, morning: Day): Day {
  if (!measuredBy) return morning;
  const { first, mornings } = measuredBy;
  let day = Math.min(morning, first + mornings.length);
  while (mornings[day - 1 - first] > morning) day--;
  return day === first + mornings.length ? morning : day;
}

/** Without the step that holds the day: a month's mean is not known until the month is over. */
export const measuredBefore = (series: Series, day: Day): Series =>
  firstSteps(series, stepIndex(series, firstUnmeasured(series, day)));

/** An older flow says little of the river now. A month's mean is old by its nature. */
const DAYS_STILL_RECENT = { day: 10, month: 31 };

/** The last value of a series that is known on a morning, if it is recent. */
export function latestMeasured(known: Series, morning: Day): { day: Day; value: number } | undefined {
  const since = morning - DAYS_STILL_RECENT[known.step];
  const values = dailyBetween(known, since, morning - 1);
  const at = values.findLastIndex(Number.isFinite);
  return at < 0 ? undefined : { day: since + at, value: values[at] };
}

/** An archive's own values are the latest forecast of each step, so they are laid again from the issues made by then. */
function issuedBy(archive: Series, day: Day): Series {
  const forecasts = [...issuesKnownOn(archive, day)].reverse();
  const members = archive.members.map(({ length }) => new Float64Array(length).fill(NaN));
  for (const forecast of forecasts) {
    const offset = stepIndex(archive, forecast.start);
    forecast.members.forEach((values, member) => {
      for (let step = 0; step < values.length; step++)
        if (!Number.isNaN(values[step])) members[member][offset + step] = values[step];
    });
  }
  return { ...archive, members, forecasts };
}

function coveringPart(series: Series, day: Day): Series | undefined {
  if (day < series.start || day > lastDay(series)) return undefined;
  const from = stepIndex(series, day);
  const ends = series.members.map((values) => {
    const gap = values.subarray(from).findIndex(Number.isNaN);
    return gap < 0 ? values.length : from + gap;
  });
  const end = Math.max(...ends);
  return end > from ? firstSteps(series, end) : undefined;
}

/** The issues of an archive that were out by a morning, newest first. */
export function* issuesKnownOn({ forecasts = [] }: Series, morning: Day): Generator<Forecast> {
  for (let at = forecasts.findLastIndex(({ issued }) => issued <= morning); at >= 0; at--) yield forecasts[at];
}

function newestIssue(forecast: Series, day: Day): Issue | undefined {
  if (isMorningForecast(forecast)) {
    const series = coveringPart(measuredBefore(forecast, day + 1), day);
    return series && { forecast, issued: day, series };
  }
  if (!forecast.forecasts) {
    const series = coveringPart(forecast, day);
    return series && { forecast, series };
  }
  for (const { issued, start, members } of issuesKnownOn(forecast, day)) {
    const series = coveringPart({ ...forecast, start, members, forecasts: undefined }, day);
    if (series) return { forecast, issued, series };
  }
  return undefined;
}

export function recordOnMorning(
  all: readonly Series[],
  day: Day,
  { knownAhead = [] }: Pick<ForecastSettings, 'knownAhead'> = {},
): MorningRecord {
  const schedules = new Set(knownAhead.map(({ series }) => findByName(all, series)));
  const cut = new Map<Series, Series>();
  const caveats: Caveat[] = [];

  function cutAtMorning(series: Series): Series {
    if (series.forecasts) return issuedBy(series, day);
    // Each of its values is a forecast made on that day's morning.
    if (isMorningForecast(series)) return measuredBefore(series, day + 1);
    if (schedules.has(series) || lastDay(series) < firstUnmeasured(series, day)) return series;
    const others = (): Series[] => all.map((each) => measuredBefore(each, day));
    return refilledFromThePast(measuredBefore(series, day), others, caveats);
  }

  return {
    known(series) {
      const known = cut.get(series) ?? cutAtMorning(series);
      cut.set(series, known);
      return known;
    },
    isSchedule: (series) => schedules.has(series) && !series.forecasts && !isMorningForecast(series),
    newestIssue: (forecasts) =>
      forecasts
        .flatMap((forecast) => newestIssue(forecast, day) ?? [])
        .sort((a, b) => (b.issued ?? -Infinity) - (a.issued ?? -Infinity) || 0)
        .at(0),
    caveats,
  };
}
