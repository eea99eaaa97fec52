/** The greatest flow of each water year, and all that the user should know of the years that lack one. */
import { extent, range } from '../../../base/arrays.ts';
import { firstTick } from '../../../base/series.ts';
import { calendarIn, civilDate, dayOf, type Day } from '../../../base/time.ts';
import { listInWords, plural } from '../../../base/units.ts';
import { observedValues } from '../../../numerics/statistics.ts';
import type { ContinuousRecord, FloodRecord, ListedPeak } from './record.ts';

export interface AnnualMaximum {
  /** The year in which the water year ends. */
  readonly year: number;
  /** The peak, or the mean over the days. */
  readonly flow: number;
  /** The first of the days. A yearly series has none. */
  readonly day?: Day;
}

export interface AnnualMaxima {
  readonly maxima: readonly AnnualMaximum[];
  readonly warnings: readonly string[];
}

/** A year that lacks more of its days than this is left out. */
const MOST_MISSING = 0.1;
/** Maxima whose days are no further apart than this are one flood. */
const ONE_FLOOD_DAYS = 5;

export function waterYear(day: Day, firstMonth: number): number {
  const { year, month } = civilDate(day);
  return year + Number(firstMonth > 1 && month >= firstMonth);
}

const firstDayOfYear = (year: number, firstMonth: number): Day => dayOf(year - Number(firstMonth > 1), firstMonth, 1);

/** "1931, 1940–1944 and 1950" */
function describeYears(years: readonly number[]): string {
  const firsts = years.filter((year) => !years.includes(year - 1));
  const lasts = years.filter((year) => !years.includes(year + 1));
  return listInWords(firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first}–${lasts[at]}`)));
}

function greatestByYear(flows: readonly ListedPeak[], firstMonth: number): Required<AnnualMaximum>[] {
  return [...Map.groupBy(flows, ({ day }) => waterYear(day, firstMonth))].map(([year, all]) => {
    const { day, flow } = all.reduce((best, each) => (each.flow > best.flow ? each : best));
    return { year, day, flow: Math.max(flow, 0) };
  });
}

function listedMaxima(peaks: readonly ListedPeak[], isDated: boolean, firstMonth: number): AnnualMaxima {
  // The list was made by some year, and only that one gives each peak a year of its own.
  const month = [firstMonth, ...range(12).map((index) => ((index + 9) % 12) + 1)].find(
    (each) => greatestByYear(peaks, each).length === peaks.length,
  );
  const maxima: AnnualMaximum[] = isDated
    ? greatestByYear(peaks, month ?? firstMonth)
    : peaks.map(({ day, flow }) => ({ year: civilDate(day + 364).year, flow: Math.max(flow, 0) }));
  const years = maxima.map(({ year }) => year);
  const absent = range(Math.max((years.at(-1) ?? 0) - (years.at(0) ?? 0), 0))
    .map((offset) => years[0] + offset)
    .filter((year) => !years.includes(year));
  const lesser = peaks.length - maxima.length;
  const warnings = [
    lesser > 0 && `Only the greatest peak of each water year counts, which leaves out ${plural(lesser, 'other')}.`,
    absent.length > 0 &&
      `There is no peak for ${describeYears(absent)}. The fit takes the other years as a fair sample, so a peak that is known only because it was great should not be among them.`,
  ];
  return { maxima, warnings: warnings.filter((warning) => warning !== false) };
}

/** Each mean belongs to the year of its middle day. */
function meansOverDays({ daily }: ContinuousRecord, days: number): ListedPeak[] {
  const [values] = daily.members;
  const means: ListedPeak[] = [];
  for (let first = 0; first + days <= values.length; first++) {
    let total = 0;
    for (let index = first; index < first + days; index++) total += values[index];
    if (!Number.isNaN(total)) means.push({ day: daily.start + first + Math.floor(days / 2), flow: total / days });
  }
  return means;
}

function dailyPeaks(record: ContinuousRecord): ListedPeak[] {
  const { timed, timeZone } = record;
  if (!timed) return meansOverDays(record, 1);
  const { dayAt } = calendarIn(timeZone);
  const peaks = new Map<Day, number>();
  timed.members[0].forEach((flow, index) => {
    const day = dayAt(firstTick(timed, index));
    if (flow > (peaks.get(day) ?? -Infinity)) peaks.set(day, flow);
  });
  return Array.from(peaks, ([day, flow]) => ({ day, flow }));
}

function continuousMaxima(record: ContinuousRecord, days: number | undefined, firstMonth: number): AnnualMaxima {
  const { daily } = record;
  const observed = observedValues(daily, 0);
  const [firstYear, lastYear] = [0, observed.length - 1].map((index) => waterYear(daily.start + index, firstMonth));
  const years = range(lastYear - firstYear + 1).map((offset) => {
    const year = firstYear + offset;
    const [from, to] = [year, year + 1].map((each) => firstDayOfYear(each, firstMonth) - daily.start);
    const present = observed.subarray(Math.max(from, 0), to).filter((flow) => !Number.isNaN(flow)).length;
    return { year, missing: to - from - present, isWhole: present >= (1 - MOST_MISSING) * (to - from) };
  });
  const found = greatestByYear(days === undefined ? dailyPeaks(record) : meansOverDays(record, days), firstMonth);
  const isWhole = ({ year }: AnnualMaximum): boolean => years[year - firstYear]?.isWhole ?? false;
  const [, greatest] = extent(found.filter(isWhole).map(({ flow }) => flow));
  // To drop the flood of record for a gap in its year would understate every rare flood.
  const maxima = found
    .filter((each) => isWhole(each) || (each.flow > greatest && greatest > 0))
    .map((each) => ({ ...each, day: each.day - Math.floor((days ?? 1) / 2) }));
  const isKept = ({ year }: { year: number }): boolean => maxima.some((each) => each.year === year);
  const named = (chosen: readonly { year: number }[]): string => describeYears(chosen.map(({ year }) => year));
  const [leftOut, rescued] = [years.filter((each) => !isKept(each)), maxima.filter((each) => !isWhole(each))];
  // One day is no more than an absent 29 February.
  const gappy = years.filter((each) => each.isWhole && each.missing > 1 && isKept(each));
  const twice = maxima.filter(
    ({ day }, at) => at > 0 && day - maxima[at - 1].day <= Math.max(days ?? 0, ONE_FLOOD_DAYS),
  );
  const warnings = [
    leftOut.length > 0 && `Left out, because over a tenth of the days are missing or filled in: ${named(leftOut)}.`,
    rescued.length > 0 && `Kept despite long gaps, because no whole year has so great a flood: ${named(rescued)}.`,
    gappy.length > 0 && `Kept with some days missing or filled in, which could hide a greater flood: ${named(gappy)}.`,
    twice.length > 0 &&
      `One flood at the turn of the year counts in both years, at the start of ${named(twice)}. Begin the water year in the dry season (--water-year-start).`,
  ];
  return { maxima, warnings: warnings.filter((warning) => warning !== false) };
}

/** Of the peak, or with `days` of the mean over so many. A list of peaks has only its peaks. */
export function annualMaxima(record: FloodRecord, firstMonth: number, days?: number): AnnualMaxima {
  return record.kind === 'continuous'
    ? continuousMaxima(record, days, firstMonth)
    : listedMaxima(record.peaks, record.kind === 'dated', firstMonth);
}
