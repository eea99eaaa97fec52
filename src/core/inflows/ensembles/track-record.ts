/** How the forecasts of the last mornings did. Each is made again from what was known then, with no adjustment. */
import { range, sum } from '../../base/arrays.ts';
import { attempt } from '../../base/errors.ts';
import type { Day } from '../../base/time.ts';
import { formatNumber, plural } from '../../base/units.ts';
import { weightedQuantile, type Ensemble } from './ensemble.ts';
import type { PredictionOptions } from './options.ts';
import type { Predictor } from './prediction.ts';

export const RECENT_DAYS = 14;
const LEADS = [1, 3];
const FEWEST_JUDGED = 5;
/** A bias below the first is not worth telling. A 90 % band that held less than the second was too narrow. */
const [SMALL_BIAS, LOW_COVERAGE] = [0.05, 0.7];

/** What was forecast at one lead for each of the recent days. NaN where there was no forecast. */
export interface LeadRecord extends Readonly<Record<'mean' | 'p5' | 'p50' | 'p95', readonly number[]>> {
  readonly lead: number;
}

/** For each of the predictor's flows. */
export function recentForecasts(
  predict: Predictor,
  first: Day,
  options: PredictionOptions,
): (flow: number) => LeadRecord[] {
  const unadjusted = { ...options, bias: 1, spread: 1, members: undefined, adjustments: [] };
  const longest = Math.max(...LEADS);
  const mornings = range(RECENT_DAYS + longest - 1).map((index) => first - RECENT_DAYS - longest + 1 + index);
  const issued = new Map<Day, Ensemble | undefined>(
    mornings.map((day) => [day, attempt(() => predict(day, day + longest - 1, unadjusted)).value]),
  );
  return (flow) =>
    LEADS.map((lead) => {
      const read = (statistic: (values: number[], weights: readonly number[]) => number): number[] =>
        range(RECENT_DAYS).map((index) => {
          const day = first - RECENT_DAYS + index;
          const ensemble = issued.get(day - lead + 1);
          if (!ensemble || ensemble.last < day) return NaN;
          return statistic(
            ensemble.flows[flow].members.map((member) => member[lead - 1]),
            ensemble.weights,
          );
        });
      const [p5, p50, p95] = [0.05, 0.5, 0.95].map((share) =>
        read((values, weights) => weightedQuantile(values, weights, share)),
      );
      const mean = read((values, weights) => sum(values.map((value, member) => value * weights[member])));
      return { lead, mean, p5, p50, p95 };
    });
}

export const describeLead = (lead: number): string =>
  lead === 1 ? 'the same morning' : `${plural(lead - 1, 'day')} before`;

function describeBias(forecast: number, came: number): string {
  if (!(came > 0)) return 'cannot be given a bias, since no water came';
  const bias = forecast / came - 1;
  if (Math.abs(bias) < SMALL_BIAS) return `were within ${100 * SMALL_BIAS} % of the water that came`;
  return `were ${formatNumber(Math.round(100 * Math.abs(bias)))} % too ${bias > 0 ? 'high' : 'low'}`;
}

/** `measured` is the flow of the same days. */
export function judgeRecent(leads: readonly LeadRecord[], measured: Float64Array): string {
  const judged = leads
    .map((record) => ({
      ...record,
      days: range(RECENT_DAYS).filter((day) => Number.isFinite(record.mean[day] - measured[day])),
    }))
    .filter(({ days }) => days.length >= FEWEST_JUDGED)
    .map(({ lead, mean, p5, p95, days }) => {
      const held = days.filter((day) => p5[day] <= measured[day] && measured[day] <= p95[day]).length;
      const bias = describeBias(sum(days.map((day) => mean[day])), sum(days.map((day) => measured[day])));
      const text = `Forecasts made ${describeLead(lead)} ${bias}, and their band held the flow on ${held} of ${plural(days.length, 'day')}.`;
      return { text, isNarrow: held < LOW_COVERAGE * days.length };
    });
  if (judged.length === 0)
    return `Fewer than ${FEWEST_JUDGED} of the last ${RECENT_DAYS} days have both a forecast and a measured flow, so the forecasts cannot be judged.`;
  const doubt = judged.some(({ isNarrow }) => isNarrow)
    ? ['It should hold 9 days in 10, so allow for more than it shows.']
    : [];
  return [...judged.map(({ text }) => text), ...doubt].join(' ');
}
