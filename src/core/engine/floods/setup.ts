/** A flood is a recipe, as a scenario is. Setting it up gives a plain model and series, which run like any other. */
import { InputError, type Problem } from '../../base/errors.ts';
import { findByName, type AnySeries, type TimedSeries } from '../../base/series.ts';
import {
  calendarIn,
  MILLISECONDS_PER_DAY,
  MILLISECONDS_PER_HOUR,
  stepLengths,
  timelineBetween,
  toDay,
  type Instant,
  type Step,
  type Timeline,
} from '../../base/time.ts';
import { formatNumber, formatQuantity } from '../../base/units.ts';
import { freeName, namesOf } from '../model/editing.ts';
import { flowSubject, inflowsReading, seriesOfInflow } from '../model/feeding.ts';
import { findLake, LEVEL_TOLERANCE } from '../model/lake.ts';
import type { Model, Period } from '../model/model.ts';
import { periodBounds, timesBetween } from '../model/periods.ts';
import { seriesNamesReadBy, seriesReadBy } from '../model/references.ts';
import { choose } from '../model/scenario.ts';
import { listSubjects } from '../model/subjects.ts';
import { ofKind } from '../schema/elements/index.ts';
import type { Flood, Hydrograph } from '../schema/floods.ts';
import { LIMITS } from '../schema/limits.ts';
import { damAsOf } from '../schema/stages.ts';
import { meanFlows, scaledBy } from './hydrograph.ts';
import { coverFlood } from './other-series.ts';
import { takeOutOfService } from './outages.ts';
import { currentValue } from '../schema/values.ts';

/** Other flows in the place of a flood's own: one for each of its hydrographs, in their order. They are not scaled. */
export type FloodMember = readonly Pick<Hydrograph, 'hours' | 'flows'>[];

export interface FloodSetup {
  /** Its one period is the flood. It has no objectives. */
  readonly model: Model;
  readonly series: readonly AnySeries[];
  /** What stands for all that the flood does not give. Those that are guesses are also among the `warnings`. */
  readonly assumptions: readonly string[];
  readonly warnings: readonly Problem[];
}

export function floodStart({ start, startTime }: Pick<Flood, 'start' | 'startTime'>, { timeZone }: Model): Instant {
  return periodBounds({ start, startTime, end: start }, timeZone)[0];
}

function storageAtLevel(model: Model, reservoir: string, level: number): number {
  const lake = findLake(model, reservoir);
  // The model's own checks say what is wrong with its table.
  if (!lake) return 0;
  if (level < lake.bed - LEVEL_TOLERANCE || level > lake.top + LEVEL_TOLERANCE) {
    const [given, bed, top] = [level, lake.bed, lake.top].map((each) => formatQuantity(each, 'level', model.units));
    throw new InputError(`${reservoir} cannot start at ${given}: its levels run from ${bed} to ${top}.`);
  }
  return lake.fromLevel(Math.max(level, lake.bed), 'volume');
}

/** A lake with no level in the flood starts as it does in this: the period that holds the flood, or else the first. */
export function periodAroundFlood(model: Model, flood: Flood): Period | undefined {
  const start = floodStart(flood, model);
  const holds = (period: Period): boolean => {
    const [from, to] = periodBounds(period, model.timeZone);
    return from <= start && start < to;
  };
  return model.periods.find(holds) ?? model.periods.at(0);
}

function startingStorages(model: Model, flood: Flood): Period['storages'] {
  const usual = periodAroundFlood(model, flood)?.storages ?? [];
  const given = flood.levels.map(({ reservoir, level }) => {
    const { name } = choose(ofKind(model.elements, 'reservoir'), reservoir, 'reservoir');
    return { reservoir: name, storage: storageAtLevel(model, name, level) };
  });
  return [...given, ...usual.filter(({ reservoir }) => !given.some((each) => each.reservoir === reservoir))];
}

function floodPeriod(model: Model, flood: Flood, members: readonly FloodMember[], step: Step): Period {
  const lastHour = members.flat().reduce((last, { hours }) => Math.max(last, hours[hours.length - 1]), 0);
  const length = Math.round(lastHour * MILLISECONDS_PER_HOUR + flood.runOn * MILLISECONDS_PER_DAY);
  if (length / MILLISECONDS_PER_DAY > Math.min(LIMITS.days, LIMITS.steps * stepLengths(step)[0]))
    throw new InputError(`The flood is too long for its step: a run has at most ${formatNumber(LIMITS.steps)} steps.`);
  const [start, { clockTime }] = [floodStart(flood, model), calendarIn(model.timeZone)];
  const times = timesBetween(clockTime(start), clockTime(start + length));
  if (!times) throw new InputError('The flood lasts less than a minute.');
  return { name: flood.name, ...times, storages: startingStorages(model, flood) };
}

function meansByStep(name: string, flows: FloodMember, { instants }: Timeline): TimedSeries {
  const edges = instants.map((instant) => (instant - instants[0]) / MILLISECONDS_PER_HOUR);
  const members = flows.map((hydrograph) => meanFlows(hydrograph, edges));
  const grid = { step: 'irregular', sampling: 'mean', start: instants[0], times: instants } as const;
  return { name, quantity: 'flow', ...grid, members, source: 'The flood', synthetic: false };
}

/** Changes the model in place. A rule or another inflow that reads a fed inflow's own series then reads the flood. */
function feedInflows(
  model: Model,
  stored: readonly AnySeries[],
  flood: Flood,
  members: readonly FloodMember[],
  timeline: Timeline,
): TimedSeries[] {
  const fed: TimedSeries[] = [];
  const inflows = flood.hydrographs.map(({ inflow }) => choose(ofKind(model.elements, 'inflow'), inflow, 'inflow'));
  const twice = inflows.find((inflow, index) => inflows.indexOf(inflow) < index);
  if (twice) throw new InputError(`The flood has two hydrographs for ${twice.name}.`);
  inflows.forEach((inflow, index) => {
    const flows = members.map((member) => member[index]);
    const named = typeof inflow.flow === 'object' && inflow.flow.kind === 'series' ? inflow.flow.name : undefined;
    const own = seriesOfInflow({ model, series: stored }, inflow) ?? named;
    const isFlow = (findByName(stored, own ?? '')?.quantity ?? 'flow') === 'flow';
    // The flood is given as it arrives, whatever a search makes of the factor.
    const factor = (inflow.factor = currentValue(inflow.factor, model.parameters));
    if (own && isFlow && factor > 0 && !namesOf(fed).includes(own)) {
      const unscaled = flows.map((each) => scaledBy(each, 1 / factor));
      fed.push(meansByStep(own, unscaled, timeline));
      model.derivedSeries = model.derivedSeries.filter(({ name }) => name !== own);
      inflow.monthlyFactors = undefined;
      return;
    }
    const name = freeName(`Flood ${index + 1}`, namesOf([...stored, ...fed, ...model.derivedSeries]));
    fed.push(meansByStep(name, flows, timeline));
    Object.assign(inflow, { flow: { kind: 'series', name }, factor: 1, monthlyFactors: undefined });
  });
  return fed;
}

/** Changes the model in place: an inflow whose series the project lacks brings nothing. */
function settleOtherInflows(
  model: Model,
  series: readonly AnySeries[],
  fed: readonly AnySeries[],
  flood: Flood,
  say: (text: string, isGuess?: boolean) => void,
): void {
  const following = fed.flatMap(({ name }) => inflowsReading({ model, series }, name));
  const others = ofKind(model.elements, 'inflow').filter(
    ({ name }) => !flood.hydrographs.some(({ inflow }) => inflow === name),
  );
  for (const inflow of others) {
    const read = seriesNamesReadBy([flowSubject(inflow)], model);
    if (read.some((name) => !findByName([...series, ...model.derivedSeries], name))) {
      inflow.flow = 0;
      say(`The inflow ${inflow.name} is not in the flood and has no series, so it brings nothing.`, true);
    } else if (following.includes(inflow))
      say(`The inflow ${inflow.name} reads a series that the flood replaces, and so rises with the flood.`, true);
    else say(`The inflow ${inflow.name} is not in the flood, and keeps its own flow.`);
  }
}

/** With `members`, the run has an ensemble of them in place of the flood's own flows. */
export function setUpFlood(
  base: Model,
  stored: readonly AnySeries[],
  flood: Flood,
  step: Step,
  members: readonly FloodMember[] = [flood.hydrographs.map((each) => scaledBy(each, flood.scale))],
): FloodSetup {
  const period = floodPeriod(base, flood, members, step);
  const unused = { objectives: [], observations: [], policies: [], inflowSets: [], scenarios: [] };
  const model = structuredClone<Model>({ ...base, ...unused, floods: undefined, dispatch: undefined });
  Object.assign(model, { step, periods: [period] });
  for (const outage of flood.outages) takeOutOfService(model, outage, period.start, period.end);

  const [assumptions, warnings]: [string[], Problem[]] = [[], []];
  function say(message: string, isGuess = false): void {
    assumptions.push(message);
    if (isGuess) warnings.push({ where: `Flood “${flood.name}”`, message, warning: true });
  }
  model.elements = model.elements.map((element) => {
    if (element.kind !== 'reservoir' || !element.raisings?.length) return element;
    say(`${element.name} has the full level and the crest of ${flood.start}, the flood’s first day.`);
    return damAsOf(element, toDay(flood.start));
  });
  const [start, end] = periodBounds(period, model.timeZone);
  const fed = feedInflows(model, stored, flood, members, timelineBetween(start, end, step, model.timeZone));
  const kept = stored.filter(({ name }) => !namesOf(fed).includes(name));
  settleOtherInflows(model, [...fed, ...kept], fed, flood, say);

  const running = listSubjects(model).filter(({ idle, path }) => !idle && path[0] !== 'derivedSeries');
  const read = seriesReadBy(running, model, [...fed, ...kept]);
  const others = kept.map((series) => {
    if (!read.includes(series)) return series;
    const covering = coverFlood(series, start, end, model.timeZone);
    say(`The series “${series.name}” ${covering.assumed}.`, !covering.isAsRecorded);
    return covering.series;
  });
  const needed = seriesNamesReadBy(running, model);
  const isSound = ({ terms }: Model['derivedSeries'][number]): boolean =>
    terms.every(({ series }) => findByName([...fed, ...kept], series));
  model.derivedSeries = model.derivedSeries.filter(
    (each) =>
      isSound(each) ||
      findByName(
        needed.map((name) => ({ name })),
        each.name,
      ),
  );
  return { model, series: [...fed, ...others], assumptions, warnings };
}
