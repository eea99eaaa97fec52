// What a series keeps of an import, for the next one.
import { InputError } from '../../base/errors.ts';
import {
  describeMismatch,
  PREFERENCES,
  rememberedReading,
  type AnySeries,
  type Preference,
  type Sampling,
} from '../../base/series.ts';
import { unitOf, type UnitSystem } from '../../base/units.ts';
import type { Column } from './column.ts';
import type { Choices } from './import-choices.ts';

export function rememberReading(series: AnySeries, column: Column, choices: Choices, system: UnitSystem): AnySeries {
  const { origin } = column;
  // The zero of elapsed time belongs to one event.
  if (!origin || origin.hints.startsAt !== undefined) return series;
  // A column with no unit was taken in the unit on show, which may be another next time.
  const unit = column.unit ? '' : unitOf(series.quantity, system).symbol;
  const hints = unit ? { ...origin.hints, units: [{ column: origin.column, unit }] } : origin.hints;
  const merge = choices.merge === 'if-short' ? undefined : choices.merge;
  return { ...series, readAs: { ...origin, hints, merge, prefer: choices.prefer, source: series.source } };
}

/** For a series that is given its unit after the import: its next file is in that unit too. */
export function rememberUnit(series: AnySeries, unit: string, source: string): Pick<AnySeries, 'source' | 'readAs'> {
  const was = rememberedReading(series);
  if (!was) return { source };
  return { source, readAs: { ...was, source, hints: { ...was.hints, units: [{ column: was.column, unit }] } } };
}

export function rememberSampling(series: AnySeries, sampling: Sampling): Pick<AnySeries, 'readAs'> {
  const was = rememberedReading(series);
  return was ? { readAs: { ...was, hints: { ...was.hints, samplings: [{ column: was.column, sampling }] } } } : {};
}

export function rememberedPreference(series: AnySeries): Preference | undefined {
  return PREFERENCES.find((each) => each === rememberedReading(series)?.prefer);
}

/** The next file of a record never takes the record's place, unless the user has chosen that. */
export function choicesAsBefore(stored: AnySeries, incoming: AnySeries, given: Choices): Choices {
  const merge = given.merge ?? rememberedReading(stored)?.merge ?? 'if-short';
  const mismatch = describeMismatch(stored, incoming);
  if (mismatch && merge !== false) throw new InputError(`${mismatch}, so the file does not continue it.`);
  return { merge, prefer: given.prefer ?? rememberedPreference(stored) };
}
