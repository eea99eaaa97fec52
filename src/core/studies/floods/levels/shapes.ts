/** The hydrographs that sampled floods are scaled from, and the dates on which they come. */
import { extent, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { civilDate, MILLISECONDS_PER_HOUR, toDay, type Day } from '../../../base/time.ts';
import { floodSize, meanFlows, scaledBy, totalFlow } from '../../../engine/floods.ts';
import {
  currentValue,
  choose,
  inflowsReading,
  ofKind,
  type Contents,
  type Hydrograph,
  type Model,
} from '../../../engine/model.ts';
import type { AnnualMaximum } from '../frequency/annual-maxima.ts';
import type { LongRun } from './long-run.ts';

export interface Shape {
  readonly hydrographs: readonly Hydrograph[];
  /** Its peak, or its greatest mean over the sampled days, in the series whose frequency is known. */
  readonly size: number;
  /** On which its greatest days begin, and how many days of it come before. */
  readonly day: Day;
  readonly lead: number;
}

export interface Season {
  readonly day: Day;
  /** How many of the years had their flood in its month. */
  readonly weight: number;
}

const MOST_SHAPES = 10;
/** The rise between two means, so short that each keeps its volume. */
const RISER_HOURS = 1e-3;

/** Rare floods are more like these than like those of dry years. */
export function greaterHalf(maxima: readonly AnnualMaximum[]): AnnualMaximum[] {
  return maxima.toSorted((a, b) => b.flow - a.flow).slice(0, Math.ceil(maxima.length / 2));
}

/** The greatest floods that the long run holds, at every inflow, with as many days before and twice as many after. */
export function recordedShapes(model: Model, run: LongRun, maxima: readonly AnnualMaximum[], days: number): Shape[] {
  const lead = Math.max(days, 2);
  const shapes = greaterHalf(maxima).flatMap(({ day = NaN, flow }): Shape[] => {
    const [first, end] = [run.days.indexOf(day - lead), run.days.indexOf(day + days + 2 * lead)];
    if (first < 0 || end < 0 || flow <= 0) return [];
    const hourAt = (edge: number): number => (run.instants[edge] - run.instants[first]) / MILLISECONDS_PER_HOUR;
    const steps = range(end - first).map((offset) => first + offset);
    const hours = steps.flatMap((step) => [hourAt(step) + (step > first ? RISER_HOURS : 0), hourAt(step + 1)]);
    const hydrographs = ofKind(model.elements, 'inflow').map(({ name }, inflow) => ({
      inflow: name,
      hours,
      flows: steps.flatMap((step) => [run.inflows[inflow][step], run.inflows[inflow][step]]),
    }));
    return [{ hydrographs, size: flow, day, lead }];
  });
  if (shapes.length > 0) return shapes.slice(0, MOST_SHAPES);
  throw new InputError(
    `The model can run only from ${run.period.start} to ${run.period.end}, which holds none of the record’s greater floods. Fill the gaps in its series, or give saved floods as shapes (--shapes).`,
  );
}

/** `days` is absent where peaks are sampled. */
export function savedShapes(
  contents: Contents,
  names: readonly string[],
  series: string,
  days: number | undefined,
): Shape[] {
  const floods = names.map((name) => choose(contents.model.floods ?? [], name, 'flood'));
  const fed = floods[0].hydrographs.map(({ inflow }) => inflow);
  const gauged = inflowsReading(contents, series);
  return floods.map((flood) => {
    const hydrographs = fed.flatMap((name) => flood.hydrographs.find(({ inflow }) => inflow === name) ?? []);
    if (hydrographs.length !== fed.length || hydrographs.length !== flood.hydrographs.length)
      throw new InputError(
        `“${flood.name}” and “${floods[0].name}” feed different inflows, so they cannot both be shapes.`,
      );
    const own = gauged.flatMap(({ name, factor: given }) => {
      const factor = currentValue(given, contents.model.parameters);
      return hydrographs
        .filter(({ inflow }) => inflow === name && factor > 0)
        .map((each) => scaledBy(each, 1 / factor));
    });
    // A series that feeds none of its inflows, such as a list of peaks, is taken to measure them all together.
    const measured = own.at(0) ?? totalFlow(hydrographs);
    const { hours } = floodSize(flood);
    if (days !== undefined && hours < 24 * days)
      throw new InputError(`“${flood.name}” is shorter than the ${days} days whose volume is sampled (--days).`);
    const starts = days === undefined ? measured.hours : range(Math.floor(hours - 24 * days) + 1);
    const sizes =
      days === undefined
        ? measured.flows
        : starts.map((hour) => meanFlows(measured, Float64Array.of(hour, hour + 24 * days))[0]);
    const [, size] = extent(sizes);
    if (!(size > 0)) throw new InputError(`“${flood.name}” has no flow to scale.`);
    const lead = Math.floor(starts[sizes.indexOf(size)] / 24);
    return { hydrographs, size, day: toDay(flood.start) + lead, lead };
  });
}

/** One for each month that has any of these days: the one of them that is nearest the middle of the rest. */
export function groupIntoSeasons(days: readonly Day[]): Season[] {
  return [...Map.groupBy(days, (day) => civilDate(day).month).values()].map((inMonth) => ({
    day: inMonth.toSorted((a, b) => civilDate(a).day - civilDate(b).day)[Math.floor(inMonth.length / 2)],
    weight: inMonth.length,
  }));
}
