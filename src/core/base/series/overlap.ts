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
  /** The first corrections and the first measured values that differ, in stored units. */
  readonly differences: ValueDifference[];
}

const LISTED_OF_EACH_KIND = 250;

export function emptyOverlap(): Overlap {
  return { shared: 0, differing: 0, corrections: 0, estimatesReplaced: 0, erased: 0, differences: [] };
}

export function countDifference(overlap: Overlap, difference: ValueDifference): void {
  overlap.differing++;
  if (difference.isCorrection) overlap.corrections++;
  const ofItsKind = difference.isCorrection ? overlap.corrections : overlap.differing - overlap.corrections;
  if (ofItsKind <= LISTED_OF_EACH_KIND) overlap.differences.push(difference);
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
    const first = overlap.differences.find((each) => each.isCorrection === isCorrection);
    if (!first) return [];
    const what = plural(count, isCorrection ? 'correction' : 'stored value');
    const example = `${count > 1 ? 'first ' : ''}on ${describeTick(old, first.day, timeZone)}: ${show(first.stored)} stored, ${show(first.offered)} in the file`;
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
