import { countProvenance, describeProvenance, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { formatNumber } from '../../base/units.ts';

/** What a morning's forecast took in place of something else, or a reason to doubt it. */
export interface Caveat {
  /** The key by which the caveats of many mornings are grouped. */
  readonly topic: string;
  readonly text: string;
  /** Its severity. A summary quotes the worst of each topic. */
  readonly size?: number;
}

export interface DatedCaveats {
  readonly day: Day;
  readonly caveats: readonly Caveat[];
}

export function caveatTexts(caveats: readonly Caveat[]): string[] {
  return [...new Set(caveats.map(({ text }) => text))];
}

/** One warning for each topic, with how many of the mornings had it. */
export function summariseCaveats(mornings: readonly DatedCaveats[]): string[] {
  const dated = mornings.flatMap(({ day, caveats }) => caveats.map((caveat) => ({ day, ...caveat })));
  return [...Map.groupBy(dated, ({ topic }) => topic).values()].map((like) => {
    const { day, text } = like.reduce((worst, each) => ((each.size ?? 0) > (worst.size ?? 0) ? each : worst));
    const days = [...new Set(like.map((each) => each.day))].map(isoDate);
    if (days.length === 1) return `On ${days[0]}: ${text}`;
    const share = `${formatNumber(days.length)} of ${formatNumber(mornings.length)} mornings`;
    return `On ${share}, from ${days[0]} to ${days[days.length - 1]}, as on ${isoDate(day)}: ${text}`;
  });
}

/** For each series that is not all measured over the days that a score rests on. */
export function describeDoubtfulValues(series: readonly Series[], first: Day, last: Day): string[] {
  return series.flatMap((each) => {
    const shares = describeProvenance({ ...countProvenance(each, first, last), corrected: 0 });
    return shares
      ? `From ${isoDate(first)} to ${isoDate(last)}, “${each.name}” is ${shares}, and counts as measured.`
      : [];
  });
}
