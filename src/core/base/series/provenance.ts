/** Where each value of a series comes from. */
import { clamp } from '../arrays.ts';
import { listInWords } from '../units/format.ts';
import type { AnySeries, Mark, Tick } from './series.ts';
import { firstTick, lastTick, tickIndex } from './ticks.ts';

/** A value that was turned into a gap is `corrected` until it is filled. */
export const PROVENANCE = { missing: 0, real: 1, filled: 2, corrected: 3, synthetic: 4 } as const;
type Provenance = keyof typeof PROVENANCE;

/** The positions of a mark's steps, the second excluded, within the series. */
export function markedSteps(series: AnySeries, { first, last }: Mark): [from: number, to: number] {
  const within = (index: number): number => clamp(index, 0, series.members[0].length);
  return [within(tickIndex(series, first)), within(tickIndex(series, last) + 1)];
}

export function marksOfMember<Kind extends Mark>(marks: readonly Kind[] | undefined, member: number): Kind[] {
  return marks?.filter((mark) => (mark.member ?? member) === member) ?? [];
}

/** The days on which the source itself is synthetic, whatever was filled in or corrected since. */
export function syntheticMarks(series: AnySeries): readonly Mark[] {
  return series.synthetic ? (series.syntheticDays ?? [{ first: series.start, last: lastTick(series) }]) : [];
}

/** A code of `PROVENANCE` for each step. A fill lies over a correction, and both over the source. */
export function provenanceByStep(series: AnySeries, member = 0): Uint8Array {
  const values = series.members[member];
  const codes = new Uint8Array(values.length).fill(PROVENANCE.real);
  const paint = (mark: Mark, code: number): unknown => codes.fill(code, ...markedSteps(series, mark));
  for (const mark of marksOfMember(syntheticMarks(series), member)) paint(mark, PROVENANCE.synthetic);
  for (let index = 0; index < values.length; index++)
    if (Number.isNaN(values[index])) codes[index] = PROVENANCE.missing;
  for (const mark of marksOfMember(series.corrected, member)) paint(mark, PROVENANCE.corrected);
  for (const mark of marksOfMember(series.filled, member))
    paint(mark, mark.synthetic ? PROVENANCE.synthetic : PROVENANCE.filled);
  return codes;
}

/** Numbers of values, over all members. They add up to `total`. */
export type ProvenanceCounts = Record<Provenance | 'total', number>;

/** Of the steps that hold the days from `first` to `last`: by default, of all. */
export function countProvenance(
  series: AnySeries,
  first: Tick = series.start,
  last: Tick = lastTick(series),
): ProvenanceCounts {
  const counts = [0, 0, 0, 0, 0];
  const [from, to] = markedSteps(series, { first, last });
  series.members.forEach((_, member) => {
    for (const code of provenanceByStep(series, member).subarray(from, to)) counts[code]++;
  });
  const [missing, real, filled, corrected, synthetic] = counts;
  return { total: missing + real + filled + corrected + synthetic, missing, real, filled, corrected, synthetic };
}

/** Never rounded to none or to all. */
function percentage(part: number, whole: number): string {
  const share = (100 * part) / whole;
  if (share < 1) return 'under 1 %';
  return share > 99 && part < whole ? 'over 99 %' : `${Math.round(share)} %`;
}

/** "90 % filled and under 1 % corrected", or nothing for values that are all as they were measured. */
export function describeProvenance(counts: ProvenanceCounts): string {
  const kinds = (['filled', 'corrected', 'synthetic'] as const).filter((kind) => counts[kind] > 0);
  return listInWords(kinds.map((kind) => `${percentage(counts[kind], counts.total)} ${kind}`));
}

/** The same for a series. Of one that was merged in format 1, it is not known which days are synthetic. */
export function describeShares(series: AnySeries, first?: Tick, last?: Tick): string {
  const shares = describeProvenance(countProvenance(series, first, last));
  const isUncertain = series.synthetic && !series.syntheticDays && series.source.includes('; merged with ');
  return isUncertain ? shares.replace(/(under |over )?\d+ % synthetic/, 'synthetic in part or in whole') : shares;
}

export function withShares(source: string, shares = ''): string {
  return shares ? `${source} (${shares})`.trim() : source;
}

/** What to write wherever a source is given: "gauge.csv (90 % filled)". */
export function describeSource(series: AnySeries, first?: Tick, last?: Tick): string {
  return withShares(series.source, describeShares(series, first, last));
}

/** The mark of one step. A series of one member names none. */
export function markStep(series: AnySeries, index: number, member: number): Mark {
  const days = { first: firstTick(series, index), last: firstTick(series, index + 1) - 1 };
  return series.members.length > 1 ? { ...days, member } : days;
}
