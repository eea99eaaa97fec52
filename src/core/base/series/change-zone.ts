/** A timed series when the project's time zone changes. */
import { InputError } from '../errors.ts';
import { calendarIn, MILLISECONDS_PER_MINUTE, type Instant, type TimeZone } from '../time/calendar.ts';
import { civilDate, dayOf, MILLISECONDS_PER_DAY } from '../time/dates.ts';
import { describeInstant } from '../time/times.ts';
import { plural } from '../units/format.ts';
import { minutesInStep, type LocalTimes, type Mark, type TimedSeries } from './series.ts';
import { firstTick, tickIndex } from './ticks.ts';

/** Summer time is ahead of it, in either hemisphere. */
function winterOffset(zone: TimeZone, near: Instant): number {
  const { year } = civilDate(Math.floor(near / MILLISECONDS_PER_DAY));
  const offsets = [1, 7].map((month) => calendarIn(zone).offsetAt(dayOf(year, month, 1) * MILLISECONDS_PER_DAY).offset);
  return Math.min(...offsets);
}

function withMarks(series: TimedSeries, move: (mark: Mark) => Pick<Mark, 'first' | 'last'> | undefined): TimedSeries {
  const moved = <Kind extends Mark>(marks: readonly Kind[]): Kind[] =>
    marks.flatMap((mark) => {
      const span = move(mark);
      return span ? { ...mark, ...span } : [];
    });
  const { filled, corrected, syntheticDays } = series;
  return {
    ...series,
    ...(filled && { filled: moved(filled) }),
    ...(corrected && { corrected: moved(corrected) }),
    ...(syntheticDays && { syntheticDays: moved(syntheticDays) }),
  };
}

function shifted(series: TimedSeries, shift: number): TimedSeries {
  const { start, times, forecasts } = series;
  return {
    ...withMarks(series, ({ first, last }) => ({ first: first + shift, last: last + shift })),
    start: start + shift,
    ...(times && { times: times.map((time) => time + shift) }),
    ...(forecasts && {
      forecasts: forecasts.map((each) => ({ ...each, issued: each.issued + shift, start: each.start + shift })),
    }),
  };
}

/** When each step begins at the same time on the new clocks. NaN for a step that they have no room for. */
function startsOnClocks(series: TimedSeries, from: TimeZone, to: TimeZone): Float64Array {
  const [old, clocks] = [calendarIn(from), calendarIn(to)];
  let previous = -Infinity;
  return series.members[0].map((_, index) => {
    const time = old.clockTime(firstTick(series, index));
    const instants = clocks.instantsAt(time);
    // A step that begins in the hour that is skipped, and outlasts it, begins when the clocks go forward.
    if (instants.length === 0 && clocks.instantsAt(old.clockTime(firstTick(series, index + 1) - 1)).length > 0)
      instants.push(clocks.offsetAt(time - MILLISECONDS_PER_DAY).until);
    const start = instants.find((instant) => instant > previous);
    return start === undefined ? NaN : (previous = start);
  });
}

export interface ZoneChange {
  readonly series: TimedSeries;
  readonly warnings: string[];
}

function onNewClocks(series: TimedSeries, from: TimeZone, to: TimeZone): ZoneChange {
  const { name, step } = series;
  const starts = startsOnClocks(series, from, to);
  const shift = starts[0] - series.start;
  if (starts.every((start, index) => start - firstTick(series, index) === shift))
    return { series: shifted(series, shift), warnings: [] };
  if (series.forecasts)
    throw new InputError(
      `“${name}” is an archive of forecasts across a change of the clocks, so its clock times cannot be kept. Choose another way for it, and import it again afterwards.`,
    );
  const kept = [...starts.keys()].filter((index) => !Number.isNaN(starts[index]));
  if (kept.length === 0) throw new InputError(`The clocks of ${to} skip every time of “${name}”.`);
  const [start, lastKept] = [starts[kept[0]], kept[kept.length - 1]];
  const end = starts[lastKept] + firstTick(series, lastKept + 1) - firstTick(series, lastKept);
  const length = minutesInStep(step) * MILLISECONDS_PER_MINUTE;
  const grid: Pick<TimedSeries, 'step' | 'start' | 'times'> = kept.every(
    (index) => (starts[index] - start) % length === 0,
  )
    ? { step, start }
    : { step: 'irregular', start, times: Float64Array.from([...kept.map((index) => starts[index]), end]) };
  const places = starts.map((each) => (Number.isNaN(each) ? NaN : tickIndex(grid, each)));
  const count = places[lastKept] + 1;
  const members = series.members.map((values) => {
    const moved = new Float64Array(count).fill(NaN);
    for (const index of kept) moved[places[index]] = values[index];
    return moved;
  });
  const marked = withMarks(series, ({ first, last }) => {
    const steps = places.subarray(Math.max(0, tickIndex(series, first)), Math.max(0, tickIndex(series, last) + 1));
    const [firstPlace, lastPlace] = [steps.find(Number.isFinite), steps.findLast(Number.isFinite)];
    if (firstPlace === undefined || lastPlace === undefined) return undefined;
    return { first: firstTick(grid, firstPlace), last: firstTick(grid, lastPlace + 1) - 1 };
  });

  const warnings: string[] = [];
  const lost = [...starts.keys()].filter(
    (index) => Number.isNaN(starts[index]) && series.members.some((values) => !Number.isNaN(values[index])),
  );
  if (lost.length > 0)
    warnings.push(
      `“${name}” lost ${plural(lost.length, 'value')} at times that the new clocks do not have, first at ${describeInstant(firstTick(series, lost[0]), from)}.`,
    );
  const firstGap = kept.findIndex((index, place) => places[index] !== place);
  if (firstGap >= 0)
    warnings.push(
      `“${name}” has no value at times that only the new clocks have, first at ${describeInstant(firstTick(grid, firstGap), to)}. Fill its gaps on the Data screen.`,
    );
  return { series: { ...marked, ...grid, members }, warnings };
}

/** `localTimes` says which clock's times the values keep. With none, they keep their instants. */
export function changeZone(given: TimedSeries, from: TimeZone, to: TimeZone, localTimes?: LocalTimes): ZoneChange {
  const { localTimes: before, ...plain } = given;
  if (localTimes === undefined) return { series: before ? plain : given, warnings: [] };
  const series = { ...plain, localTimes };
  if (localTimes === 'clock') return onNewClocks(series, from, to);
  return { series: shifted(series, winterOffset(from, series.start) - winterOffset(to, series.start)), warnings: [] };
}
