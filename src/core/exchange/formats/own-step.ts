// A column of values under a day apart, as a series at the file's own times.
import { extent, sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  describeResolution,
  firstTick,
  mergeMarks,
  tickIndex,
  timedStep,
  withLabelsRead,
  type AnySeries,
  type Filled,
  type Grid,
  type Sampling,
  type TimedSeries,
} from '../../base/series.ts';
import { DAYS_PER_YEAR, describeInstant, MILLISECONDS_PER_DAY, type TimeZone } from '../../base/time.ts';
import { QUANTITIES, toStored } from '../../base/units.ts';
import { writeOffset } from './cells/offsets.ts';
import { isoTime } from './cells/serial.ts';
import { atInstants, instantOfTime } from './clocks.ts';
import { SECONDS_PER_DAY, type Column, type FileStep, type Track } from './column.ts';
import { convertColumn, latestForecasts, refuseInfinite, type Conversion, type ConversionOptions } from './convert.ts';
import { commonest, detectStep } from './file-step.ts';
import { quote, type Warn } from './hints.ts';
import { enforceLimit } from './limits.ts';
import { chooseMeaning, type Meaning } from './meaning.ts';
import { guessSampling, possibleSamplings, refuseSampling } from './sampling.ts';
import { warnOfAmounts, warnOfLikelyEndStamps, warnOfStrayDate } from './step-warnings.ts';

const MINUTE = 60;
/** So many equal spacings in a row are a step of their own, and no gaps in a shorter one. */
const RUN_OF_A_STEP = 12;
/** Among irregular times, a spacing of over a day and this many usual ones is a hole in the record. */
const HOLE = 10;

/** The commonest spacing, in seconds, and whether every time lies a whole number of them from the others. */
function findSpacing(tracks: readonly Track[], stated?: FileStep): { usual: number; isRegular: boolean } {
  const spacings = new Float64Array(sum(tracks.map(({ times }) => Math.max(times.length - 1, 0))));
  let filled = 0;
  for (const { times } of tracks)
    for (let at = 1; at < times.length; at++) spacings[filled++] = times[at] - times[at - 1];
  const alone = { value: stated?.unit === 'second' ? stated.count : MINUTE, share: Number(stated !== undefined) };
  const { value: usual, share } = spacings.length > 0 ? commonest(spacings) : alone;
  let run = 0;
  const hasLongerStep = spacings.some(
    (spacing, at) => (run = spacing > usual && spacing === spacings[at - 1] ? run + 1 : 0) >= RUN_OF_A_STEP,
  );
  const origin = tracks[0].times[0];
  const isOnGrid = tracks.every(({ times }) => times.every((time) => (time - origin) % usual === 0));
  const slots = spacings.reduce((total, spacing) => total + spacing / usual, 1);
  const isDense = share >= 0.8 || spacings.length + 1 >= 0.6 * slots;
  const fits = usual % MINUTE === 0 && usual <= SECONDS_PER_DAY;
  return { usual, isRegular: fits && isOnGrid && isDense && !hasLongerStep };
}

/** Each step runs from one time to the next. The outermost is as long as its neighbour, and a hole is a step of its own. */
function irregularEdges(tracks: readonly Track[], usual: number, isReading: boolean, atEnd: boolean): Float64Array {
  const times =
    tracks.length === 1
      ? tracks[0].times
      : Float64Array.from(new Set(tracks.flatMap(({ times }) => [...times]))).sort();
  const isHole = (length: number): boolean => !(length <= Math.max(SECONDS_PER_DAY, HOLE * usual));
  const lengthLike = (length: number): number =>
    isReading ? Math.min(MINUTE, usual) : isHole(length) ? usual : length;
  const edges: number[] = [];
  times.forEach((time, at) => {
    const [before, after] = [time - times[at - 1], times[at + 1] - time];
    if (atEnd && isHole(before)) edges.push(time - lengthLike(after));
    edges.push(time);
    if (!atEnd && isHole(after)) edges.push(time + lengthLike(before));
  });
  return new Float64Array(edges).map((time) => Math.round(1000 * time));
}

/** In place. An amount becomes its mean rate over the true length of its step. */
export function convertTimedValues(values: Float64Array, grid: Grid, { unit, per }: Meaning): void {
  if (unit.factor === 1 && !unit.offset && !per) return;
  const fixedDays = per === 'year' ? DAYS_PER_YEAR : per === 'month' ? DAYS_PER_YEAR / 12 : 1;
  for (let index = 0; index < values.length; index++) {
    const days =
      per === 'step' ? (firstTick(grid, index + 1) - firstTick(grid, index)) / MILLISECONDS_PER_DAY : fixedDays;
    values[index] = toStored(values[index], unit) / days;
  }
}

/** As the file has it: the amounts that become a rate are totals. */
function chooseSampling(column: Column, meaning: Meaning, isRegular: boolean, stored?: AnySeries): Sampling {
  const { name, samplingGiven, sampling = column.unit?.sampling } = column;
  if (meaning.per === 'step') return 'total';
  if (samplingGiven) refuseSampling(name, meaning.quantity, samplingGiven);
  const known = [samplingGiven, sampling, stored && 'sampling' in stored ? stored.sampling : undefined];
  return (
    known.find((each) => each && possibleSamplings(meaning.quantity).includes(each)) ??
    guessSampling(name, meaning.quantity, isRegular)
  );
}

function warnOfClock(column: Column, first: number, timeZone: TimeZone, warn: Warn): void {
  const { clock, zone, tracks } = column;
  const [written, shown] = [isoTime(tracks[0].times[0]), describeInstant(1000 * first, timeZone)];
  const source = clock ? `UTC${writeOffset(clock.offset)}` : zone;
  if (timeZone === undefined && source !== undefined && (first !== tracks[0].times[0] || clock?.shifts.length))
    warn(
      `With no time zone for the project, times are shown in UTC: ${written} (${source}) is ${shown}. Give the project its zone to see them on its clocks.`,
    );
  else if (timeZone !== undefined && clock?.name !== undefined)
    warn(`${quote(clock.name)} was read as UTC${writeOffset(clock.nameOffset ?? clock.offset)}.`);
}

interface OwnStepOptions extends ConversionOptions {
  /** The series that it goes into, which settles what the file leaves open. */
  readonly stored?: AnySeries;
}

function convertTimed(column: Column, options: OwnStepOptions): Omit<Conversion<TimedSeries>, 'fileStep'> | undefined {
  const { source, name = column.name, quantity, timeZone, stored, warn } = options;
  const meaning = chooseMeaning(column, quantity, name);
  const tracks = column.tracks.map((track) => atInstants(column, track, timeZone, warn));
  const isArchive = tracks[0].issued !== undefined;
  const spacing = findSpacing(tracks, column.step);
  const { usual } = spacing;
  if (isArchive && !spacing.isRegular) return undefined;
  const isRegular = spacing.isRegular && (isArchive || stored?.step !== 'irregular');
  const sampling = chooseSampling(column, meaning, isRegular, stored);
  const atEnd = column.endStamped && sampling !== 'reading';
  const memberNames = [...new Set(tracks.map(({ member = '' }) => member))];
  const filled: Filled[] = [];
  let steps = 0;

  function cover(some: readonly Track[]): { grid: Grid & Pick<TimedSeries, 'step'>; count: number } {
    if (!isRegular) {
      const times = irregularEdges(some, usual, sampling === 'reading', atEnd);
      return { grid: { step: 'irregular', start: times[0], times }, count: times.length - 1 };
    }
    const [first, last] = extent(some.flatMap(({ times }) => [times[0], times[times.length - 1]]));
    const start = Math.round(1000 * (atEnd ? first - usual : first));
    return { grid: { step: timedStep(usual / MINUTE), start }, count: Math.round((last - first) / usual) + 1 };
  }

  function gather(some: readonly Track[]): Pick<TimedSeries, 'step' | 'start' | 'times' | 'members'> {
    const { grid, count } = cover(some);
    enforceLimit('steps', (steps += count * memberNames.length));
    // Worked out once, since reading the step's name for each value is slow.
    const length = 1000 * usual;
    const indexOf = (time: number): number => {
      const tick = Math.round(1000 * time) - Number(atEnd);
      return isRegular ? Math.floor((tick - grid.start) / length) : tickIndex(grid, tick);
    };
    const byMember = new Map(some.map((track) => [track.member ?? '', track]));
    const members = memberNames.map((memberName, member) => {
      const [values, track] = [new Float64Array(count).fill(NaN), byMember.get(memberName)];
      track?.times.forEach((time, at) => (values[indexOf(time)] = track.values[at]));
      convertTimedValues(values, grid, meaning);
      refuseInfinite(column, values);
      for (const [time, method] of (!isArchive && track?.marks) || []) {
        const [first, next] = [0, 1].map((offset) => firstTick(grid, indexOf(time) + offset));
        filled.push({ first, last: next - 1, method, ...(memberNames.length > 1 && { member }) });
      }
      return values;
    });
    return { ...grid, members };
  }

  function archive(): Pick<TimedSeries, 'step' | 'start' | 'members' | 'forecasts'> {
    const forecasts = [...Map.groupBy(tracks, ({ issuedAt = 0 }) => issuedAt)]
      .sort(([a], [b]) => a - b)
      .map(([issuedAt, some]) => {
        const { start, members } = gather(some);
        return { issued: Math.round(1000 * instantOfTime(column, issuedAt, timeZone)), start, members };
      });
    const { grid, count } = cover(tracks);
    return { ...grid, members: latestForecasts(forecasts, grid, count), forecasts };
  }

  const isInWinterTime = timeZone === undefined && column.tracks.some(({ repeats }) => repeats);
  const series: TimedSeries = {
    name,
    quantity: meaning.quantity,
    ...(isArchive ? archive() : gather(tracks)),
    sampling: meaning.per === 'step' ? 'mean' : sampling,
    ...(!column.clock && column.zone === undefined && { localTimes: isInWinterTime ? 'winter' : 'clock' }),
    source,
    synthetic: column.synthetic ?? false,
    ...(memberNames.length > 1 && { memberNames }),
    ...(filled.length > 0 && { filled: mergeMarks(filled) }),
  };
  const taken =
    sampling === 'reading'
      ? 'readings at their times (--sampling)'
      : `${sampling}s over the step that ${atEnd ? 'ends' : 'starts'} at their time (--sampling, --stamps)`;
  const measure = QUANTITIES[meaning.quantity].label.toLowerCase();
  if (column.samplingGiven !== 'reading')
    warn(`The ${describeResolution(series)} values (${measure}) were read as ${taken}.`);
  warnOfAmounts(meaning, warn);
  if (sampling !== 'reading') warnOfLikelyEndStamps(column, usual, warn);
  warnOfClock(column, tracks[0].times[0], timeZone, warn);
  warnOfStrayDate(tracks[0].times, warn);
  return { series: withLabelsRead(series), meaning, leapDays: 0, taken: { sampling, stamps: atEnd ? 'end' : 'start' } };
}

/** At the file's own step if that is wanted and under a day, and else by day or by month. */
export function convertAsAsked(column: Column, options: OwnStepOptions): Conversion<AnySeries> {
  const fileStep = column.keepsStep ? detectStep(column) : undefined;
  if (fileStep?.unit !== 'second') return convertColumn(column, options);
  const timed = convertTimed(column, options);
  if (timed) return { ...timed, fileStep };
  if (options.stored && 'sampling' in options.stored)
    throw new InputError(`The forecasts of ${quote(column.name)} have no one step, which an archive needs.`);
  options.warn(
    `The forecasts of ${quote(column.name)} have no one step, which an archive needs. They are kept by day.`,
  );
  return convertColumn(column, options);
}
