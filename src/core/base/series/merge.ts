/** What a file does to the stored series that it is imported into. */
import { sum } from '../arrays.ts';
import { InputError } from '../errors.ts';
import { isSameValue, nullForGap } from './correct.ts';
import { extendedTo, joinLayers, splitLayers, withSyntheticDays, withTimes, type Layers } from './layers.ts';
import { countDifference, emptyOverlap, keepLargestDifferences, type Overlap, type Preference } from './overlap.ts';
import { isTimed, memberName, type AnySeries, type Forecast } from './series.ts';
import { describeResolution, firstTick, lastTick, tickIndex } from './ticks.ts';

interface Combining {
  /** Keep the stored values wherever the file has none. */
  readonly merge: boolean;
  readonly prefer: Preference;
}

function describeShape(series: AnySeries): string {
  const { members, forecasts } = series;
  const values = isTimed(series) ? ` of ${series.sampling}s` : '';
  const kind = `${describeResolution(series)} ${forecasts ? 'archive of forecasts' : `series${values}`}`;
  return members.length > 1 ? `${kind} of ${members.length} members` : kind;
}

/** Why the two cannot be compared value by value, if they cannot. */
export function describeMismatch(stored: AnySeries, incoming: AnySeries): string | undefined {
  if (stored.quantity !== incoming.quantity) return `“${stored.name}” has no unit`;
  const [ours, theirs] = [stored, incoming].map(describeShape);
  const one = (shape: string): string => `${/^(hourly|irregular)/.test(shape) ? 'an' : 'a'} ${shape}`;
  if (ours !== theirs) return `“${stored.name}” is ${one(ours)}, and the file has ${one(theirs)}`;
  const isAligned =
    stored.step === 'irregular' || firstTick(stored, tickIndex(stored, incoming.start)) === incoming.start;
  return isAligned ? undefined : `The steps of “${stored.name}” begin at other times than the file’s`;
}

/** For each member of the file, the stored one of its name, or else the one in its place. */
function pairMembers(stored: AnySeries, incoming: AnySeries): number[] {
  const byName = incoming.members.map((_, member) => stored.memberNames?.indexOf(memberName(incoming, member)) ?? -1);
  return byName.includes(-1) || new Set(byName).size < byName.length ? byName.map((_, member) => member) : byName;
}

/** Writes into the file's layers whatever is to be kept of the stored ones. */
function combineMember(
  stored: Layers,
  file: Layers,
  { merge, prefer }: Combining,
  overlap: Overlap,
  locate: (index: number) => { day: number; memberName?: string },
): void {
  const keep = (index: number): void => {
    const fill = stored.fills.get(index);
    [file.values[index], file.isSynthetic[index]] = [stored.values[index], stored.isSynthetic[index]];
    if (fill) file.fills.set(index, fill);
    else file.fills.delete(index);
    file.corrections.delete(index);
  };
  for (let index = 0; index < file.values.length; index++) {
    const [was, offered] = [nullForGap(stored.values[index]), nullForGap(file.values[index])];
    const correction = stored.corrections.get(index);
    const isMeasured = was !== null && !correction && !stored.fills.has(index) && !stored.isSynthetic[index];
    const differs = offered !== null && !isSameValue(was, offered);
    if (offered !== null && was !== null) overlap.shared++;
    if (differs && (correction ?? isMeasured))
      countDifference(overlap, { ...locate(index), stored: was, offered, isCorrection: correction !== undefined });
    else if (differs && was !== null) overlap.estimatesReplaced++;

    if (correction && (prefer !== 'file' || (offered === null ? merge : !differs))) {
      keep(index);
      // Taking it back will give what the source says now.
      const { replacedFill, ...rest } = correction;
      file.corrections.set(index, differs ? { ...rest, replaced: offered } : correction);
    } else if (offered === null) {
      if (merge && was !== null) keep(index);
      else if (correction ?? (was !== null && !stored.isSynthetic[index])) overlap.erased++;
    } else if (isMeasured && (!differs || prefer === 'stored') && !file.corrections.has(index)) keep(index);
  }
  // A gap made by hand outlives the dates of the record, in case a later file brings the bad value back.
  if (prefer !== 'file' || merge) {
    for (const [index, correction] of stored.corrections)
      if (index < 0 || index >= file.values.length) file.corrections.set(index, correction);
  }
}

/** The instants that an irregular series brings to another. The end of its last reading is none. */
function stepTimes(series: AnySeries): ArrayLike<number> {
  if (!isTimed(series) || !series.times) return [];
  return series.sampling === 'reading' ? series.times.subarray(0, -1) : series.times;
}

function combineValues<Kind extends AnySeries>(
  stored: Kind,
  incoming: Kind,
  combining: Combining,
  overlap: Overlap,
): Kind {
  const span = [stored, incoming].flatMap((each) => [each.start, lastTick(each)]);
  const [ours, theirs] = [
    extendedTo(withTimes(stored, stepTimes(incoming)), span),
    extendedTo(withTimes(incoming, stepTimes(stored)), span),
  ];
  const members = pairMembers(stored, incoming).map((storedMember, member) => {
    const layers = splitLayers(theirs, member);
    combineMember(splitLayers(ours, storedMember), layers, combining, overlap, (index) => ({
      day: firstTick(theirs, index),
      ...(theirs.members.length > 1 && { memberName: memberName(theirs, member) }),
    }));
    return layers;
  });
  const series = withSyntheticDays(joinLayers(theirs, members), members);
  if (combining.merge) return series;
  // In place of the stored series, it spans the file's dates and the corrected values that were kept.
  const typed = (series.corrected ?? []).flatMap(({ first, value }) => (value === null ? [] : first));
  const kept = extendedTo(withTimes(incoming, typed), typed);
  const picked = ({ values }: Layers): Float64Array =>
    kept.members[0].map((_, index) => {
      const [from, to] = [firstTick(kept, index), firstTick(kept, index + 1) - 1].map((tick) =>
        tickIndex(series, tick),
      );
      // Irregular totals were cut at the stored series' times, and are put together again.
      return isTimed(kept) && kept.sampling === 'total' ? sum(values.subarray(from, to + 1)) : values[from];
    });
  return {
    ...series,
    start: kept.start,
    ...('times' in kept && { times: kept.times }),
    members: members.map(picked),
    filled: series.filled?.filter(({ first, last }) => last >= kept.start && first <= lastTick(kept)),
  };
}

/** Forecasts are compared issue by issue. */
function combineArchives<Kind extends AnySeries>(
  stored: Kind,
  incoming: Kind,
  combining: Combining,
  overlap: Overlap,
): Kind {
  const alone = (archive: Kind, { start, members }: Forecast): Kind => ({ ...archive, start, members, filled: [] });
  const unmatched = new Map(stored.forecasts?.map((each) => [each.issued, each]));
  const forecasts = (incoming.forecasts ?? []).map((forecast): Forecast => {
    const earlier = unmatched.get(forecast.issued);
    if (!earlier) return forecast;
    unmatched.delete(forecast.issued);
    const { start, members } = combineValues(alone(stored, earlier), alone(incoming, forecast), combining, overlap);
    return { issued: forecast.issued, start, members };
  });
  const order = pairMembers(stored, incoming);
  for (const forecast of unmatched.values()) {
    if (combining.merge) forecasts.push({ ...forecast, members: order.map((member) => forecast.members[member]) });
    else if (!stored.synthetic) overlap.erased += countValues(forecast);
  }
  forecasts.sort((a, b) => a.issued - b.issued);
  const series = extendedTo(incoming, combining.merge ? [stored.start, lastTick(stored)] : []);
  for (const { start, members } of forecasts) {
    const offset = tickIndex(series, start);
    members.forEach((values, member) =>
      values.forEach((value, index) => Number.isNaN(value) || (series.members[member][offset + index] = value)),
    );
  }
  const keepsStored = combining.merge && unmatched.size > 0;
  return { ...series, forecasts, synthetic: incoming.synthetic || (keepsStored && stored.synthetic) };
}

function countValues({ members }: Pick<AnySeries, 'members'>): number {
  return members.reduce((count, values) => count + values.filter(Number.isFinite).length, 0);
}

/** The file in place of the stored series, or merged into it, and how the two differed. */
export function combineSeries<Kind extends AnySeries>(
  stored: Kind,
  incoming: Kind,
  combining: Combining,
): { series: Kind; overlap: Overlap } {
  const overlap = emptyOverlap();
  const mismatch = describeMismatch(stored, incoming);
  if (mismatch) {
    if (combining.merge) throw new InputError(`${mismatch}, so the two cannot be merged.`);
    if (stored.corrected && combining.prefer !== 'file')
      throw new InputError(
        `${mismatch}, so its corrections cannot be kept. Give the column another name (--map), or give them up first (--prefer file).`,
      );
    return {
      series: incoming,
      overlap: { ...overlap, erased: stored.synthetic && !stored.syntheticDays ? 0 : countValues(stored) },
    };
  }
  const series = (stored.forecasts ? combineArchives : combineValues)(stored, incoming, combining, overlap);
  keepLargestDifferences(overlap);
  // A record that grows every day names only its first source and its latest.
  const merged = `${stored.source.replace(/; merged with .*/s, '')}; merged with ${incoming.source}`;
  const keepsStored = combining.merge || (combining.prefer === 'stored' && overlap.differing > overlap.corrections);
  return { series: keepsStored ? { ...series, source: merged } : series, overlap };
}
