/** Ensemble streamflow prediction (Day 1985). Nothing measured on or after the day of a forecast goes into it. */
import { z } from 'zod';
import { mean } from '../../base/arrays.ts';
import { findByName, isMorningForecast, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { formatNumber, listInWords, plural, type UnitSystem } from '../../base/units.ts';
import type { Catchment, ForecastSettings } from '../../engine/model.ts';
import type { Caveat } from '../catchments/caveats.ts';
import { followCatchment, type Follower } from '../catchments/follower.ts';
import { fromLatestFlow, isWhole } from '../catchments/history.ts';
import { dailyBetween, storedSeries, weatherSeries } from '../catchments/weather.ts';
import { assemble, type Supply } from './assembly.ts';
import { isScalable, reduced, withBias, withSpread, type Ensemble } from './ensemble.ts';
import { recordOnMorning, type Issue, type MorningRecord } from './known.ts';

export const predictionOptionsSchema = z.object({
  /** `best` is an imported forecast, or else the catchment model, or else earlier years' flows. */
  source: z.enum(['best', 'history', 'record']).default('best'),
  nudge: z.boolean().default(true),
  bias: z.number().gt(0, 'The bias is a factor above 0, such as 1.05').max(10).default(1),
  spread: z.number().min(0).max(10).default(1),
  members: z.int().min(1).max(1000).optional(),
});
export type PredictionOptions = z.infer<typeof predictionOptionsSchema>;

/** The ensemble may end before `last`, where an imported forecast or the record does. */
export type Predictor = (first: Day, last: Day, options: PredictionOptions & Scrutiny) => Ensemble;

interface Scrutiny {
  /** A model that is being verified is used however badly it fits. */
  readonly keepsPoorModel?: boolean;
}

interface FlowSources {
  /** An ensemble or an archive that feeds an inflow is its own forecast. */
  readonly imported: readonly Series[];
  readonly catchment?: Catchment;
}

export function sourcesFor(settings: ForecastSettings, series: readonly Series[], flow: Series): FlowSources {
  const isFor = (item: { flow: string }): boolean => findByName(series, item.flow) === flow;
  const listed = settings.forecasts.filter(isFor).map(({ forecast }) => storedSeries(series, forecast));
  const isForecast = flow.members.length > 1 || flow.forecasts !== undefined;
  return {
    imported: listed.length === 0 && isForecast ? [flow] : listed,
    catchment: settings.catchments.find(isFor),
  };
}

/** One morning's question. All that it reads of the series comes through its `record`. */
interface Question extends PredictionOptions, Scrutiny {
  readonly first: Day;
  readonly record: MorningRecord;
  readonly caveats: Caveat[];
}

function fromEarlierYears(flow: Series, { first, nudge, caveats }: Question): Supply {
  const { name, quantity } = flow;
  let carry: ReturnType<typeof fromLatestFlow> | undefined;
  function memberFrom(start: Day, days: number): Float64Array | undefined {
    const values = dailyBetween(flow, start, start + days - 1);
    if (!isWhole(values)) return undefined;
    return nudge && isScalable({ quantity })
      ? (carry ??= fromLatestFlow(flow, first, days, caveats))(start, values)
      : values;
  }
  return { series: name, quantity, source: 'history', since: flow.start, memberFrom };
}

export function describeLack(forecasts: readonly Series[], day: Day): string {
  const names = listInWords(forecasts.map(({ name }) => `“${name}”`));
  return `${names} ${forecasts.length > 1 ? 'have' : 'has'} no forecast for ${isoDate(day)}`;
}

/** An undated forecast that has covered more days than these may well be a record. */
const RECENT_DAYS = 31;
const [FEWEST_ISSUES, MOST_ISSUES] = [5, 30];
/** The usual wrong units are out by 11.6 (hm³ a day) or 35.3 (cfs). Real first days stay within a factor of 3. */
const SUSPECT_FACTOR = 6;

/** Holds the first days of an archive's latest issues against the flows that were then measured. */
function doubtOfUnit({ name, forecasts = [] }: Series, flow: Series, { first, record }: Question): Caveat[] {
  const pairs = forecasts
    .filter(({ issued, start }) => issued <= first && start < first)
    .slice(-MOST_ISSUES)
    .map(({ start, members }) => [
      mean(members.map(([value]) => value)),
      dailyBetween(record.known(flow), start, start)[0],
    ])
    .filter((pair) => pair.every(Number.isFinite));
  const [expected, measured] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const [least, most] = [Math.min(expected, measured), Math.max(expected, measured)];
  if (pairs.length < FEWEST_ISSUES || least <= 0 || most < SUSPECT_FACTOR * least) return [];
  const text = `The last ${pairs.length} forecasts in “${name}” began ${formatNumber(most / least, 2)} times too ${expected < measured ? 'low' : 'high'} for “${flow.name}”. Check the unit of each.`;
  return [{ topic: `unit ${name}`, text }];
}

function fromIssue(flow: Series, { forecast, issued, series }: Issue, question: Question): Supply {
  const { first, caveats } = question;
  const { name } = series;
  caveats.push(...doubtOfUnit(forecast, flow, question));
  const supply = {
    series: flow.name,
    quantity: flow.quantity,
    source: 'imported',
    forecast: name,
    given: series,
  } as const;
  if (issued === undefined) {
    const text = `“${name}” has no date of issue. It is taken as known on ${isoDate(first)}, and its age cannot be told.`;
    caveats.push({ topic: `undated ${name}`, text });
    if (first - series.start > RECENT_DAYS) {
      const doubt = `“${name}” begins on ${isoDate(series.start)}, as a record would. If it was measured, this answer knows the flows that came.`;
      caveats.push({ topic: `measured ${name}`, text: doubt });
    }
    return supply;
  }
  const ageInDays = first - issued;
  if (ageInDays > 0) {
    const text = `The newest forecast in “${name}” that covers ${isoDate(first)} was issued on ${isoDate(issued)}, and is ${plural(ageInDays, 'day')} old.`;
    caveats.push({ topic: `${ageInDays > 1 ? 'stale' : 'day-old'} ${name}`, text, size: ageInDays });
  }
  if (isMorningForecast(series)) {
    const text = `“${name}” comes from a model that was trained on other years, later ones among them.`;
    caveats.push({ topic: `trained ${name}`, text });
  }
  return { ...supply, issued: isoDate(issued), ageInDays };
}

function fromModel(flow: Series, weather: readonly Series[], follow: Follower, question: Question): Supply | undefined {
  const { first, nudge, caveats, keepsPoorModel } = question;
  const { name, quantity } = flow;
  const modelled = follow(first, weather, flow, nudge);
  const instead = `“${name}” is forecast by its earlier years`;
  if (typeof modelled === 'string') {
    caveats.push({ topic: `no model ${name} ${modelled.replace(/[\d-]/g, '')}`, text: `${instead}: ${modelled}.` });
    return undefined;
  }
  const { isTrusted, doubt, notNudged, since } = modelled;
  const isUsed = isTrusted || keepsPoorModel;
  if (doubt !== undefined) {
    const text = isUsed
      ? `The catchment model of “${name}” ${doubt}.${isTrusted ? '' : ' Today would use earlier years’ flows in its place.'}`
      : `${instead}: its catchment model ${doubt}.`;
    caveats.push({ topic: `model ${name} ${isTrusted}`, text });
  }
  caveats.push(...modelled.caveats);
  if (!isUsed) return undefined;
  if (notNudged) caveats.push(notNudged);
  return { series: name, quantity, source: 'catchment', since, memberFrom: modelled.memberFrom };
}

export function createPredictor(
  settings: ForecastSettings,
  series: readonly Series[],
  flows: readonly Series[],
  units: UnitSystem = 'si',
): Predictor {
  const suppliers = flows.map((flow) => {
    const { name, quantity } = flow;
    const { imported, catchment } = sourcesFor(settings, series, flow);
    const model = catchment && { weather: weatherSeries(catchment, series), follow: followCatchment(catchment, units) };

    return (question: Question): Supply => {
      const { first, source, record, caveats } = question;
      if (source === 'record') return { series: name, quantity, source, given: flow };
      if (record.isSchedule(flow) && record.newestIssue([flow]))
        return { series: name, quantity, source: 'schedule', given: record.known(flow) };
      if (source === 'history') return fromEarlierYears(record.known(flow), question);
      const issue = record.newestIssue(imported);
      if (issue) return fromIssue(flow, issue, question);
      const known = record.known(flow);
      const modelled = model && fromModel(known, model.weather.map(record.known), model.follow, question);
      if (imported.length > 0) {
        const standIn = modelled ? 'its catchment model' : 'its earlier years';
        const text = `${describeLack(imported, first)}, so “${name}” is forecast by ${standIn}.`;
        caveats.push({ topic: `no forecast ${name} ${standIn}`, text });
      }
      return modelled ?? fromEarlierYears(known, question);
    };
  });
  return (first, last, options) => {
    const question: Question = { ...options, first, record: recordOnMorning(series, first, settings), caveats: [] };
    const supplies = suppliers.map((supplier) => supplier(question));
    const whole = assemble(supplies, first, last, question.caveats);
    const { spread, bias, members = Infinity } = options;
    const unscaled = whole.flows.filter((flow) => !isScalable(flow) && (bias !== 1 || spread !== 1));
    const caveats = [
      ...whole.caveats,
      ...question.record.caveats,
      ...unscaled.map(({ series: name }) => ({
        topic: `unscaled ${name}`,
        text: `The bias and the spread are not applied to “${name}”.`,
      })),
    ];
    return reduced(withBias(withSpread({ ...whole, caveats }, spread), bias), members);
  };
}
