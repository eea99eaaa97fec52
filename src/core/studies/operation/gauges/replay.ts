/** The simulator on what was recorded: each step starts from the recorded storages, and makes the recorded releases. */
import type { AnySeries } from '../../../base/series.ts';
import { calendarIn, isoDate, isoTime, MILLISECONDS_PER_DAY, type Instant, type TimeZone } from '../../../base/time.ts';
import { replayableReservoirs, replayRules, type Contents, type Times } from '../../../engine/model.ts';
import { prepare, type Prepared } from '../../../engine/runs.ts';
import { slotsEnding, withEstimates } from './slots.ts';

/** The dates and the times of day of a run between two instants. */
export function timesOfRun(from: Instant, to: Instant, timeZone: TimeZone): Times {
  const { dayAt, startOfDay, clockTime } = calendarIn(timeZone);
  const timeOfDay = (instant: Instant): string | undefined =>
    instant === startOfDay(dayAt(instant)) ? undefined : isoTime(clockTime(instant)).slice(11, 16);
  return {
    start: isoDate(dayAt(from)),
    startTime: timeOfDay(from),
    end: isoDate(dayAt(to - 1)),
    endTime: timeOfDay(to),
  };
}

const MONTH = 31 * MILLISECONDS_PER_DAY;

/** For one run alone: each gap takes the value before it, or at the start the first that there is. */
export function heldAcrossGaps(series: AnySeries, from: Instant, to: Instant, timeZone: TimeZone): AnySeries {
  if (series.members.length > 1 || series.forecasts || series.step === 'irregular') return series;
  const margin = series.step === 'month' ? MONTH : MONTH / 15;
  const slots = slotsEnding(series, from - margin, to + margin, timeZone);
  let held = slots.find(({ value }) => !Number.isNaN(value))?.value ?? series.members[0].findLast(Number.isFinite) ?? 0;
  const estimates = slots.flatMap(({ tick, value }) => {
    if (Number.isNaN(value)) return { tick, value: held };
    held = value;
    return [];
  });
  return withEstimates(series, estimates);
}

/** Where a release is not recorded, the model's rules govern. Any other series holds its last value across a gap. */
export function prepareReplay({ model, series }: Contents, from: Instant, to: Instant, continues = false): Prepared {
  const period = { name: 'Readings', ...timesOfRun(from, to, model.timeZone), storages: [] };
  const bare = {
    ...model,
    periods: [period],
    objectives: [],
    scenarios: [],
    policies: [],
    inflowSets: [],
    dispatch: undefined,
  };
  const rules = [...replayRules(bare, replayableReservoirs(bare)), ...model.rules];
  const records = new Set(model.observations.filter(({ of }) => of.variable !== 'inflow').map((each) => each.series));
  const whole = series.map((each) => (records.has(each.name) ? each : heldAcrossGaps(each, from, to, model.timeZone)));
  return prepare({ ...bare, rules }, whole, { period, noise: false, fromRecord: true, continues });
}
