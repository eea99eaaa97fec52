/** Putting one model to use: training it for each lead, its latest forecast, and its forecasts as a series. */
import { isoDate, type Day } from '../../calendar/dates.ts';
import { InputError } from '../../errors.ts';
import type { Filled, Series } from '../../series/series.ts';
import { range } from '../../statistics/summary.ts';
import { plural } from '../../units/format.ts';
import { onEveryDay, sliceCalendar } from '../calendar.ts';
import { MODELLED } from '../drivers.ts';
import { observedSpan, originOf, type DailyRecord } from '../record.ts';
import type { Origin } from '../schemas.ts';
import { lagged } from '../windows.ts';
import { assess, onSharedDays } from './assessment.ts';
import { joinFolds, runFold } from './folds.ts';
import { applyForecaster, fitForecasters, type Fitting } from './forecaster.ts';
import { bandOf, fitSpread } from './intervals.ts';
import { INFLOW_MODELS, usesFutureInputs, type InflowModelId } from './models.ts';
import type { Outlook, TrainedLead } from './results.ts';

/** A lead that was not compared is validated in this many groups of years: seven whole comparisons would take long. */
export const OUTLOOK_FOLDS = 5;

export interface LeadTask extends Fitting {
  readonly record: DailyRecord;
  readonly id: InflowModelId;
  readonly folds: readonly (readonly number[])[];
  /** The model's out-of-sample forecasts under these folds, where a comparison has made them already. */
  readonly forecasts?: Float64Array;
}

/** Trains on the whole record. The held-out errors give the band, and the held-out forecasts the series. */
export function trainLead(task: LeadTask, heartbeat?: (fraction: number) => void): TrainedLead {
  const { record, id, lead, folds } = task;
  const beatAt = (fold: number) => () => heartbeat?.(fold / (folds.length + 1));
  const ids: InflowModelId[] = ['climatology', 'persistence', ...(task.forecasts ? [] : [id])];
  const results = folds.map((years, fold) => runFold({ ...task, ids, years, withImportances: false }, beatAt(fold)));
  const [climatology, persistence, fresh] = joinFolds(record, ids, lead, results);
  const hindcast = task.forecasts ? { ...climatology, id, forecasts: task.forecasts } : fresh;
  const [forecaster, seasonal] = fitForecasters(record, [id, 'climatology'], task, beatAt(folds.length));
  const { first, last } = observedSpan(record);
  // The model trained on everything may speak only for the days after the record.
  const later = applyForecaster(forecaster, record, (day) => day > last);
  const own = hindcast.forecasts.map((value, day) => (day > last ? later[day] : value));
  const standIn = applyForecaster(seasonal, record).map((value, day) =>
    Number.isNaN(climatology.forecasts[day]) ? value : climatology.forecasts[day],
  );
  const calendar = sliceCalendar(record.calendar, first, last + 2);
  const byMorning = (values: Float64Array): Float64Array =>
    onEveryDay(lagged(values, 1 - lead).slice(first, last + 2), calendar);
  const [values, standIns] = [byMorning(own), byMorning(standIn)];
  const { medianRmse, nse, coverage } = assess(record, folds, hindcast).scores;
  return {
    forecaster,
    spread: fitSpread(record.channels[0].values, hindcast.forecasts, lead),
    skill: { medianRmse, nse, coverage, persistenceRmse: onSharedDays(record, [persistence, hindcast])[0].medianRmse },
    issued: {
      start: calendar.dates[0],
      values: values.map((value, day) => (Number.isNaN(value) ? standIns[day] : value)),
      standIns: range(values.length).filter((day) => Number.isNaN(values[day])),
    },
  };
}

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
    throw new InputError(`On no day do "${name}" and its drivers have all the values that a forecast needs.`);
  const days = leads.map(({ forecaster, spread, skill }) => {
    const [{ lead }, at] = [forecaster, issue + forecaster.lead];
    const forecasts = applyForecaster(forecaster, record, (day) => day === at);
    const { lower, upper } = bandOf(spread, values, forecasts, lead);
    return { lead, day: dates[at], value: forecasts[at], lower: lower[at], upper: upper[at], ...skill };
  });
  const warnings = [];
  if (issue < last)
    warnings.push(
      `"${name}" runs to ${isoDate(dates[last])}, but the last day with every input is ${isoDate(dates[issue])}.`,
    );
  if (usesFutureInputs(id))
    warnings.push(
      'This model takes the coming weather as known. Add a weather forecast to the end of its drivers; the band does not allow for errors in it.',
    );
  const from = Math.max(0, issue + 1 - RECENT_DAYS);
  const recent = onEveryDay(values.slice(from, issue + 1), sliceCalendar(record.calendar, from, issue + 1));
  return {
    model: id,
    usesFutureInputs: usesFutureInputs(id),
    origin: originOf(record),
    issued: dates[issue],
    days,
    recent,
    warnings,
  };
}

export function forecastName(target: string, lead: number): string {
  return `Forecast of ${target}, day ${lead}`;
}

/**
 * The value on a day is the forecast issued at the end of the day before, so a rule sees only what was known that
 * morning. Lead 1 is therefore the day itself, and lead 2 the day after.
 */
export function forecastSeries({ id, origin, leads }: Outlook, lead: number, name: string): Series {
  const { label } = INFLOW_MODELS[id];
  if (usesFutureInputs(id))
    throw new InputError(
      `"${label}" cannot become a series: a rule that read it would see weather that was yet to come.`,
    );
  if (lead > leads.length)
    throw new InputError(`"${label}" has been trained only for ${plural(leads.length, 'day')} ahead.`);
  const { start, values, standIns } = leads[lead - 1].issued;
  const filled: Filled[] = [];
  for (const day of standIns.map((index) => start + index)) {
    const run = filled.at(-1)?.last === day - 1 ? filled.pop() : undefined;
    filled.push({ first: run?.first ?? day, last: day, method: 'Seasonal mean, since an input was missing' });
  }
  const [target] = origin.channels;
  const when = lead === 1 ? 'that day' : `${plural(lead - 1, 'day')} later`;
  const source = `${MODELLED} each morning's forecast of "${target.name}" for ${when} (${label}, out of sample)`;
  return {
    name,
    quantity: target.quantity,
    step: 'day',
    start,
    members: [values],
    source,
    synthetic: origin.synthetic,
    filled,
  };
}
