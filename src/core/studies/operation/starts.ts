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
import { calendarIn, isoDate, type Day, type TimeZone } from '../../base/time.ts';
import { formatQuantity, listInWords } from '../../base/units.ts';
import { choose, dailySeries, type Model, type Variable } from '../../engine/model.ts';
import { dailyBetween } from '../../inflows/catchments.ts';
import { recordOnMorning } from '../../inflows/ensembles.ts';
import { operatedStores, type Store } from './basin.ts';
import type { NamedFlow, Start } from './requests.ts';

export const ORIGINS = {
  entered: 'entered',
  recorded: 'recorded the day before',
  starting: 'the project’s starting storage',
};

export interface StartingState {
  readonly reservoir: string;
  readonly storage: number;
  readonly level: number;
  readonly origin: keyof typeof ORIGINS;
  /** In the step before, where it was entered or recorded. */
  readonly lastRelease?: number;
}

/** How far above its table a lake may stand, as a share of the table's height. Past it, a typing error is likelier. */
const MOST_SURCHARGE = 0.25;

function startingStorage({ name, geometry }: Store, start: Start, { units }: Model, origin: string): number {
  const [quantity, value] = 'level' in start ? (['level', start.level] as const) : (['volume', start.storage] as const);
  const top = geometry.topLevel + MOST_SURCHARGE * (geometry.topLevel - geometry.bedLevel);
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

export function startingStates(
  model: Model,
  series: readonly AnySeries[],
  day: Day,
  starts: readonly Start[] = [],
  lastReleases: readonly NamedFlow[] = [],
): StartingState[] {
  const stores = operatedStores(model);
  const entered = new Map(starts.map((start) => [choose(stores, start.reservoir, 'reservoir'), start]));
  const released = new Map(lastReleases.map(({ name, flow }) => [choose(stores, name, 'reservoir'), flow]));
  const period = model.periods.find(({ start }) => start === isoDate(day)) ?? model.periods.at(0);
  return stores.map((store) => {
    const { name, reservoir, geometry, full } = store;
    const recorded = recordedOn(model, series, name, day - 1);
    const [level, held] = [recorded.get('level'), recorded.get('storage')];
    const onRecord = level === undefined ? (held === undefined ? undefined : { storage: held }) : { level };
    const start = entered.get(store) ?? (onRecord && { reservoir: name, ...onRecord });
    const origin = entered.has(store) ? 'entered' : start ? 'recorded' : 'starting';
    const storage = start
      ? startingStorage(store, start, model, ORIGINS[origin])
      : (period?.storages.find((each) => each.reservoir === name)?.storage ?? reservoir.initialStorage ?? full);
    const lastRelease = released.get(store) ?? recorded.get('release') ?? recorded.get('outflow');
    return { reservoir: name, storage, level: geometry.levelAt(storage), origin, lastRelease };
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
  return [...(assumed.length > 0 ? [none] : []), ...unmeasured];
}
