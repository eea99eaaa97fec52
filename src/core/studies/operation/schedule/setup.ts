/** A request as the planner takes it: the system by the hour, its series, and what the operator has fixed. */
import { InputError } from '../../../base/errors.ts';
import { findByName, isTimed, minutesInStep, type AnySeries } from '../../../base/series.ts';
import {
  calendarIn,
  describeInstant,
  MILLISECONDS_PER_HOUR,
  MILLISECONDS_PER_MINUTE,
  parseIsoTime,
  timelineBetween,
  type Instant,
  type Timeline,
} from '../../../base/time.ts';
import { formatQuantity } from '../../../base/units.ts';
import {
  choose,
  createNetwork,
  isReversible,
  listObligations,
  listsUnits,
  periodBounds,
  ofKind,
  wholePlant,
  type Element,
  type Model,
  type Plant,
} from '../../../engine/model.ts';
import { createBasin, type Basin } from '../basin.ts';
import { collectLimits } from '../limits.ts';
import { warnOfReaches } from '../routing.ts';
import { timesOfRun } from '../gauges/replay.ts';
import type { Stretch } from '../simulate.ts';
import { startingStates, startWarnings, type StartingState } from '../starts.ts';
import { refuseUncovered, seriesForHours, warnOfSynthetic } from './inputs.ts';
import { warnOfMarket, withMarket } from './market.ts';
import type { ScheduleRequest } from './request.ts';

export interface Setup {
  /** Every plant lists its units, and the step is the schedule's. */
  readonly basin: Basin;
  /** As Today sees it, for the value of the water. */
  readonly dailyBasin: Basin;
  readonly stretch: Stretch;
  readonly starts: readonly StartingState[];
  /** By reservoir, the storage at which it is to end, if any. */
  readonly ends: readonly (number | undefined)[];
  /** By plant or pump, the MW of each step that is pinned. */
  readonly pins: ReadonlyMap<string, ReadonlyMap<number, number>>;
  readonly warnings: readonly string[];
}

/** A plant that is given as a whole is one group of like units. */
function withListedUnits(element: Element): Element {
  if (element.kind !== 'plant' || listsUnits(element)) return element;
  const { units: count, efficiency, outages, minimumLoad, startCost = 0, ...plant } = element;
  const [capacity, fullFlow] = [plant.capacity / count, plant.fullFlow / count];
  const group = { name: 'Unit', count, capacity, fullFlow, leastFlow: minimumLoad * fullFlow, efficiency, outages };
  return { ...element, outages: [], startCost: undefined, unitGroups: [{ ...group, startCost, pumpEfficiency: 1 }] };
}

/** A rule can set the units of a reservoir's only plant. Elsewhere the simulator loads them by the flow. */
export const takesUnitOrders = ({ network }: Basin, { reservoir }: Plant): boolean =>
  reservoir !== undefined && network.plantsOn(reservoir).length === 1;

function instantIn({ timeZone }: Model, time: string): Instant {
  const instant = parseIsoTime(time, timeZone);
  if (instant === undefined) throw new InputError(`The project’s clocks never show ${time}.`);
  return instant;
}

function scheduleTimeline(model: Model, request: ScheduleRequest, market: readonly AnySeries[]): Timeline {
  const isFine = market.some((series) => isTimed(series) && minutesInStep(series.step) < 60);
  const minutes = (request.step ?? (isFine ? '15min' : '1h')) === '15min' ? 15 : 60;
  const from = instantIn(model, request.from);
  if (calendarIn(model.timeZone).clockTime(from) % (minutes * MILLISECONDS_PER_MINUTE) !== 0)
    throw new InputError(
      `A schedule begins on the ${minutes === 60 ? 'hour' : 'quarter of an hour'}, and ${request.from} is not.`,
    );
  const to = from + request.hours * MILLISECONDS_PER_HOUR;
  const [first, last] = periodBounds(timesOfRun(from, to, model.timeZone), model.timeZone);
  if (first !== from || last !== to)
    throw new InputError('A schedule cannot begin or end in the hour that the clocks repeat. Plan an hour more.');
  return timelineBetween(from, to, { unit: 'minute', minutes }, model.timeZone);
}

function endStorages({ stores, model }: Basin, ends: ScheduleRequest['ends']): Setup['ends'] {
  const given = new Map(ends.map((end) => [choose(stores, end.reservoir, 'reservoir'), end]));
  return stores.map((store) => {
    const { name, geometry } = store;
    const end = given.get(store);
    if (!end) return undefined;
    const [quantity, value] = 'level' in end ? (['level', end.level] as const) : (['volume', end.storage] as const);
    const bounds = [geometry.bedLevel, geometry.topLevel].map((level) =>
      'level' in end ? level : geometry.storageAt(level),
    );
    if (value >= bounds[0] - 1e-9 && value <= bounds[1] + 1e-9)
      return 'level' in end ? geometry.storageAt(value) : value;
    const [shown, from, to] = [value, ...bounds].map((each) => formatQuantity(each, quantity, model.units));
    throw new InputError(`${name} cannot end at ${shown}. Its table runs from ${from} to ${to}.`);
  });
}

function pinnedSteps(basin: Basin, timeline: Timeline, pins: ScheduleRequest['pins']): Setup['pins'] {
  const { model } = basin;
  const machines = [...ofKind(model.elements, 'plant'), ...ofKind(model.elements, 'pump')];
  const pinned = new Map<string, Map<number, number>>();
  for (const { element, time, power } of pins) {
    const machine = choose<(typeof machines)[number]>(machines, element, 'plant or pump');
    const instant = instantIn(model, time);
    const step = timeline.instants.subarray(0, -1).indexOf(instant);
    const refuse = (reason: string): never => {
      const shown = `${formatQuantity(power, 'power')} at ${describeInstant(instant, model.timeZone)}`;
      throw new InputError(`${machine.name} cannot be pinned to ${shown}. ${reason}`);
    };
    if (step < 0) refuse('No step of the schedule begins then.');
    if (machine.kind === 'pump' && power > 0) refuse('A pump’s power is negative.');
    if (machine.kind === 'plant') {
      const { capacity } = wholePlant(machine);
      if (machine.reservoir === undefined) refuse('It takes the river as it comes.');
      if (power < 0 && !isReversible(machine)) refuse('It has no reversible units.');
      if (power > capacity * (1 + 1e-6)) refuse(`It has ${formatQuantity(capacity, 'power')} installed.`);
    }
    pinned.set(machine.name, (pinned.get(machine.name) ?? new Map<number, number>()).set(step, power));
  }
  return pinned;
}

function warnOfSharedLakes(basin: Basin): string[] {
  return basin.stores
    .filter(({ name }) => basin.network.plantsOn(name).length > 1)
    .map(
      ({ name }) =>
        `${name} has several plants, so only its release is planned. The plants take it in the order listed, with the units that yield most. List all their units in one plant to plan each.`,
    );
}

export function setUpSchedule(project: Model, stored: readonly AnySeries[], request: ScheduleRequest): Setup {
  const priced = withMarket(project, stored, request);
  const dailyBasin = createBasin(priced, stored);
  const { load, exportPrice } = dailyBasin.settings;
  const market = [exportPrice, load].flatMap(
    (amount) => (typeof amount !== 'number' && amount.kind === 'series' && findByName(stored, amount.name)) || [],
  );
  const timeline = scheduleTimeline(priced, request, market);
  for (const series of market) refuseUncovered(series, timeline);

  const elements = dailyBasin.model.elements.map(withListedUnits);
  const model = { ...dailyBasin.model, step: timeline.step, rules: priced.rules, elements };
  // With no load, what the pumps take is bought at the price at which power is sold.
  const settings = { ...dailyBasin.settings, ...(load === 0 && { importPrice: exportPrice }) };
  const basin: Basin = {
    ...dailyBasin,
    model,
    settings,
    network: createNetwork(elements),
    obligations: settings.ignoreRules ? [] : listObligations(model.rules),
    limits: collectLimits(model, settings),
    stepDays: timeline.days[0],
  };
  if (!elements.some(({ kind }) => kind === 'plant' || kind === 'pump'))
    throw new InputError('The project has no plant to schedule. Add one to the network.');

  const starts = startingStates(priced, stored, timeline.first, request.starts, request.lastReleases);
  const releases = starts.map(
    ({ lastRelease, origin }, index) =>
      lastRelease ?? (origin === 'starting' ? basin.stores[index].reservoir.initialRelease : undefined),
  );
  const beginsLater = timeline.instants[0] > calendarIn(model.timeZone).startOfDay(timeline.first);
  const { series, warnings } = seriesForHours(dailyBasin, stored, timeline);
  return {
    basin,
    dailyBasin,
    stretch: { timeline, storages: starts.map(({ storage }) => storage), releases, series },
    starts,
    ends: endStorages(basin, request.ends),
    pins: pinnedSteps(basin, timeline, request.pins),
    warnings: [
      ...startWarnings(priced, stored, timeline.first, starts),
      ...(beginsLater && starts.some(({ origin }) => origin === 'recorded')
        ? ['The recorded levels are those of midnight, and the schedule begins later. Enter the levels at its start.']
        : []),
      ...warnOfMarket(project, request),
      ...warnOfSynthetic(dailyBasin),
      ...warnOfReaches(model),
      ...warnOfSharedLakes(basin),
      ...warnings,
    ],
  };
}
