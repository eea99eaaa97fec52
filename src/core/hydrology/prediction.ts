/** Ensemble streamflow prediction (Day 1985). Nothing measured on or after the day of a forecast goes into it. */
import { z } from 'zod';
import { civilDate, isoDate, type Day } from '../calendar/dates.ts';
import { InputError } from '../errors.ts';
import { findByName, forecastKnownOn, lastDay, memberName, nameKey, type Series } from '../series/series.ts';
import { range } from '../statistics/summary.ts';
import { listInWords } from '../units/format.ts';
import { copyState, createCatchmentModel, nudged, WARM_UP_DAYS, type CatchmentState } from './catchment.ts';
import { reduced, withBias, withSpread, type Ensemble, type Source } from './ensemble.ts';
import { earlierStarts, fromLatestFlow, isWhole } from './history.ts';
import type { Catchment } from './settings.ts';
import { daysOf, storedSeries, weatherOf } from './weather.ts';

export const predictionOptionsSchema = z.object({
  /** `best` is an imported forecast, or else the catchment model, or else earlier years' flows. */
  source: z.enum(['best', 'history', 'record']).default('best'),
  nudge: z.boolean().default(true),
  bias: z.number().gt(0, 'The bias is a factor above 0, such as 1.05').max(10).default(1),
  spread: z.number().min(0).max(10).default(1),
  members: z.int().min(1).max(1000).optional(),
});
export type PredictionOptions = z.infer<typeof predictionOptionsSchema>;

export interface ForecastSettings {
  readonly catchments: readonly Catchment[];
  readonly forecasts: readonly { readonly flow: string; readonly forecast: string }[];
}

/** The ensemble may end before `last`, where an imported forecast or the record does. */
export type Predictor = (first: Day, last: Day, options: PredictionOptions) => Ensemble;

/** One flow's members: given outright, or one for the days that start on each earlier year's date. */
type Supply = { readonly name: string; readonly source: Source } & (
  { readonly given: Series } | { readonly since: Day; memberFrom(start: Day, days: number): Float64Array | undefined }
);

/** A measured flow older than this says too little about today's. */
const NUDGE_DAYS = 10;

/** Gives the supply for a day, or why the model has no state then. Forecasts in order of date run each day once. */
function followCatchment(
  catchment: Catchment,
  series: readonly Series[],
  flow: Series,
): (first: Day, nudge: boolean) => Supply | string {
  const weather = weatherOf(catchment, series);
  const model = createCatchmentModel(catchment, weather);
  let known = { day: Infinity, state: model.start() };

  function stateBefore(day: Day): CatchmentState {
    if (day < known.day) known = { day: weather.first, state: model.start() };
    while (known.day < day) {
      const gap = weather.gapIn(known.day, day - 1);
      if (gap === undefined) model.run(known.state, known.day, day - 1);
      known = gap === undefined ? { day, state: known.state } : { day: gap + 1, state: model.start() };
    }
    return copyState(known.state);
  }

  return (first, nudge) => {
    const gap = weather.gapIn(first - WARM_UP_DAYS, first - 1);
    if (gap !== undefined) return `its catchment has no weather on ${isoDate(gap)}`;
    const recent = daysOf(flow, first - NUDGE_DAYS, first - 1);
    const latest = nudge ? recent.findLastIndex((value) => value >= 0) : -1;
    const day = latest < 0 ? first : first - NUDGE_DAYS + latest;
    const state = latest < 0 ? stateBefore(day) : nudged(model, stateBefore(day), day, recent[latest]);
    model.run(state, day, first - 1);
    return {
      name: flow.name,
      source: 'catchment',
      since: weather.first,
      memberFrom: (start, days) =>
        weather.gapIn(start, start + days - 1) === undefined
          ? model.run(copyState(state), start, start + days - 1)
          : undefined,
    };
  };
}

function historyOf(flow: Series, first: Day, nudge: boolean): Supply {
  let carry: ReturnType<typeof fromLatestFlow> | undefined;
  function memberFrom(start: Day, days: number): Float64Array | undefined {
    const values = daysOf(flow, start, start + days - 1);
    if (!isWhole(values)) return undefined;
    return nudge ? (carry ??= fromLatestFlow(flow, first, days))(start, values) : values;
  }
  return { name: flow.name, source: 'history', since: flow.start, memberFrom };
}

/** Of an archive, the latest forecast known on the day. Undefined if it does not hold that day. */
function importedOn(series: Series, first: Day): Series | undefined {
  const issued = forecastKnownOn(series, first);
  if (series.forecasts && !issued) return undefined;
  const given = issued ? { ...series, start: issued.start, members: issued.members } : series;
  return given.start <= first && first <= lastDay(given) ? given : undefined;
}

function assemble(supplies: readonly Supply[], first: Day, wanted: Day, warnings: string[]): Ensemble {
  const given = supplies.flatMap((supply) => ('given' in supply ? [supply.given] : []));
  const yearly = supplies.filter((supply) => 'since' in supply);
  const last = Math.min(wanted, ...given.map(lastDay));
  if (last < first) throw new InputError(`The record ends on ${isoDate(last)}, before ${isoDate(first)}.`);
  if (last < wanted) warnings.push(`The forecast ends on ${isoDate(last)}, and so does the horizon.`);
  const days = last - first + 1;

  const starts = yearly.length > 0 ? earlierStarts(first, days, Math.max(...yearly.map(({ since }) => since))) : [];
  const drawn = starts.map((start) => ({
    year: String(civilDate(start).year),
    flows: yearly.map((supply) => supply.memberFrom(start, days)),
  }));
  const years = drawn.filter(({ flows }) => !flows.includes(undefined));
  if (yearly.length > 0 && years.length === 0) {
    const names = listInWords(yearly.map(({ name }) => `“${name}”`));
    throw new InputError(
      `No year before ${isoDate(first)} has ${days} whole days from that date to forecast ${names} by. Choose a later date, or import a forecast.`,
    );
  }
  const broken = drawn.filter((each) => !years.includes(each)).map(({ year }) => year);
  if (broken.length > 0) warnings.push(`Left out for gaps or lack of a record: ${listInWords(broken)}.`);

  const ensembles = given.filter(({ members }) => members.length > 1);
  const other = ensembles.find(({ members }) => members.length !== ensembles[0].members.length);
  if (other)
    throw new InputError(`The ensembles “${ensembles[0].name}” and “${other.name}” differ in their number of members.`);
  const count = ensembles[0]?.members.length ?? Math.max(years.length, 1);
  // Beside an imported ensemble, the latest years serve the other flows in turn.
  const yearOf = (member: number): (typeof years)[number] =>
    years[years.length - 1 - ((count - 1 - member) % years.length)];
  const members = range(count).flatMap((member) => {
    const name =
      ensembles.length > 0 ? memberName(ensembles[0], member) : years.length > 0 ? yearOf(member).year : 'As given';
    const flows = supplies.map((supply) =>
      'given' in supply
        ? daysOf(supply.given, first, last, member % supply.given.members.length)
        : (yearOf(member).flows[yearly.indexOf(supply)] ?? new Float64Array(0)),
    );
    const lacking = flows.findIndex((values) => !isWhole(values));
    if (lacking < 0) return [{ name, flows }];
    const gap = `“${supplies[lacking].name}” has no value on ${isoDate(first + flows[lacking].findIndex(Number.isNaN))}.`;
    warnings.push(count > 1 ? `Member ${name} is left out: ${gap}` : gap);
    return [];
  });
  if (members.length === 0)
    throw new InputError(`No member of the forecast is whole. ${warnings[warnings.length - 1]}`);
  return {
    first,
    last,
    names: members.map(({ name }) => name),
    weights: members.map(() => 1 / members.length),
    flows: supplies.map(({ name, source }, index) => ({
      series: name,
      source,
      members: members.map(({ flows }) => flows[index]),
    })),
    warnings,
  };
}

export function createPredictor(
  settings: ForecastSettings,
  series: readonly Series[],
  flows: readonly Series[],
): Predictor {
  const suppliers = flows.map((flow) => {
    const isFor = (item: { flow: string }): boolean =>
      nameKey(item.flow) === nameKey(flow.name) && findByName(series, item.flow) === flow;
    const [catchment, forecast] = [settings.catchments.find(isFor), settings.forecasts.find(isFor)];
    const imported = forecast ? storedSeries(series, forecast.forecast) : flow.members.length > 1 ? flow : undefined;
    const follow = catchment && followCatchment(catchment, series, flow);

    return (first: Day, { source, nudge }: PredictionOptions, warnings: string[]): Supply => {
      const { name } = flow;
      if (source === 'record') return { name, source, given: flow };
      if (source === 'history') return historyOf(flow, first, nudge);
      const given = imported && importedOn(imported, first);
      if (given) return { name, source: 'imported', given };
      if (imported) warnings.push(`“${imported.name}” has no forecast for ${isoDate(first)}, and is not used.`);
      const modelled = follow?.(first, nudge);
      if (typeof modelled === 'string') warnings.push(`“${name}” is forecast by its earlier years: ${modelled}.`);
      return typeof modelled === 'object' ? modelled : historyOf(flow, first, nudge);
    };
  });
  return (first, last, options) => {
    const warnings: string[] = [];
    const supplies = suppliers.map((supplier) => supplier(first, options, warnings));
    const whole = withBias(withSpread(assemble(supplies, first, last, warnings), options.spread), options.bias);
    return reduced(whole, options.members ?? Infinity);
  };
}
