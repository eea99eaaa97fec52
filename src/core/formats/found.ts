import type { Column } from './column.ts';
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
  readonly endStamped?: boolean;
}

export function columnOf(found: FoundSeries, context: ReadingContext): Column {
  const { aliases = [], qualifiers = [], unit, monthly, endStamped = false, tracks } = found;
  const name = found.name || 'Value';
  if (unit !== '' && !parseUnit(unit))
    context.warn(`The unit ${quote(unit)} is not known, so ${quote(name)} has none (--unit).`);
  return {
    name,
    stem: aliases[0] || name,
    aliases: aliases.filter(Boolean),
    qualifiers,
    unit: parseUnit(unit),
    topic: '',
    sheet: '',
    precision: monthly ? 'month' : 'day',
    endStamped,
    tracks: finishTracks(name, tracks, [], context),
  };
}
