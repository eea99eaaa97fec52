import type { Sampling } from '../../base/series.ts';
import type { Column, FileClock, FileStep, Track } from './column.ts';
import { quote, type ReadingContext } from './hints.ts';
import { finishTracks, type TrackSet } from './tracks.ts';
import { parseUnit } from './units.ts';

/** A series as a format that describes its own data gives it. The optional fields are as in `Column`. */
export interface FoundSeries {
  readonly name: string;
  /** As written; empty if the file gives none. */
  readonly unit: string;
  readonly tracks: TrackSet;
  readonly aliases?: readonly string[];
  readonly qualifiers?: readonly string[];
  readonly monthly?: boolean;
  /** Short for a `step` of so many months. */
  readonly months?: number;
  readonly step?: FileStep;
  readonly path?: string;
  readonly endStamped?: boolean;
  readonly clock?: FileClock;
  readonly zone?: string;
  readonly sampling?: Sampling;
  /** Each value is the amount in its step, so that a volume is one that flowed. */
  readonly totals?: boolean;
  /** What the format still has to do to the tracks, once they are in order and free of codes. */
  finish?(tracks: readonly Track[]): readonly Track[];
}

export function toColumn(found: FoundSeries, context: ReadingContext): Column {
  const { aliases = [], qualifiers = [], unit, monthly, months, endStamped = false, totals } = found;
  const name = found.name || 'Value';
  if (unit !== '' && !parseUnit(unit))
    context.warn(`The unit ${quote(unit)} is not known, so ${quote(name)} has none (--unit).`);
  const tracks = finishTracks(name, found.tracks, [], context);
  return {
    name,
    stem: aliases[0] || name,
    aliases: aliases.filter(Boolean),
    qualifiers,
    unit: parseUnit(unit),
    unknownUnit: parseUnit(unit) ? undefined : unit,
    topic: totals ? 'flow' : '',
    sheet: '',
    precision: monthly ? 'month' : 'day',
    endStamped,
    instants: true,
    step: found.step ?? (months ? { unit: 'month', count: months } : undefined),
    path: found.path,
    clock: found.clock,
    zone: found.zone,
    sampling: found.sampling,
    tracks: found.finish?.(tracks) ?? tracks,
  };
}
