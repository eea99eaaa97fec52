/** An ensemble of daily flows, and what can be done to one. */
import { range, sum } from '../../base/arrays.ts';
import type { Day } from '../../base/time.ts';
import { listInWords, plural, type Quantity } from '../../base/units.ts';
import { valueAtRank } from '../../numerics/statistics.ts';
import type { Caveat } from '../catchments/caveats.ts';
import { SOURCES, type SourceKind } from './options.ts';

/** Where a forecast, or a stretch of one, comes from. */
export interface PartOrigin {
  readonly source: SourceKind;
  /** Of an imported or a learned forecast: its name and, where it says, when it was issued. */
  readonly forecast?: string;
  readonly issued?: string;
  readonly ageInDays?: number;
  readonly synthetic?: { readonly skill: number; readonly seed: number };
  /** What is added on the first day, for the forecast's error of the day before. */
  readonly correction?: number;
  readonly widenedBy?: 'its past errors' | 'an assumed error';
}

export interface ForecastOrigin extends PartOrigin {
  readonly series: string;
  readonly quantity: Quantity;
  /** The sources that take over, each from a date. */
  readonly continued?: readonly (PartOrigin & { readonly from: string })[];
}

export function describePart(origin: PartOrigin): string {
  const { source, forecast, issued, ageInDays = 0, synthetic, correction, widenedBy } = origin;
  if (synthetic) return `${SOURCES[source].words} (skill ${synthetic.skill}, seed ${synthetic.seed})`;
  if (forecast === undefined) return SOURCES[source].words;
  const age = issued === undefined ? 'with no date of issue' : `issued on ${issued}, ${plural(ageInDays, 'day')} old`;
  const changes = [correction ? 'corrected for yesterday’s error' : '', widenedBy ? `widened by ${widenedBy}` : ''];
  return `the ${source} forecast “${forecast}” (${[age, ...changes.filter(Boolean)].join('; ')})`;
}

function describeOrigin({ continued = [], ...origin }: ForecastOrigin): string {
  return [describePart(origin), ...continued.map((part) => `then from ${part.from} ${describePart(part)}`)].join(', ');
}

export function describeOrigins(origins: readonly ForecastOrigin[]): string {
  return listInWords([...new Set(origins.map(describeOrigin))]);
}

interface FlowForecast extends ForecastOrigin {
  readonly members: readonly Float64Array[];
}

/** A schedule is certain, and the zero of a level or a temperature is arbitrary, so no factor applies to them. */
export function isScalable({ quantity, source }: { quantity: Quantity; source?: SourceKind }): boolean {
  return source !== 'schedule' && quantity !== 'level' && quantity !== 'temperature';
}

export interface Ensemble {
  readonly first: Day;
  readonly last: Day;
  readonly names: readonly string[];
  /** They add up to 1. */
  readonly weights: readonly number[];
  readonly flows: readonly FlowForecast[];
  readonly caveats: readonly Caveat[];
}

export function weightedMean(members: readonly Float64Array[], weights: readonly number[]): Float64Array {
  // Summing differences from the first member keeps the mean of identical ones exact.
  const result = members[0].slice();
  members.forEach((member, index) => {
    for (let at = 0; at < result.length; at++) result[at] += weights[index] * (member[at] - members[0][at]);
  });
  return result;
}

/** The member at which the weights, in rising order of value, reach a share. Always one of the members. */
export function memberAtShare(values: ArrayLike<number>, weights: readonly number[], share: number): number {
  const order = range(values.length).sort((a, b) => values[a] - values[b]);
  let reached = 0;
  return order.find((member) => (reached += weights[member]) >= share - 1e-9) ?? order[order.length - 1];
}

/** Each member stands at the middle of its weight, the least at 0 and the greatest at 1. With equal weights, `quantile`. */
export function weightedQuantile(values: readonly number[], weights: readonly number[], fraction: number): number {
  const order = range(values.length).sort((a, b) => values[a] - values[b]);
  const gaps = order.slice(1).map((member, rank) => (weights[order[rank]] + weights[member]) / 2);
  let [rank, left] = [1, fraction * sum(gaps)];
  for (const gap of gaps) {
    rank += Math.min(1, Math.max(0, left / gap));
    left -= gap;
  }
  return valueAtRank(
    order.map((member) => values[member]),
    rank,
  );
}

function mapFlows(
  ensemble: Ensemble,
  change: (members: readonly Float64Array[]) => readonly Float64Array[],
  applies: (flow: FlowForecast) => boolean = () => true,
): Ensemble {
  return {
    ...ensemble,
    flows: ensemble.flows.map((flow) => (applies(flow) ? { ...flow, members: change(flow.members) } : flow)),
  };
}

/** Scales each member's distance from the mean. No flow turns negative by it, and each day's mean stays. */
export function withSpread(ensemble: Ensemble, factor: number): Ensemble {
  if (factor === 1) return ensemble;
  const { weights } = ensemble;
  return mapFlows(
    ensemble,
    (members) => {
      const centre = weightedMean(members, weights);
      const floors = centre.map((_, day) => (members.some((member) => member[day] < 0) ? -Infinity : 0));
      const moved = members.map((member) =>
        member.map((flow, day) => Math.max(floors[day], centre[day] + factor * (flow - centre[day]))),
      );
      const raised = weightedMean(moved, weights);
      return moved.map((member) =>
        member.map((flow, day) => (floors[day] === 0 && raised[day] > 0 ? (flow * centre[day]) / raised[day] : flow)),
      );
    },
    isScalable,
  );
}

/** Every member takes the mean flow for the first days. */
export function withSharedStart(ensemble: Ensemble, days: number): Ensemble {
  return mapFlows(ensemble, (members) => {
    const centre = weightedMean(members, ensemble.weights);
    return members.map((member) => member.map((flow, day) => (day < days ? centre[day] : flow)));
  });
}

/** Between the members' cumulative volumes, since those are what fills a reservoir. */
function distanceMatrix({ flows, weights }: Ensemble): Float64Array[] {
  const distances = weights.map(() => new Float64Array(weights.length));
  for (let a = 0; a < weights.length; a++) {
    for (let b = 0; b < a; b++) {
      let squares = 0;
      for (const { members } of flows) {
        const [one, other] = [members[a], members[b]];
        for (let day = 0, apart = 0; day < one.length; day++) squares += (apart += one[day] - other[day]) ** 2;
      }
      distances[a][b] = distances[b][a] = Math.sqrt(squares);
    }
  }
  return distances;
}

/** Forward selection (Heitsch and Römisch 2003). Each member left out gives its weight to the nearest one kept. */
export function reduceMembers(ensemble: Ensemble, count: number): Ensemble {
  const { weights } = ensemble;
  if (count >= weights.length) return ensemble;
  const distances = distanceMatrix(ensemble);
  const kept: number[] = [];
  let nearest = weights.map(() => Infinity);
  while (kept.length < count && nearest.some((distance) => distance > 0)) {
    const losses = distances.map((row) =>
      sum(weights.map((weight, other) => weight * Math.min(nearest[other], row[other]))),
    );
    const best = losses.indexOf(Math.min(...losses));
    kept.push(best);
    nearest = nearest.map((distance, other) => Math.min(distance, distances[best][other]));
  }
  kept.sort((a, b) => a - b);
  const nearestKept = nearest.map((distance, member) => kept.find((each) => distances[each][member] === distance));
  return {
    ...mapFlows(ensemble, (members) => kept.map((member) => members[member])),
    names: kept.map((member) => ensemble.names[member]),
    weights: kept.map((member) => sum(weights.filter((_, other) => nearestKept[other] === member))),
  };
}
