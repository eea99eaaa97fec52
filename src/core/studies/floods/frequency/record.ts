/** A record of flows, and what its values can say of floods. */
import { InputError } from '../../../base/errors.ts';
import {
  allInDays,
  findByName,
  firstDayOfStep,
  isTimed,
  type AnySeries,
  type Series,
  type TimedSeries,
} from '../../../base/series.ts';
import { civilDate, type Day, type TimeZone } from '../../../base/time.ts';
import type { Contents } from '../../../engine/model.ts';
import { convertAsAsked, describeSource, type Reading } from '../../../exchange/formats.ts';
import { chooseFlow, chooseFlowColumn, selectMember } from '../../flows.ts';
import type { FrequencyRequest } from './request.ts';

export interface ListedPeak {
  readonly day: Day;
  readonly flow: number;
}

export interface ContinuousRecord {
  readonly kind: 'continuous';
  readonly daily: Series;
  /** The same flows at their own step, where that is under a day. */
  readonly timed?: TimedSeries;
  readonly timeZone: TimeZone;
}

/** A `yearly` peak has the first day of its year, and a `dated` one its own day. */
export type FloodRecord =
  | ContinuousRecord
  | { readonly kind: 'yearly' | 'dated'; readonly daily: Series; readonly peaks: readonly ListedPeak[] };

/** A record with fewer values than this in each year that has any is a list of peaks. */
const PEAKS_A_YEAR = 4;
const SECONDS_IN_A_WEEK = 604_800;

export function findFloodRecord(
  { model, series }: Contents,
  { series: name, member = 0 }: Pick<FrequencyRequest, 'series' | 'member'>,
): FloodRecord {
  const { derivedSeries, timeZone } = model;
  const stored = findByName(series, name);
  if (stored?.forecasts) throw new InputError(`“${stored.name}” is an archive of forecasts, and no record of floods.`);
  const daily = chooseFlow({ series: allInDays(series, timeZone), derivedSeries }, name, member);
  if (stored && isTimed(stored)) return { kind: 'continuous', daily, timed: selectMember(stored, member), timeZone };
  const [values] = daily.members;
  const listed = Array.from(values, (flow, index) => ({ day: firstDayOfStep(daily, index), flow })).filter(
    ({ flow }) => !Number.isNaN(flow),
  );
  const years = new Set(listed.map(({ day }) => civilDate(day).year));
  if (listed.length < PEAKS_A_YEAR * years.size) return { kind: 'dated', daily, peaks: listed };
  if (daily.step === 'day') return { kind: 'continuous', daily, timeZone };
  // A yearly series is kept by month, with each year's value twelve times.
  if (values.every((flow, index) => Object.is(flow, values[index - (index % 12)])))
    return { kind: 'yearly', daily, peaks: listed.filter((_, index) => index % 12 === 0) };
  throw new InputError(
    `“${daily.name}” holds monthly means, in which no flood can be seen. Use daily or finer flows, or annual peaks.`,
  );
}

/** One column of a data file, at its own step. */
export function floodRecordOfFile(reading: Reading, label: string): { series: AnySeries; warnings: string[] } {
  const { column, warnings } = chooseFlowColumn(reading, label);
  // A year names its peak whichever months it has.
  const warn = (message: string): void => void (message.startsWith('Each year was read') || warnings.push(message));
  const options = { source: describeSource(reading, column), quantity: 'flow' as const, warn };
  // Peaks that have a time of day are still a list by date.
  const [{ times }] = column.tracks;
  const keepsStep = times[times.length - 1] - times[0] < times.length * SECONDS_IN_A_WEEK;
  return { series: convertAsAsked({ ...column, keepsStep }, options).series, warnings };
}
