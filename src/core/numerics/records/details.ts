import {
  countProvenance,
  describeShares,
  findGaps,
  isTimed,
  lastTick,
  writeBounds,
  memberName,
  provenanceByStep,
  type Correction,
  type Filled,
  type Gap,
  type ProvenanceCounts,
  type AnySeries,
  type Grid,
  type Sampling,
} from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { toShown, unitOf, type Quantity } from '../../base/units.ts';
import { present, seriesStatistics, wholeMembers, type SeriesStatistics } from '../statistics/series.ts';
import { quantileOfSorted } from '../statistics/summary.ts';
import { findSuspects, type Suspect } from './suspects.ts';

/** A line in a list of series. `mean` is in `unit`, which is SI. */
export interface SeriesSummary {
  readonly name: string;
  readonly quantity: Quantity;
  readonly unit: string | null;
  readonly step: AnySeries['step'];
  /** Of a timed series, whose `start` and `end` are the times of its first and its last value. */
  readonly sampling?: Sampling;
  readonly start: string;
  readonly end: string;
  readonly count: number;
  readonly missing: number;
  readonly filled: number;
  readonly mean: number;
  readonly members: number;
  /** How many of them the mean rests on. */
  readonly membersUsed: number;
  readonly forecasts: number;
  readonly source: string;
  readonly synthetic: boolean;
  readonly provenance: ProvenanceCounts;
  /** How much is filled, corrected or synthetic, in words. Empty if none is. */
  readonly shares: string;
}

type Named<Item> = Item & { readonly memberName?: string };

export interface SeriesDetails extends Grid, Pick<AnySeries, 'name' | 'quantity'> {
  readonly sampling?: Sampling;
  /** On whose clocks its times are shown. */
  readonly timeZone?: TimeZone;
  readonly statistics: SeriesStatistics;
  /** The values, or for an ensemble their median. */
  readonly values: Float64Array;
  /** A code of `PROVENANCE` for each step: for an ensemble, the highest of its members'. */
  readonly provenance: Uint8Array;
  readonly memberNames: readonly string[];
  /** For an ensemble: its lowest and highest member at each step. */
  readonly range?: readonly [Float64Array, Float64Array];
  /** The first of them, where there are very many. */
  readonly gaps: readonly Named<Gap>[];
  readonly gapCount: number;
  readonly filled: readonly Named<Filled>[];
  readonly fillCount: number;
  readonly corrected: readonly Named<Correction>[];
  readonly correctionCount: number;
  readonly suspects: readonly Named<Suspect>[];
  readonly issues?: { readonly first: number; readonly last: number; readonly longestLead: number };
}

const LISTED = 500;
const known = new WeakMap<AnySeries, { timeZone: TimeZone; statistics: SeriesStatistics }>();

function cachedStatistics(series: AnySeries, timeZone?: TimeZone): SeriesStatistics {
  const found = known.get(series);
  const statistics = found && found.timeZone === timeZone ? found.statistics : seriesStatistics(series, timeZone);
  known.set(series, { timeZone, statistics });
  return statistics;
}

export function summariseSeries(series: AnySeries, timeZone?: TimeZone): SeriesSummary {
  const { name, quantity, step, source, synthetic } = series;
  const { count, missing, filled, mean, membersUsed } = cachedStatistics(series, timeZone);
  const unit = unitOf(quantity, 'si');
  const span = { ...(isTimed(series) && { sampling: series.sampling }), ...writeBounds(series, timeZone) };
  const sizes = { members: series.members.length, membersUsed, forecasts: series.forecasts?.length ?? 0 };
  return {
    name,
    quantity,
    unit: unit.symbol || null,
    step,
    ...span,
    count,
    missing,
    filled,
    mean: toShown(mean, unit),
    ...sizes,
    source,
    synthetic,
    provenance: countProvenance(series),
    shares: describeShares(series),
  };
}

function summariseMembers(series: AnySeries): Pick<SeriesDetails, 'values' | 'range'> {
  const members = wholeMembers(series).map((member) => series.members[member]);
  const [lowest, median, highest] = [0, 1, 2].map(() => members[0].map(() => NaN));
  members[0].forEach((_, index) => {
    const values = present(Float64Array.from(members, (member) => member[index])).sort();
    if (values.length > 0)
      [lowest[index], median[index], highest[index]] = [0, 0.5, 1].map((fraction) =>
        quantileOfSorted(values, fraction),
      );
  });
  return { values: median, range: [lowest, highest] };
}

export function detailSeries(series: AnySeries, timeZone?: TimeZone): SeriesDetails {
  const { name, quantity, step, start, members, filled = [], corrected = [], forecasts = [] } = series;
  const named = <Item extends { readonly member?: number }>(item: Item): Named<Item> =>
    members.length > 1 && item.member !== undefined ? { ...item, memberName: memberName(series, item.member) } : item;
  const gaps = findGaps(series);
  const longestLead = forecasts.reduce(
    (longest, each) => Math.max(longest, lastTick({ ...each, step }) - each.issued),
    0,
  );
  return {
    name,
    quantity,
    step,
    start,
    ...(isTimed(series) && { sampling: series.sampling, times: series.times, timeZone }),
    statistics: cachedStatistics(series, timeZone),
    ...(members.length > 1 ? summariseMembers(series) : { values: members[0] }),
    provenance: members
      .map((_, member) => provenanceByStep(series, member))
      .reduce((highest, codes) => highest.map((code, index) => Math.max(code, codes[index]))),
    memberNames: members.map((_, member) => memberName(series, member)),
    gaps: gaps.slice(0, LISTED).map(named),
    gapCount: gaps.length,
    filled: filled.slice(0, LISTED).map(named),
    fillCount: filled.length,
    corrected: corrected.slice(0, LISTED).map(named),
    correctionCount: corrected.length,
    suspects: findSuspects(series).map(named),
    issues:
      forecasts.length > 0
        ? { first: forecasts[0].issued, last: forecasts[forecasts.length - 1].issued, longestLead }
        : undefined,
  };
}
