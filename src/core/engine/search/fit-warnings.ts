import {
  countFilledDays,
  dailyValues,
  inDays,
  isModelled,
  isTimed,
  lastDay,
  type AnySeries,
} from '../../base/series.ts';
import { DAYS_PER_YEAR, type TimeZone } from '../../base/time.ts';
import { formatNumber, plural } from '../../base/units.ts';

const YEARS_TO_TRUST = 10;
/** Absent leap days and the odd gap change no statistic. */
const SHARE_FILLED_TO_MENTION = 0.02;

/** Where the generator learns from less, or other, than a whole record of each series. */
export function warnOfFit(drawn: readonly AnySeries[], timeZone?: TimeZone): string[] {
  return drawn.flatMap((stored) => {
    const series = inDays(stored, timeZone);
    const { name, members, forecasts, filled = [], start } = series;
    const days = dailyValues(series).filter(Number.isFinite).length;
    const filledDays = countFilledDays(filled, start, lastDay(series));
    return [
      isTimed(stored) &&
        `The synthetic years of “${name}” have one value a day, so the scores miss its peaks within a day${stored.quantity === 'price' ? ', and power in the peak hours earns no more than in any other' : ''}.`,
      members.length > 1 &&
        `The synthetic years of “${name}” are fitted to the first of its ${members.length} members.`,
      (forecasts !== undefined || isModelled(series)) &&
        `“${name}” is drawn as one more series, and not worked out from the others, so it follows them less closely.`,
      Math.round(days / DAYS_PER_YEAR) < YEARS_TO_TRUST &&
        `The synthetic years of “${name}” are fitted to only ${formatNumber(days / DAYS_PER_YEAR, 2)} years, which say little of rare floods and droughts.`,
      filledDays > SHARE_FILLED_TO_MENTION * days &&
        `The synthetic years of “${name}” are fitted to ${plural(filledDays, 'day')} that were filled in, as if observed.`,
    ].filter((line) => line !== false);
  });
}
