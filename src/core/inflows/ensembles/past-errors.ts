/** What the earlier issues of an imported forecast say of today's: how its last error lasts, and how wide it should be. */
import { clamp, mean, range, sum } from '../../base/arrays.ts';
import type { Forecast, Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { present, quantile, quantileOfSorted, sorted } from '../../numerics/statistics.ts';
import { dailyBetween } from '../catchments/weather.ts';
import type { Issue } from './known.ts';
import { NORMAL_95, type Errors } from './widening.ts';

export const FEWEST_ISSUES = 20;
const MOST_ISSUES = 120;
const COVERAGE = 0.9;
/** Below this share of the mean flow, errors count as differences and not as ratios. */
const LOW_FLOW = 0.1;
/** Until past issues say otherwise, an error halves each day. That belief weighs as much as one error of 50 %. */
const [USUAL_CARRY_OVER, WEIGHT_OF_USUAL] = [0.5, 0.25];

/** By day from `start`, the 5th, 50th and 95th percentiles of an issue. */
interface Band {
  readonly start: Day;
  readonly low: readonly number[];
  readonly median: readonly number[];
  readonly high: readonly number[];
}

function bandOfSeries(series: Series, last: Day): Band {
  const members = series.members.map((_, member) => dailyBetween(series, series.start, last, member));
  const days = range(members[0].length).map((day) => sorted(present(Float64Array.from(members, (each) => each[day]))));
  const at = (share: number): number[] =>
    days.map((flows) => (flows.length > 0 ? quantileOfSorted(flows, share) : NaN));
  return { start: series.start, low: at(0.05), median: at(0.5), high: at(0.95) };
}

const bands = new WeakMap<Forecast, Band>();

function bandOfIssue(archive: Series, issue: Forecast): Band {
  const { start, members } = issue;
  const band = bands.get(issue) ?? bandOfSeries({ ...archive, start, members }, start + members[0].length - 1);
  bands.set(issue, band);
  return band;
}

/** What was forecast for a day, and what was then measured. */
interface Miss {
  readonly expected: number;
  readonly measured: number;
}

/** The whole error on a rising river, and the same share of the flow on a falling one. */
function carriedError({ expected, measured }: Miss, flow: number): number {
  return (measured - expected) * (expected > 0 ? clamp(flow / expected, 0, 1) : 1);
}

export interface Calibration {
  /** To add to every member, by day from the morning. Absent where yesterday had no forecast or no measurement. */
  readonly shifts?: readonly number[];
  /** Absent with too few earlier issues. */
  readonly errors?: Errors;
}

/** `known` is the flow as it was measured before `first`. */
export function calibrateIssue(issue: Issue, known: Series, first: Day, days: number, nudge: boolean): Calibration {
  const { forecast: archive, issued = first, series } = issue;
  if (archive.step !== 'day' || known.step !== 'day') return {};
  const scale = LOW_FLOW * mean(present(known.members[0]).map(Math.abs));
  if (!(scale > 0)) return {};
  const logSize = (flow: number): number => Math.asinh(flow / scale);
  const measuredOn = (day: Day): number => known.members[0][day - known.start] ?? NaN;
  const earlier = (archive.forecasts ?? [])
    .filter((each) => each.issued <= issued && each.start < series.start)
    .slice(-MOST_ISSUES)
    .map((each) => bandOfIssue(archive, each));
  const today = bandOfSeries(series, first + days - 1);

  function missOn(day: Day, issues: readonly Band[]): Miss | undefined {
    const band = issues.findLast(({ start, median }) => Number.isFinite(median[day - start]));
    if (!nudge || !band || Number.isNaN(measuredOn(day))) return undefined;
    return { expected: band.median[day - band.start], measured: measuredOn(day) };
  }
  const past = earlier.map((band) => ({ ...band, miss: missOn(band.start - 1, earlier) }));

  // Least squares through the origin, of each lead's error on that of the day before the issue began.
  let least = 1;
  const carryOver = range(Math.max(days, ...past.map(({ median }) => median.length))).map((lead) => {
    const pairs = past.flatMap(({ start, median: { [lead]: flow }, miss }) => {
      const error = logSize(measuredOn(start + lead)) - logSize(flow);
      return miss && Number.isFinite(error)
        ? { error, carried: logSize(flow + carriedError(miss, flow)) - logSize(flow) }
        : [];
    });
    const products = sum(pairs.map(({ error, carried }) => error * carried));
    const squares = sum(pairs.map(({ carried }) => carried ** 2));
    const slope = (products + WEIGHT_OF_USUAL * USUAL_CARRY_OVER ** (lead + 1)) / (squares + WEIGHT_OF_USUAL);
    return (least = clamp(slope, 0, least));
  });

  /** The deviation with which the 5 to 95 % band would have held 90 % of what came at a lead. */
  function deviationAt(lead: number): number | undefined {
    const needed = past.flatMap(({ start, low, median, high, miss }) => {
      const shift = miss ? carryOver[lead] * carriedError(miss, median[lead]) : 0;
      // No member is made negative, so no spread could reach a net inflow below zero.
      const came = logSize(Math.max(measuredOn(start + lead), Math.min(0, low[lead])));
      const beyond = Math.max(came - logSize(high[lead] + shift), logSize(low[lead] + shift) - came, 0);
      return Number.isFinite(beyond) ? beyond / NORMAL_95 : [];
    });
    return needed.length < FEWEST_ISSUES
      ? undefined
      : quantile(needed, Math.min(1, COVERAGE * (1 + 1 / needed.length)));
  }

  const age = first - series.start;
  // A lead with too few errors of its own takes those of the longest that has enough.
  let latest: number | undefined;
  const deviations = range(age + days).flatMap((lead) => (latest = deviationAt(lead) ?? latest) ?? []);
  const miss = missOn(first - 1, [...earlier, today]);
  return {
    shifts: miss && range(days).map((day) => carryOver[day] * carriedError(miss, today.median[age + day])),
    errors: deviations.length === age + days ? { deviations: deviations.slice(age), scale } : undefined,
  };
}
