import { plural } from '../../../base/units.ts';
import { isoTime } from '../cells/serial.ts';
import { quote, type Warn } from '../hints.ts';

/** Counts the values that a file casts doubt on, so that each kind of doubt is told once for a series. */
export interface FlagTally {
  add(series: string, flag: string, time: number): void;
  report(warn: Warn): void;
}

export function createFlagTally(): FlagTally {
  const tallies = new Map<string, { series: string; flag: string; first: number; count: number }>();
  return {
    add(series, flag, time) {
      const key = `${flag}\n${series}`;
      const tally = tallies.get(key) ?? { series, flag, first: time, count: 0 };
      tally.count++;
      tallies.set(key, tally);
    },
    report(warn) {
      for (const { series, flag, first, count } of tallies.values())
        warn(
          `${quote(series)} has ${plural(count, 'value')} flagged as ${flag}, first at ${isoTime(first)}. Flagged values were kept: check them.`,
        );
    },
  };
}
