/**
 * Forecasts as a rule sees them. The value on a day is the forecast issued at the end of the day before, so lead 1 is
 * for the day itself and lead 2 for the day after. None comes from a model that saw the day it is for.
 */
import { extent, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { forecastSource, mergeMarks, type Series } from '../../../base/series.ts';
import type { Day } from '../../../base/time.ts';
import { plural } from '../../../base/units.ts';
import { completePairs, pearson } from '../../../numerics/learning.ts';
import { onEveryDay, sliceCalendar } from '../calendar.ts';
import { observedSpan, type DailyRecord } from '../record.ts';
import { anomalies, fitSeasonal, smoothingFor } from '../seasonal.ts';
import { lagged } from '../windows.ts';
import { applyForecaster, type Forecaster } from './forecaster.ts';
import { INFLOW_MODELS, usesFutureInputs } from './models.ts';
import type { Outlook, TrainedLead } from './results.ts';

type Issued = TrainedLead['issued'];
type Days = (index: number) => boolean;

/**
 * μ + σ·ρ·x: the last anomaly x fades by its correlation ρ over the lead, and counts as 0 where it is missing too.
 * A silent rain gauge must not turn a flood into a usual day.
 */
function standInsFor({ calendar, channels: [{ values }] }: DailyRecord, lead: number, isHeldOut: Days): Float64Array {
  const training = values.map((value, day) => (isHeldOut(day) ? NaN : value));
  const seasonal = fitSeasonal(training, calendar, smoothingFor(training));
  const seen = anomalies(training, seasonal, calendar);
  const [memory, floor] = [pearson(completePairs(seen, lagged(seen, lead))), Math.min(extent(training)[0], 0)];
  return lagged(anomalies(values, seasonal, calendar), lead).map((anomaly, index) => {
    const day = calendar.days[index];
    return Math.max(seasonal.means[day] + seasonal.deviations[day] * (memory * anomaly || 0), floor);
  });
}

/** `forecasts` are by the day that they are for. Their gaps are filled one held-out group of days at a time. */
function byMorning(record: DailyRecord, lead: number, forecasts: Float64Array, groups: readonly Days[]): Issued {
  const { first, last } = observedSpan(record);
  const whole = forecasts.slice();
  for (const isHeldOut of groups) {
    const gaps = range(last + lead + 1).filter((day) => day >= first && isHeldOut(day) && Number.isNaN(whole[day]));
    if (gaps.length === 0) continue;
    const standIns = standInsFor(record, lead, isHeldOut);
    for (const day of gaps) whole[day] = standIns[day];
  }
  const calendar = sliceCalendar(record.calendar, first, last + 2);
  const [own, values] = [forecasts, whole].map((each) =>
    onEveryDay(lagged(each, 1 - lead).slice(first, last + 2), calendar),
  );
  return { start: calendar.dates[0], values, standIns: range(own.length).filter((day) => Number.isNaN(own[day])) };
}

/** The held-out forecasts of the record's days, and then those of the model that was trained on all of them. */
export function issuedOver(
  record: DailyRecord,
  forecaster: Forecaster,
  heldOut: Float64Array,
  folds: readonly (readonly number[])[],
): Issued {
  const [{ last }, { years }] = [observedSpan(record), record.calendar];
  const later = applyForecaster(forecaster, record, (day) => day > last);
  const forecasts = heldOut.map((value, day) => (day > last ? later[day] : value));
  const groups = folds.map(
    (fold): Days =>
      (day) =>
        day <= last && fold.includes(years[day]),
  );
  const isUnobserved: Days = (day) => Number.isNaN(record.channels[0].values[day]);
  return byMorning(record, forecaster.lead, forecasts, [...groups, isUnobserved]);
}

/** The last day of the record that the outlook was trained on. */
export function trainedUpTo({ leads: [{ issued }] }: Outlook): Day {
  return issued.start + issued.values.length - 2;
}

/** The trained model goes on over the days that the record has gained. */
function extended({ forecaster, issued }: TrainedLead, record: DailyRecord, trainedTo: Day): Issued {
  const isNew: Days = (day) => record.calendar.dates[day] > trainedTo;
  const later = byMorning(record, forecaster.lead, applyForecaster(forecaster, record, isNew), [isNew]);
  if (later.start !== issued.start || later.values.length < issued.values.length)
    throw new InputError('Its record no longer has the dates that it was trained on. Compare the models again.');
  later.values.set(issued.values);
  return { ...later, standIns: [...issued.standIns, ...later.standIns.filter((day) => day >= issued.values.length)] };
}

export function forecastName(target: string, lead: number): string {
  return `Forecast of ${target}, day ${lead}`;
}

/** What a trained model forecast on each morning, for every lead from 1. */
export interface IssuedForecasts {
  readonly target: string;
  /** The series that the model reads, its target included. */
  readonly inputs: readonly string[];
  readonly label: string;
  readonly trainedTo: Day;
  readonly leads: readonly Issued[];
  /** Values that it was trained on have changed since. */
  readonly isRevised?: boolean;
}

export function issuedForecasts(outlook: Outlook, record: DailyRecord): IssuedForecasts {
  const [{ label }, trainedTo] = [INFLOW_MODELS[outlook.id], trainedUpTo(outlook)];
  if (usesFutureInputs(outlook.id))
    throw new InputError(`“${label}” cannot be a source of inflows: it reads weather that was yet to come.`);
  const leads = outlook.leads.map((lead) => extended(lead, record, trainedTo));
  return { target: record.channels[0].name, inputs: record.channels.map(({ name }) => name), label, trainedTo, leads };
}

/** `record` is the one that the outlook was trained on, or that one with later days added. */
export function forecastSeries(outlook: Outlook, record: DailyRecord, lead: number, name: string): Series {
  const { id, origin, leads } = outlook;
  const { label } = INFLOW_MODELS[id];
  if (usesFutureInputs(id))
    throw new InputError(
      `“${label}” cannot become a series: a rule that read it would see weather that was yet to come.`,
    );
  if (lead > leads.length)
    throw new InputError(`“${label}” has been trained only for ${plural(leads.length, 'day')} ahead.`);
  const { start, values, standIns } = extended(leads[lead - 1], record, trainedUpTo(outlook));
  const method = 'The last flow, fading to the seasonal mean, since an input was missing';
  const filled = mergeMarks(standIns.map((index) => ({ first: start + index, last: start + index, method })));
  const [{ name: target, quantity }, { synthetic }] = [origin.channels[0], origin];
  const source = `${forecastSource(target, lead)}${label}, out of sample)`;
  return { name, quantity, step: 'day', start, members: [values], source, synthetic, filled };
}
