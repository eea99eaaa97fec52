/** An exercise that is ready to go through: its flood, its periods, and the state in which the flood finds the system. */
import { attempt, InputError } from '../../../base/errors.ts';
import { findByName, instantOfTick, type AnySeries } from '../../../base/series.ts';
import { calendarIn, isUnderADay, startOfMonth, timelineBetween, type Instant } from '../../../base/time.ts';
import { formatNumber, formatQuantity } from '../../../base/units.ts';
import { coverFlood } from '../../../engine/floods.ts';
import { dispatchSettings, type Contents } from '../../../engine/model.ts';
import type { ForecastInputs } from '../../../inflows/ensembles.ts';
import { createBasin, type Basin } from '../basin.ts';
import { everyPeriod, timeWording } from '../morning/periods.ts';
import { atOwnStep } from '../morning/scene.ts';
import type { Stretch } from '../simulate.ts';
import { startingStates } from '../starts.ts';
import { runSoFar, type Track } from './course.ts';
import { stageFlood, type StagedFlood } from './floods.ts';
import { MOST_PRACTICE_PERIODS, type Exercise } from './session.ts';

export interface Drill extends Omit<StagedFlood, 'start' | 'end'> {
  /** What forecasts are made for. */
  readonly daily: Basin;
  /** The flood as it comes. */
  readonly track: Track;
}

const WARM_UP_DAYS = 366;

/** A year of whole steps before the flood, or as much as the series have. */
function warmUpStart(
  { model: { step, timeZone }, flows, others }: Basin,
  series: readonly AnySeries[],
  start: Instant,
): Instant {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  const read = [...flows, ...others].flatMap(({ name }) => findByName(series, name) ?? []);
  const firstDays = read.map((each) => dayAt(instantOfTick(each, each.start, timeZone) - 1) + 1);
  const day = dayAt(start);
  const days = Math.min(WARM_UP_DAYS, day - Math.max(...firstDays));
  if (step.unit === 'month') return startOfDay(startOfMonth(day - days + 30));
  return startOfDay(day - days + (isUnderADay(step) ? 0 : days % step.count));
}

type Start = Pick<Stretch, 'storages' | 'releases' | 'from'> & Pick<Drill, 'notes' | 'warnings'>;

function startOfFlood(flood: StagedFlood, exercise: Exercise, system: Omit<Track, 'stretch' | 'periods'>): Start {
  const { model, series } = flood.contents;
  const { step, timeZone } = model;
  const { dayAt } = calendarIn(timeZone);
  const given = startingStates(model, series, dayAt(flood.start), exercise.levels);
  const isSaved = exercise.flood.kind === 'saved';
  const began = isSaved ? flood.start : warmUpStart(system.basin, series, flood.start);
  const { value: before, problem } = attempt(() => {
    if (began >= flood.start) return undefined;
    const timeline = timelineBetween(began, flood.start, step, timeZone);
    const storages = startingStates(model, series, dayAt(began)).map(({ storage }) => storage);
    return runSoFar({ ...system, stretch: { timeline, storages, series }, periods: [0, timeline.count] }, [], 1);
  });
  const starts = given.map(({ reservoir, storage, origin }, index) => {
    if (origin === 'entered') return { reservoir, storage, why: 'as you chose' };
    if (origin !== 'starting') return { reservoir, storage, why: 'as recorded' };
    if (before) return { reservoir, storage: before.storages[index], why: 'where the rules leave it' };
    return { reservoir, storage, why: isSaved ? 'as on the Floods screen' : 'its starting level in the project' };
  });
  const levels = starts.map(({ reservoir, storage, why }, index) => {
    const level = system.basin.stores[index].geometry.levelAt(storage);
    return `${reservoir} starts at ${formatQuantity(level, 'level', model.units)}, ${why}.`;
  });
  const since = timeWording([began], timeZone)(began);
  const past = before
    ? `The rules are run from ${since} up to the flood, which gives the water in transit and the last releases.`
    : 'Nothing is run before the flood, so each reach starts with its flow before the start.';
  return {
    storages: starts.map(({ storage }) => storage),
    releases: given.map(({ lastRelease }) => lastRelease),
    from: before?.state,
    notes: [levels.join(' '), past],
    warnings: problem ? [`The rules could not be run up to the flood. ${problem}`] : [],
  };
}

export function setUpDrill(project: Contents, exercise: Exercise, learned?: ForecastInputs['learned']): Drill {
  const flood = stageFlood(project, exercise);
  const { contents, title, start, end } = flood;
  const { model } = contents;
  const isAsItCame = exercise.flood.kind === 'record' && exercise.scale === 1;
  const daily = createBasin(model, contents.series, dispatchSettings(model), isAsItCame ? learned : undefined);
  const system = atOwnStep(model, daily);
  const timeline = timelineBetween(start, end, model.step, model.timeZone);
  const periods = everyPeriod(timeline);
  if (periods.length - 1 > MOST_PRACTICE_PERIODS)
    throw new InputError(
      `This flood has ${formatNumber(periods.length - 1)} steps, and a practice has at most ${formatNumber(MOST_PRACTICE_PERIODS)}. Choose dates that are closer together.`,
    );
  const guesses: string[] = [];
  const series = contents.series.map((each) => {
    if (each.forecasts || !findByName(system.basin.others, each.name)) return each;
    const { series: covering, assumed, isAsRecorded } = coverFlood(each, start, end, model.timeZone);
    if (!isAsRecorded) guesses.push(`The series “${each.name}” ${assumed}.`);
    return covering;
  });
  const { notes, warnings, ...state } = startOfFlood(flood, exercise, system);
  return {
    title,
    contents,
    daily,
    track: { ...system, stretch: { ...state, timeline, series }, periods },
    notes: [...flood.notes, ...notes],
    warnings: [...flood.warnings, ...guesses, ...warnings],
  };
}
