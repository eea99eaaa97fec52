/** What is known before a run to stand in for something: made-up values, defaults, and scores on part of a year. */
import { clamp, extent, range } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import {
  describeTick,
  firstTick,
  isTimed,
  syntheticMarks,
  tickIndex,
  type AnySeries,
  type Mark,
  type Tick,
} from '../../base/series.ts';
import {
  describeDuration,
  describeStart,
  isoDate,
  isUnderADay,
  MILLISECONDS_PER_DAY,
  stepLengths,
  type Step,
  type TimeZone,
} from '../../base/time.ts';
import { listInWords, quotedNames } from '../../base/units.ts';
import type { ScoredRun } from '../objectives/caveats.ts';
import { objectiveDefinition } from '../objectives/registry.ts';
import { ofKind } from '../schema/elements/index.ts';
import { describeSignal, variableOf } from '../schema/values.ts';
import { isInstantaneous } from '../schema/variables.ts';
import type { SeriesRead } from '../scope/series-expressions.ts';
import { named, type SeriesReader } from '../scope/series-reader.ts';
import type { Prepared } from './prepare.ts';
import { describeDaysFrom } from './watch.ts';
import { hasTotalFromBefore } from '../formula/totals.ts';
import { listSubjects, placesOfAmounts } from '../model/subjects.ts';
import { middleDay } from '../physics/service.ts';
import { describeOutOfService } from '../schema/service.ts';
import { scoresAcrossServiceDates, serviceCaveats } from './service-caveats.ts';

export const SYNTHETIC_OPENING = 'These series are synthetic:';

const caveat = (where: string, message: string): Problem => ({ where, message, warning: true });

/** The time that was read, and that any of the marks covers. */
function describeMarked(
  { series, first, last }: SeriesRead,
  marks: readonly Mark[],
  timeZone: TimeZone,
): string | undefined {
  const within = marks.filter((mark) => mark.last >= first && mark.first <= last).sort((a, b) => a.first - b.first);
  if (within.length === 0) return undefined;
  let [ticks, reached] = [0, first];
  for (const mark of within) {
    const end = Math.max(Math.min(mark.last, last) + 1, reached);
    ticks += end - clamp(mark.first, reached, end);
    reached = end;
  }
  const opening = Math.max(within[0].first, first);
  if (!isTimed(series)) return describeDaysFrom(opening, ticks);
  return `for ${describeTicks(series, ticks)}, first at ${describeTick(series, opening, timeZone)}`;
}

function describeTicks(series: AnySeries, ticks: number): string {
  return describeDuration(isTimed(series) ? ticks / MILLISECONDS_PER_DAY : ticks);
}

/** An archive gives each step its newest forecast, which is stale where it is older than the freshest in the archive. */
function describeStaleIssues({ series, first, last }: SeriesRead, timeZone: TimeZone): string | undefined {
  const { forecasts = [] } = series;
  if (forecasts.length === 0) return undefined;
  const [from, to] = [tickIndex(series, first), tickIndex(series, last)];
  // For each step, how far into its newest forecast it lies, and when that was issued.
  const sources = new Map<number, { offset: number; issued: Tick }>();
  for (const { issued, start, members } of forecasts) {
    const opening = tickIndex(series, start);
    for (let offset = 0; offset < members[0].length; offset++)
      if (members.some((values) => !Number.isNaN(values[offset]))) sources.set(opening + offset, { offset, issued });
  }
  // A forecast of hours is fresh until the next is due, which is after the shortest time between two issues.
  const between = forecasts.slice(1).map(({ issued }, index) => issued - forecasts[index].issued);
  const lifetime = isTimed(series) ? extent([Infinity, ...between])[0] / (firstTick(series, 1) - series.start) : 1;
  const stale = range(to + 1 - from).flatMap((index) => {
    const source = sources.get(from + index);
    const day = firstTick(series, from + index);
    return source && source.offset >= lifetime
      ? { first: day, last: firstTick(series, from + index + 1) - 1, age: day - source.issued }
      : [];
  });
  const when = describeMarked({ series, first, last }, stale, timeZone);
  const oldest = stale.reduce((age, each) => Math.max(age, each.age), 0);
  return (
    when && `It has no new forecast ${when}. An earlier issue is used, up to ${describeTicks(series, oldest)} old.`
  );
}

function describeRead(read: SeriesRead, step: Step, timeZone: TimeZone): string[] {
  const { series } = read;
  if (read.isByIssue) return [];
  const filled = describeMarked(read, series.filled ?? [], timeZone);
  const synthetic = series.syntheticDays && describeMarked(read, syntheticMarks(series), timeZone);
  return [
    filled && `Its values were filled in, and not measured, ${filled}.`,
    synthetic && `Its values are synthetic ${synthetic}.`,
    describeStaleIssues(read, timeZone),
    series.step === 'month' &&
      stepLengths(step)[0] < 28 &&
      'It has one value a month, which stands for every day of that month.',
    series.step === 'day' &&
      isUnderADay(step) &&
      !isInstantaneous(series.quantity) &&
      'It has one value a day, which stands for every hour of that day.',
  ].filter((message) => typeof message === 'string');
}

/** Of the series that have been read so far. */
export function seriesCaveats(reader: SeriesReader): Problem[] {
  const { step, timeZone } = reader.timeline;
  const reads = reader.reads();
  const madeUp = reads
    .filter(({ series }) => series.synthetic && !series.syntheticDays)
    .map(({ series }) => series.name);
  const tooShort = Map.groupBy(
    reads.filter(({ reachesBack }) => reachesBack),
    ({ series, first }) => describeTick(series, first, timeZone),
  );
  return [
    ...(madeUp.length > 0 ? [caveat('', `${SYNTHETIC_OPENING} ${madeUp.join(', ')}.`)] : []),
    ...reads.flatMap((read) =>
      describeRead(read, step, timeZone).map((message) => caveat(`Series “${read.series.name}”`, message)),
    ),
    ...[...tooShort].map(([first, same]) =>
      caveat(
        `Series ${quotedNames(same.map(({ series }) => series.name))}`,
        `A delay or a moving mean reaches back before ${first}, where the record starts. ` +
          'A delay repeats the first value there, and a mean takes the days that there are.',
      ),
    ),
  ];
}

function startCaveats({ model, period, system }: Prepared): Problem[] {
  if (system.scope.memory.isResumed) return [];
  const start = [period.start, period.startTime].join(' ').trim();
  const unset = ofKind(model.elements, 'reservoir')
    .filter((reservoir) => !describeOutOfService(reservoir, middleDay(system.scope.timeline, 0)))
    .filter(
      ({ name, initialStorage }) =>
        initialStorage === undefined && !period.storages.some(({ reservoir }) => reservoir === name),
    )
    .map(({ name }) => name);
  const unknown = system.unknownAtStart.map(describeSignal);
  const ramps = model.rules.some(
    (rule) =>
      rule.enabled &&
      rule.kind === 'flow-ramp' &&
      unknown.includes(describeSignal(variableOf(rule.reservoir, 'release'))),
  );
  return [
    unset.length > 0 &&
      `With no starting storage given, ${quotedNames(unset)} ${unset.length > 1 ? 'start' : 'starts'} full on ${start}.`,
    unknown.length > 0 &&
      `Before ${start}, nothing is known of ${listInWords(unknown)}. ` +
        `In the first step, ${ramps ? 'a ramp limit does not hold, and whatever else' : 'whatever'} looks back reads 0.`,
  ].flatMap((message) => (message ? caveat(`Period “${period.name}”`, message) : []));
}

function totalCaveats({ model, system: { scope } }: Prepared): Problem[] {
  const { first } = scope.timeline;
  if (scope.memory.isResumed) return [];
  const places = placesOfAmounts(
    listSubjects(model).filter(({ idle }) => !idle),
    (amount) => amount.kind === 'formula' && hasTotalFromBefore(amount.text, first),
  );
  const message = `Its TOTAL should begin before the run does. It counts nothing from before ${isoDate(first)}.`;
  return places.map((where) => caveat(where, message));
}

function endCaveats({ setting, system: { decisions, scope } }: Prepared): Problem[] {
  const { timeline } = scope;
  return [...decisions.values()].flatMap(({ entries, pool }) =>
    entries.flatMap(({ aim, rule }) => {
      if (!aim?.stepsLater) return [];
      const message =
        `What is released from ${describeStart(timeline, Math.max(timeline.count - aim.stepsLater, 0))} arrives after the run ends. ` +
        (setting.unbroken?.continues
          ? 'The rule reads the series past the end, as far as they go, and is not judged on it.'
          : 'The rule takes the last step’s flows for that time, and is not judged on it.');
      return caveat(`Rule “${rule.name}” of ${pool.reservoir.name}`, message);
    }),
  );
}

/** Of the run itself, whatever is scored. */
export function runCaveats(prepared: Prepared): Problem[] {
  return [
    ...seriesCaveats(prepared.setting.reader),
    ...startCaveats(prepared),
    ...totalCaveats(prepared),
    ...serviceCaveats(prepared),
    ...endCaveats(prepared),
  ];
}

function isTimetable(setting: unknown): boolean {
  return typeof setting === 'object' && setting !== null && 'kind' in setting && setting.kind === 'timetable';
}

/** One for all the objectives of which the same is to be said. */
export function scoreCaveats(prepared: Prepared): Problem[] {
  const { model, setting } = prepared;
  const { timeline, step } = setting.clock;
  const run: ScoredRun = {
    timeline,
    step,
    yearStart: model.waterYearStart,
    price: model.price,
    inflows: ofKind(model.elements, 'inflow').map(({ flow }) => flow),
    rulesFollowHours: model.rules.some(
      (rule) => rule.enabled && (rule.when.hours !== undefined || Object.values(rule).some(isTimetable)),
    ),
    readRecord: (name) => setting.reader.read(named(name), 'allowed')[0],
    followsHours: (amount) =>
      typeof amount !== 'number' && amount.kind === 'series'
        ? setting.reader.finerPeaks(named(amount.name)) !== undefined
        : isTimetable(amount),
  };
  const found = model.objectives.flatMap((objective) => {
    const definition = objectiveDefinition(objective);
    return (definition.caveats?.(objective, run) ?? []).flatMap((message) =>
      message ? { name: objective.name, message } : [],
    );
  });
  const ofObjectives = [...Map.groupBy(found, ({ message }) => message)].map(([message, same]) =>
    caveat(`${same.length > 1 ? 'Objectives' : 'Objective'} ${quotedNames(same.map(({ name }) => name))}`, message),
  );
  return [...ofObjectives, ...scoresAcrossServiceDates(prepared)];
}
