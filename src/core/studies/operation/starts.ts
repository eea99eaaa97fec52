/** The storages that a day begins with, and where each comes from. */
import { InputError } from '../../base/errors.ts';
import {
  countProvenance,
  findByName,
  firstTick,
  inDays,
  isTimed,
  tickIndex,
  type AnySeries,
  type TimedSeries,
} from '../../base/series.ts';
import { calendarIn, isoDate, parseIsoTime, type Day, type Instant, type TimeZone } from '../../base/time.ts';
import { formatQuantity, listInWords } from '../../base/units.ts';
import { choose, dailySeries, type Model, type Variable } from '../../engine/model.ts';
import { dailyBetween } from '../../inflows/catchments.ts';
import { recordOnMorning } from '../../inflows/ensembles.ts';
import { operatedStores, type Store } from './basin.ts';
import { describeMoment, longestSpan, readTime, writeTime } from './gauges/clock.ts';
import { highestCredibleLevel } from './gauges/plausibility.ts';
import { latestLevel } from './gauges/sheet.ts';
import { slotsEnding } from './gauges/slots.ts';
import type { NamedFlow, Start } from './requests.ts';

export const ORIGINS = {
  entered: 'entered',
  recorded: 'recorded the day before',
  carried: 'carried forward from an earlier reading',
  starting: 'the project’s starting storage',
};

export interface StartingState {
  readonly reservoir: string;
  readonly storage: number;
  readonly level: number;
  readonly origin: keyof typeof ORIGINS;
  /** When a level from the record was read, if that was before the morning: an ISO date or time. */
  readonly readAt?: string;
  /** In the step before, where it was entered or recorded. */
  readonly lastRelease?: number;
}

function startingStorage({ name, geometry }: Store, start: Start, { units }: Model, origin: string): number {
  const [quantity, value] = 'level' in start ? (['level', start.level] as const) : (['volume', start.storage] as const);
  const top = highestCredibleLevel(geometry);
  const [lowest, highest, listed] = [geometry.bedLevel, top, geometry.topLevel].map((level) =>
    quantity === 'level' ? level : geometry.storageAt(level),
  );
  if (value >= lowest - 1e-9 && value <= highest) return quantity === 'level' ? geometry.storageAt(value) : value;
  const [shown, from, to] = [value, lowest, listed].map((each) => formatQuantity(each, quantity, units));
  throw new InputError(`${name}: the ${shown} ${origin} is outside its table, which runs from ${from} to ${to}.`);
}

/** The last value that was measured in a day, its closing midnight included. */
function lastMeasuredOn(record: TimedSeries, day: Day, timeZone: TimeZone): number {
  const [from, to] = [day, day + 1].map(calendarIn(timeZone).startOfDay);
  const [values] = record.members;
  const measuredAt = (index: number): number => firstTick(record, index + Number(record.sampling !== 'reading'));
  for (
    let index = Math.min(tickIndex(record, to), values.length - 1);
    index >= 0 && measuredAt(index) > from;
    index--
  ) {
    const tick = firstTick(record, index);
    const isFilled = record.filled?.some(({ first, last }) => first <= tick && tick <= last);
    if (measuredAt(index) <= to && !isFilled && !Number.isNaN(values[index])) return values[index];
  }
  return NaN;
}

function recordedOn(model: Model, series: readonly AnySeries[], reservoir: string, day: Day): Map<Variable, number> {
  const { known } = recordOnMorning(dailySeries({ model, series }), day + 1);
  const valueIn = (record: AnySeries, variable: Variable): number =>
    isTimed(record) && (variable === 'level' || variable === 'storage')
      ? lastMeasuredOn(record, day, model.timeZone)
      : dailyBetween(known(inDays(record, model.timeZone)), day, day)[0];
  const values = model.observations.flatMap(({ of, series: name }): [Variable, number][] => {
    const record = of.element === reservoir ? findByName(series, name) : undefined;
    const value = record ? valueIn(record, of.variable) : NaN;
    // A monthly record holds the value at the month's end.
    const isKnown = !Number.isNaN(value) && (record?.step !== 'month' || isoDate(day + 1).endsWith('-01'));
    return isKnown ? [[of.variable, value]] : [];
  });
  return new Map(values.toReversed());
}

/** Of the record's last step before a time of day, unless that is more than a day before. */
function releaseUpTo(model: Model, series: readonly AnySeries[], reservoir: string, time: Instant): number | undefined {
  const flows = model.observations.flatMap(({ of, series: name }) => {
    const record = of.element === reservoir && ['release', 'outflow'].includes(of.variable) && findByName(series, name);
    return record
      ? (slotsEnding(record, time - 2 * longestSpan(model), time, model.timeZone).findLast(
          ({ state, to }) => state !== 'gap' && to >= time - longestSpan(model),
        )?.value ?? [])
      : [];
  });
  return flows.find(Number.isFinite);
}

/** At the start of the day, or at `timeOfDay`. */
export function startingStates(
  model: Model,
  series: readonly AnySeries[],
  day: Day,
  starts: readonly Start[] = [],
  lastReleases: readonly NamedFlow[] = [],
  timeOfDay?: string,
): StartingState[] {
  const stores = operatedStores(model);
  const entered = new Map(starts.map((start) => [choose(stores, start.reservoir, 'reservoir'), start]));
  const released = new Map(lastReleases.map(({ name, flow }) => [choose(stores, name, 'reservoir'), flow]));
  const period = model.periods.find(({ start }) => start === isoDate(day)) ?? model.periods.at(0);
  const midnight = calendarIn(model.timeZone).startOfDay(day);
  const time = timeOfDay === undefined ? midnight : readTime(model, `${isoDate(day)}T${timeOfDay}`);
  return stores.map((store) => {
    const { name, reservoir, geometry, full } = store;
    const recorded = time === midnight ? recordedOn(model, series, name, day - 1) : new Map<Variable, number>();
    const [level, held] = [recorded.get('level'), recorded.get('storage')];
    const onRecord = level === undefined ? (held === undefined ? undefined : { storage: held }) : { level };
    const read = entered.has(store) ? undefined : latestLevel({ model, series }, reservoir, time);
    const known = onRecord ?? (read && { level: read.level });
    const start = entered.get(store) ?? (known && { reservoir: name, ...known });
    const isOlder = read !== undefined && read.at < time;
    const origin = entered.has(store) ? 'entered' : !start ? 'starting' : isOlder && !onRecord ? 'carried' : 'recorded';
    const storage = start
      ? startingStorage(store, start, model, ORIGINS[origin])
      : (period?.storages.find((each) => each.reservoir === name)?.storage ?? reservoir.initialStorage ?? full);
    const lastRelease =
      released.get(store) ??
      recorded.get('release') ??
      (time === midnight ? recorded.get('outflow') : releaseUpTo(model, series, name, time));
    // A daily value that was filled in is no reading carried forward, and has a warning of its own.
    const isCarried = isOlder && (origin === 'carried' || calendarIn(model.timeZone).dayAt(read.at - 1) === day - 1);
    return {
      reservoir: name,
      storage,
      level: geometry.levelAt(storage),
      origin,
      lastRelease,
      ...(isCarried && { readAt: writeTime(read.at, model) }),
    };
  });
}

/** For the reservoirs that start from something other than a measurement. */
export function startWarnings(
  model: Model,
  series: readonly AnySeries[],
  day: Day,
  starts: readonly StartingState[],
): string[] {
  const from = (origin: StartingState['origin']): string[] =>
    starts.filter((start) => start.origin === origin).map(({ reservoir }) => reservoir);
  const [assumed, recorded] = [from('starting'), from('recorded')];
  const unmeasured = model.observations.flatMap(({ of: { element = '', variable }, series: name }) => {
    const record = recorded.includes(element) && ['level', 'storage'].includes(variable) && findByName(series, name);
    if (!record) return [];
    const { filled, synthetic } = countProvenance(inDays(record, model.timeZone), day - 1, day - 1);
    return (isTimed(record) ? 0 : filled) + synthetic > 0
      ? `The value of “${name}” on ${isoDate(day - 1)} was not measured. Enter the level of ${element}.`
      : [];
  });
  const none = `No level is given or recorded for ${listInWords(assumed)}: ${ORIGINS.starting} is used.`;
  const carried = starts.flatMap(({ reservoir, readAt = '' }) => {
    const time = parseIsoTime(readAt, model.timeZone);
    return time === undefined ? [] : `Level of ${reservoir} is carried forward from ${describeMoment(time, model)}.`;
  });
  return [...(assumed.length > 0 ? [none] : []), ...carried, ...unmeasured];
}
