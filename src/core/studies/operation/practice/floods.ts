/** The flood of an exercise, in a copy of the project whose record holds it. */
import { InputError } from '../../../base/errors.ts';
import { findByName, lastDay, tickAt, tickIndex, type AnySeries } from '../../../base/series.ts';
import {
  calendarIn,
  DAILY,
  isoDate,
  isUnderADay,
  lastDayOfStep,
  MILLISECONDS_PER_HOUR,
  toDay,
  type Day,
  type Instant,
} from '../../../base/time.ts';
import { formatNumber, quoted } from '../../../base/units.ts';
import { findFloods, floodStart, recordedInflow, setUpFlood } from '../../../engine/floods.ts';
import { choose, dailySeries, seriesToForecast, type Contents } from '../../../engine/model.ts';
import { fitGenerator, generateSeries } from '../../../inflows/synthetic.ts';
import { forecastDays, withMadeForecasts, type Described } from './made-forecasts.ts';
import type { Exercise } from './session.ts';

export interface PastFlood {
  readonly from: string;
  readonly to: string;
}

export interface StagedFlood extends Described {
  readonly title: string;
  readonly start: Instant;
  readonly end: Instant;
}

/** The greatest first. Their peaks are not given, since that would spoil the practice. */
export function pastFloods(contents: Contents, count = 8): { floods: PastFlood[]; lack?: string } {
  const record = recordedInflow(contents);
  if ('lack' in record) return { floods: [], lack: record.lack };
  const { timeline } = record;
  const floods = findFloods(record, count).map(({ from, to }) => ({
    from: isoDate(timeline.edges[from]),
    to: isoDate(lastDayOfStep(timeline, to - 1)),
  }));
  return floods.length > 0 ? { floods } : { floods, lack: 'The inflow never rises above its usual flow.' };
}

function mapFlows({ model, series }: Contents, change: (flow: AnySeries) => AnySeries): Contents {
  const flows = seriesToForecast(model, series);
  return { model, series: series.map((each) => (flows.includes(each) ? change(each) : each)) };
}

function scaledFrom(contents: Contents, start: Instant, scale: number): Contents {
  return mapFlows(contents, (flow) => {
    if (flow.quantity !== 'flow' && flow.quantity !== 'depthRate') return flow;
    const first = tickIndex(flow, tickAt(flow, start, contents.model.timeZone));
    return { ...flow, members: [flow.members[0].map((value, index) => (index < first ? value : scale * value))] };
  });
}

const times = (scale: number): string => (scale === 1 ? '' : `, times ${formatNumber(scale)}`);

function spanOf({ model }: Contents, first: Day, last: Day): Pick<StagedFlood, 'start' | 'end'> {
  const { startOfDay } = calendarIn(model.timeZone);
  return { start: startOfDay(first), end: startOfDay(last + 1) };
}

function pastFlood(contents: Contents, { from, to }: PastFlood, { scale, seed }: Exercise): StagedFlood {
  const [first, last] = [toDay(from), toDay(to)];
  if (last < first) throw new InputError(`The flood cannot end on ${to}, before it begins on ${from}.`);
  const flows = seriesToForecast(contents.model, dailySeries(contents));
  const short = flows.find((flow) => first < flow.start || last > lastDay(flow));
  if (short)
    throw new InputError(
      `The record of “${short.name}” runs from ${isoDate(short.start)} to ${isoDate(lastDay(short))}, and does not hold ${from} to ${to}.`,
    );
  const ensembles = flows.filter(({ members, forecasts }) => members.length > 1 || forecasts);
  const single = mapFlows(contents, (flow) => ({ ...flow, members: [flow.members[0]], forecasts: undefined }));
  const warnings = ensembles.length > 0 ? [`The flood is that of the first member of ${quoted(ensembles)}.`] : [];
  const kind = flows.some(({ synthetic }) => synthetic) ? 'synthetic record' : 'record';
  const span = { ...spanOf(contents, first, last), title: `The ${kind} from ${from}${times(scale)}` };
  const asIssued = 'Each outlook is the one that would have been issued on its day, from what was known then.';
  if (scale === 1) return { ...span, contents: single, notes: [asIssued], warnings };
  const made = withMadeForecasts(scaledFrom(single, span.start, scale), first, last, seed);
  const scaled = `The recorded inflows are multiplied by ${formatNumber(scale)} from ${from} on. All other series stay as recorded.`;
  return { ...span, ...made, notes: [scaled, ...made.notes], warnings: [...warnings, ...made.warnings] };
}

function syntheticFlood(contents: Contents, { scale, seed }: Exercise): StagedFlood {
  const flows = seriesToForecast(contents.model, dailySeries(contents));
  const statistics = fitGenerator(flows);
  const dates = { first: Math.max(...flows.map(({ start }) => start)), last: Math.min(...flows.map(lastDay)) };
  const drawn = generateSeries(statistics, { ...dates, seed });
  // The recorded levels belong to other flows.
  const years = mapFlows(
    { ...contents, model: { ...contents.model, observations: [] } },
    (flow) => findByName(drawn, flow.name) ?? flow,
  );
  const { floods, lack } = pastFloods(years, 1);
  if (lack) throw new InputError(`The synthetic years have no flood. ${lack}`);
  const [first, last] = [toDay(floods[0].from), toDay(floods[0].to)];
  const span = spanOf(contents, first, last);
  const made = withMadeForecasts(scaledFrom(years, span.start, scale), first, last, seed);
  const drawing = `The flood is the greatest in as many synthetic years as the record has, drawn from the statistics of ${quoted(flows)} with seed ${seed}. Series other than inflows stay as recorded on its dates.`;
  return { ...span, ...made, title: `Synthetic flood ${seed}${times(scale)}`, notes: [drawing, ...made.notes] };
}

function savedFlood({ model, series }: Contents, name: string, { scale, seed }: Exercise): StagedFlood {
  const flood = choose(model.floods ?? [], name, 'flood');
  const { dayAt, startOfDay } = calendarIn(model.timeZone);
  const begins = floodStart(flood, model);
  const first = dayAt(begins);
  const lastHour = Math.max(...flood.hydrographs.map(({ hours }) => hours[hours.length - 1]));
  const ends = begins + Math.round((lastHour + 24 * flood.runOn) * 60) * (MILLISECONDS_PER_HOUR / 60);
  const last = dayAt(ends - 1);
  // Forecasts are of whole days, and reach past the flood's end. So its first and last flows hold for longer.
  const earlier = (begins - startOfDay(first)) / MILLISECONDS_PER_HOUR;
  const padded = {
    ...flood,
    startTime: undefined,
    scale: flood.scale * scale,
    runOn: flood.runOn + forecastDays(model) + 2,
    hydrographs: flood.hydrographs.map((each) => ({ ...each, hours: each.hours.map((hour) => hour + earlier) })),
  };
  const setup = setUpFlood(model, series, padded, isUnderADay(model.step) ? model.step : DAILY);
  const { step, objectives, dispatch } = model;
  const staged = { model: { ...setup.model, step, objectives, dispatch }, series: setup.series };
  const made = withMadeForecasts(staged, first, last, seed);
  const isDaily = !isUnderADay(step);
  const asMeans =
    'The flood is taken as its mean over each of the project’s steps, so its peaks are lower than on the Floods screen.';
  return {
    ...(isDaily ? spanOf(staged, first, last) : { start: begins, end: ends }),
    contents: made.contents,
    title: `${flood.name}${times(scale)}`,
    notes: [...setup.assumptions, ...(isDaily ? [asMeans] : []), ...made.notes],
    warnings: [...setup.warnings.map(({ message }) => message), ...made.warnings],
  };
}

export function stageFlood(contents: Contents, exercise: Exercise): StagedFlood {
  const { flood } = exercise;
  if (flood.kind === 'record') return pastFlood(contents, flood, exercise);
  return flood.kind === 'saved' ? savedFlood(contents, flood.flood, exercise) : syntheticFlood(contents, exercise);
}
