import { InputError } from '../../../base/errors.ts';
import { isoDate, type Day } from '../../../base/time.ts';
import { listInWords } from '../../../base/units.ts';
import { onEveryDay, sliceCalendar } from '../calendar.ts';
import { observedSpan, recordOrigin, type DailyRecord } from '../record.ts';
import type { Origin } from '../schemas.ts';
import { applyForecaster } from './forecaster.ts';
import { predictionBand } from './intervals.ts';
import { usesFutureInputs, type InflowModelId } from './models.ts';
import type { Outlook, TrainedLead } from './results.ts';

export interface LatestForecast {
  readonly model: InflowModelId;
  readonly usesFutureInputs: boolean;
  readonly origin: Origin;
  /** The last day observed. */
  readonly issued: Day;
  readonly days: readonly (TrainedLead['skill'] & {
    readonly lead: number;
    readonly day: Day;
    readonly value: number;
    readonly lower: number;
    readonly upper: number;
  })[];
  /** The observations that end on the day of issue. */
  readonly recent: Float64Array;
  readonly warnings: readonly string[];
}

const RECENT_DAYS = 30;

/** From the last day on which the models have their inputs. The record may have grown since they were trained. */
export function latestForecast({ id, leads }: Outlook, record: DailyRecord): LatestForecast {
  const [{ dates }, { name, values }, { last }] = [record.calendar, record.channels[0], observedSpan(record)];
  const issue =
    applyForecaster(leads[0].forecaster, record, (day) => day <= last + 1).findLastIndex(Number.isFinite) - 1;
  if (issue < 0)
    throw new InputError(`On no day do “${name}” and its drivers have all the values that a forecast needs.`);
  const days = leads.map(({ forecaster, spread, skill }) => {
    const [{ lead }, at] = [forecaster, issue + forecaster.lead];
    const forecasts = applyForecaster(forecaster, record, (day) => day === at);
    const { lower, upper } = predictionBand(spread, values, forecasts, lead);
    return { lead, day: dates[at], value: forecasts[at], lower: lower[at], upper: upper[at], ...skill };
  });
  const warnings = [];
  if (issue < last)
    warnings.push(
      `“${name}” runs to ${isoDate(dates[last])}, but the last day with every input is ${isoDate(dates[issue])}.`,
    );
  const lacking = days.filter(({ value }) => Number.isNaN(value)).map(({ day }) => isoDate(day));
  if (lacking.length > 0) warnings.push(`There is no forecast for ${listInWords(lacking)}: an input is missing.`);
  if (usesFutureInputs(id))
    warnings.push(
      'This model takes the coming weather as known. Add a weather forecast to the end of its drivers; the band does not allow for errors in it.',
    );
  const from = Math.max(0, issue + 1 - RECENT_DAYS);
  const recent = onEveryDay(values.slice(from, issue + 1), sliceCalendar(record.calendar, from, issue + 1));
  return {
    model: id,
    usesFutureInputs: usesFutureInputs(id),
    origin: recordOrigin(record),
    issued: dates[issue],
    days,
    recent,
    warnings,
  };
}
