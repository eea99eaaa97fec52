/** How a file differs from the stored series that it is imported into. */
import type { TimeZone } from '../time/calendar.ts';
import { formatQuantity, plural } from '../units/format.ts';
import type { UnitSystem } from '../units/quantities.ts';
import type { AnySeries, Tick } from './series.ts';
import { describeTick, lastTick } from './ticks.ts';

/** Which stands where the two differ: the file but for corrections, the file always, or what is stored. */
export const PREFERENCES = ['corrections', 'file', 'stored'] as const;
export type Preference = (typeof PREFERENCES)[number];

interface ValueDifference {
  readonly day: Tick;
  readonly memberName?: string;
  /** Null for a value that was turned into a gap. */
  readonly stored: number | null;
  readonly offered: number;
  readonly isCorrection: boolean;
}

/** Numbers of values, over all members. */
export interface Overlap {
  /** Both have a value. */
  shared: number;
  /** Measured or corrected, and not what the file says. */
  differing: number;
  /** Those of them that were corrected. */
  corrections: number;
  /** Filled or synthetic values that give way to the file's. */
  estimatesReplaced: number;
  /** Stored values, other than synthetic ones, that are lost since the file has none in their place. */
  erased: number;
  /** The corrections and the measured values that differ most, in stored units. */
  differences: ValueDifference[];
}

const LISTED_OF_EACH_KIND = 250;

export function emptyOverlap(): Overlap {
  return { shared: 0, differing: 0, corrections: 0, estimatesReplaced: 0, erased: 0, differences: [] };
}

export function countDifference(overlap: Overlap, difference: ValueDifference): void {
  overlap.differing++;
  if (difference.isCorrection) overlap.corrections++;
  if (overlap.differences.push(difference) > 8 * LISTED_OF_EACH_KIND) keepLargestDifferences(overlap);
}

/** A file that was rounded otherwise differs on every day, which must not hide the few days that were revised. */
export function keepLargestDifferences(overlap: Overlap): void {
  const size = ({ stored, offered }: ValueDifference): number => Math.abs(offered - (stored ?? 0));
  const sorted = overlap.differences.toSorted((a, b) => size(b) - size(a));
  overlap.differences = [true, false].flatMap((kind) =>
    sorted.filter(({ isCorrection }) => isCorrection === kind).slice(0, LISTED_OF_EACH_KIND),
  );
}

/** What an import did to the stored values. */
export function overlapWarnings(
  old: AnySeries,
  overlap: Overlap,
  prefer: Preference,
  units: UnitSystem,
  timeZone?: TimeZone,
): string[] {
  const { name, quantity } = old;
  const show = (value: number | null): string => (value === null ? 'a gap' : formatQuantity(value, quantity, units, 6));
  const describe = (count: number, isCorrection: boolean, outcome: string): string[] => {
    const largest = overlap.differences.find((each) => each.isCorrection === isCorrection);
    if (!largest) return [];
    const what = plural(count, isCorrection ? 'correction' : 'stored value');
    const example = `${count > 1 ? 'most ' : ''}on ${describeTick(old, largest.day, timeZone)}: ${show(largest.stored)} stored, ${show(largest.offered)} in the file`;
    return [`“${name}”: the file differs from ${what} (${example}). ${outcome}`];
  };
  const erased = `“${name}” runs from ${describeTick(old, old.start, timeZone)} to ${describeTick(old, lastTick(old), timeZone)}, and loses ${plural(overlap.erased, 'stored value')} that the file lacks. To keep them, merge the two (--merge).`;
  return [
    ...(overlap.erased > 0 ? [erased] : []),
    ...describe(
      overlap.differing - overlap.corrections,
      false,
      prefer === 'stored' ? 'What was stored is kept.' : 'The file overwrites what was stored (--prefer).',
    ),
    ...describe(
      overlap.corrections,
      true,
      prefer === 'file' ? 'The file overwrites what was corrected.' : 'What was corrected is kept (--prefer).',
    ),
  ];
}
