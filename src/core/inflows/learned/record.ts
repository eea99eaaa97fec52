import { extent } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { lastDay, LONGEST_LEAD, nameKey, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { listInWords, plural, type Quantity } from '../../base/units.ts';
import { observedValues, present } from '../../numerics/statistics.ts';
import { aligned, createCalendar, onEveryDay, skipsLeapDays, sliceCalendar, type Calendar } from './calendar.ts';
import { findSeries, driverRole, suggestDrivers, whyUnlearnable, type Role } from './drivers.ts';
import type { Origin } from './schemas.ts';

export interface Channel {
  readonly name: string;
  readonly quantity: Quantity;
  readonly role: Role | 'target';
  readonly values: Float64Array;
}

/** A target, first, and its drivers, on the same days. NaN marks a gap. It runs past the target, to the longest lead. */
export interface DailyRecord {
  readonly calendar: Calendar;
  readonly channels: readonly Channel[];
  readonly synthetic: boolean;
}

/** The series to model and what drives it. Without `drivers`, they are those of `suggestDrivers`. */
export interface Subject {
  readonly target: string;
  readonly drivers?: readonly string[];
}

/** Days of weather kept from before the target's first value, for the longest lags and windows. */
const WARM_UP = 366;

/** A value that was filled in is no observation, and may have been made from later days. */
function asObserved(series: Series): Series {
  return { ...series, members: [observedValues(series, 0)] };
}

function refuseConstant(name: string, values: Float64Array, consequence: string): void {
  const [lowest, highest] = extent(values);
  if (lowest === highest) throw new InputError(`“${name}” is constant, so ${consequence}.`);
}

function describeSpan(series: Series): string {
  return `${isoDate(series.start)} to ${isoDate(lastDay(series))}`;
}

export function createRecord(all: readonly Series[], subject: Subject): DailyRecord {
  const target = findSeries(all, subject.target, 'the one to forecast');
  const named = subject.drivers?.map((name) => findSeries(all, name, 'which is wanted as a driver'));
  const drivers = [...new Set(named ?? suggestDrivers(all, target))];
  if (drivers.includes(target)) throw new InputError(`“${target.name}” cannot be a driver of itself.`);
  for (const problem of [target, ...drivers].map(whyUnlearnable)) if (problem) throw new InputError(problem);
  const observed = asObserved(target);
  const [first, last] = [
    observed.members[0].findIndex(Number.isFinite),
    observed.members[0].findLastIndex(Number.isFinite),
  ];
  if (first < 0) throw new InputError(`“${target.name}” has no values.`);
  const calendar = createCalendar(
    target.start + first - WARM_UP,
    target.start + last + LONGEST_LEAD + 1,
    !skipsLeapDays(observed),
  );
  const channels = [target, ...drivers].map((series): Channel => ({
    name: series.name,
    quantity: series.quantity,
    role: series === target ? 'target' : driverRole(series),
    values: aligned(asObserved(series), calendar),
  }));
  drivers.forEach((driver, index) => {
    if (channels[index + 1].values.some((value, day) => !Number.isNaN(value + channels[0].values[day]))) return;
    throw new InputError(
      `The driver “${driver.name}” (${describeSpan(driver)}) has no value on any day of “${target.name}” (${describeSpan(target)}).`,
    );
  });
  return { calendar, channels, synthetic: [target, ...drivers].some((series) => series.synthetic) };
}

/** Refuses a record that has fewer than `years` of days with every value, or a series that never changes. */
export function checkLearnable({ channels: [target, ...drivers] }: DailyRecord, years: number, when = ''): void {
  // A few gaps do not make a year too short.
  const needed = 330 * years;
  const tooShort = (subject: string, days: number): InputError =>
    new InputError(
      `${subject} ${plural(days, 'day')}${when}: too short a record. It takes at least ${plural(years, 'year')}.`,
    );
  const observed = present(target.values);
  if (observed.length < needed) throw tooShort(`“${target.name}” has values on`, observed.length);
  refuseConstant(target.name, observed, `there is nothing to forecast${when}`);
  for (const { name, values } of drivers) {
    const shared = values.filter((value, day) => !Number.isNaN(value + target.values[day]));
    if (shared.length < needed) throw tooShort(`“${target.name}” and its driver “${name}” share`, shared.length);
    refuseConstant(name, shared, 'it cannot drive a forecast. Leave it out');
  }
}

/** The record with no value at all, in any series, on the days that `isHidden` picks by their index. */
export function withhold(record: DailyRecord, isHidden: (index: number) => boolean): DailyRecord {
  const channels = record.channels.map((channel) => ({
    ...channel,
    values: channel.values.map((value, index) => (isHidden(index) ? NaN : value)),
  }));
  return { ...record, channels };
}

export interface ObservedSpan {
  /** The indices of the target's first and last values. */
  readonly first: number;
  readonly last: number;
  readonly start: Day;
  /** Gives values of the record for every day of the span, from `start`. */
  readonly cut: (values: Float64Array) => Float64Array;
}

/** `from` leaves out the days before that index. */
export function observedSpan({ calendar, channels: [{ values }] }: DailyRecord, from = 0): ObservedSpan {
  const first = values.findIndex((value, index) => index >= from && !Number.isNaN(value));
  const last = values.findLastIndex(Number.isFinite);
  const span = sliceCalendar(calendar, first, last + 1);
  return { first, last, start: calendar.dates[first], cut: (other) => onEveryDay(other.slice(first, last + 1), span) };
}

export function recordOrigin({ channels, synthetic }: DailyRecord): Origin {
  return { channels: channels.map(({ name, quantity, role }) => ({ name, quantity, role })), synthetic };
}

export function targetAndDrivers({ channels: [target, ...drivers] }: Origin): Subject {
  return { target: target.name, drivers: drivers.map(({ name }) => name) };
}

export function describeOrigin({ channels: [target, ...drivers], synthetic }: Origin): string {
  const names = drivers.map(({ name, role }) =>
    role === 'other' || nameKey(name) === role ? name : `${name} (${role})`,
  );
  return `${target.name}${synthetic ? ' (synthetic)' : ''}, ${names.length > 0 ? `driven by ${listInWords(names)}` : 'with no driver'}`;
}
