// When each value of a variable holds, and when it was forecast.
import { InputError } from '../../../base/errors.ts';
import { civilDate } from '../../../base/time.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { quote, type Warn } from '../hints.ts';
import { countValues, damaged, textAttribute, type Dataset, type Dimension, type NumberVariable } from './dataset.ts';
import { findReferred, type Layout } from './layout.ts';
import type { Method } from './method.ts';
import { readLeads, readTimes } from './times.ts';

/** Something about each value of a variable, by its place among them all. */
export type ByPlace = (place: number) => number;

export interface Dating {
  readonly time: ByPlace;
  readonly issued?: ByPlace;
  /** Where `time` is the start of a step whose bounds are given, its end. */
  readonly end?: ByPlace;
  readonly offset?: number;
  /** In each step, where bounds give whole months. */
  readonly months?: number;
  /** Where the bounds show that each total is that since one time. */
  readonly runsFrom?: number;
}

/** A day is an hour short when the clocks go forward. */
const SHORTEST_DAY = SECONDS_PER_DAY - 3600;

/** The place, in a variable with some of these dimensions, that goes with each place among all of them. */
export function placeWithin(all: readonly Dimension[], some: readonly Dimension[]): ByPlace {
  const axes = some.flatMap(({ name, size }, at) => {
    const axis = all.findIndex((dimension) => dimension.name === name);
    if (axis < 0) return [];
    if (all[axis].size > size) throw damaged(`its variables disagree on the length of ${quote(name)}`);
    return { every: countValues(all.slice(axis + 1)), size: all[axis].size, stride: countValues(some.slice(at + 1)) };
  });
  return (place) => axes.reduce((sum, { every, size, stride }) => sum + (Math.floor(place / every) % size) * stride, 0);
}

function countMonths(start: number, end: number): number {
  const [from, to] = [start, end].map((time) => civilDate(Math.floor(time / SECONDS_PER_DAY)));
  return from.day === 1 && to.day === 1 ? 12 * (to.year - from.year) + to.month - from.month : 0;
}

type Edges = Record<'starts' | 'ends', Float64Array>;

function readBounds(dataset: Dataset, time: NumberVariable, warn: Warn): Edges | undefined {
  const bounds = findReferred(dataset, time, 'bounds').at(0);
  if (!bounds || bounds.type === 'text') return undefined;
  if (bounds.dimensions.at(-1)?.size !== 2 || countValues(bounds.dimensions) !== 2 * countValues(time.dimensions))
    throw damaged(`${quote(bounds.name)} does not hold two bounds for each time`);
  const { seconds } = readTimes(time, warn, bounds);
  const pick = (choose: typeof Math.min): Float64Array =>
    new Float64Array(seconds.length / 2).map((_, at) => choose(seconds[2 * at], seconds[2 * at + 1]));
  return { starts: pick(Math.min), ends: pick(Math.max) };
}

/** Nothing where the bounds say no more than the times do. */
function dateByBounds(
  { variable, time }: Layout,
  { starts, ends }: Edges,
  { sampling }: Method,
  index: ByPlace,
): Omit<Dating, 'issued' | 'offset'> | undefined {
  const known = starts.findIndex((start, at) => ends[at] > start);
  if (known < 0 || (sampling === 'reading' && ends[known] - starts[known] < SHORTEST_DAY)) return undefined;
  const inRow = time.dimensions.at(-1)?.size ?? 1;
  const overlaps = starts.some((start, at) => at % inRow > 0 && start < ends[at - 1] && ends[at] > ends[at - 1]);
  if (overlaps && sampling === 'reading') return undefined;
  if (overlaps && sampling === 'total' && starts.every((start) => start === starts[0]))
    return { time: (place) => ends[index(place)], runsFrom: starts[0] };
  if (overlaps)
    throw new InputError(
      `The steps of ${quote(variable.name)} overlap, as those of a running mean do. Export it with steps that follow each other.`,
    );
  const months = countMonths(starts[known], ends[known]);
  const isByMonths =
    months > 0 && starts.every((start, at) => Number.isNaN(start) || countMonths(start, ends[at]) === months);
  return {
    time: (place) => starts[index(place)],
    end: (place) => ends[index(place)],
    months: isByMonths ? months : undefined,
  };
}

export function dateValues(dataset: Dataset, layout: Layout, method: Method, warn: Warn): Dating {
  const { variable, time, lead, issue } = layout;
  if (time.attributes.has('climatology'))
    throw new InputError(
      `${quote(variable.name)} is a climatology: each value stands for many years, and has no date.`,
    );
  const within = ({ dimensions }: NumberVariable): ByPlace => placeWithin(variable.dimensions, dimensions);
  const [{ seconds, offset }, index] = [readTimes(time, warn), within(time)];
  const written: ByPlace = (place) => seconds[index(place)];
  if (lead) {
    const [after, leadIndex] = [readLeads(lead, warn), within(lead)];
    const valid: ByPlace = (place) => after(written(place), leadIndex(place));
    if (countValues(lead.dimensions) > 1) return { time: valid, issued: written, offset };
    // EFTS gives observations a lead too.
    const isObserved = /^(obs|der)/.test(textAttribute(variable, 'dat_type')) || variable.name.endsWith('_obs');
    if (!isObserved && after(0, 0) !== 0)
      warn(`${quote(variable.name)} has one lead time, so it was read as a plain series, dated when each value holds.`);
    return { time: isObserved ? written : valid, offset };
  }
  const bounds = readBounds(dataset, time, warn);
  const dating = { ...((bounds && dateByBounds(layout, bounds, method, index)) ?? { time: written }), offset };
  if (!issue) return dating;
  const [issues, issueIndex] = [readTimes(issue, warn), within(issue)];
  return {
    ...dating,
    issued: (place) => issues.seconds[issueIndex(place)] + (offset ?? 0) - (issues.offset ?? offset ?? 0),
  };
}
