import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { convertValues, RESAMPLED } from './convert.ts';
import { quote } from './hints.ts';
import { possibleMeanings } from './meaning.ts';
import { requireUnit } from './units.ts';

/** A series that was imported with no unit, converted as if its file had given this one. */
export function withUnitGiven(series: Series, text: string): Series {
  if (series.quantity !== 'number')
    throw new InputError(`${quote(series.name)} has a unit already. To correct it, import the file again.`);
  const [meaning] = possibleMeanings({ name: series.name, topic: '', unit: requireUnit(text) });
  if (series.source.includes(RESAMPLED) && (meaning.per === 'step' || meaning.quantity === 'energy')) {
    throw new InputError(
      `${quote(series.name)} came at another step, and its values were averaged where amounts in ${text} must be added up or shared out. Import the file again, with that unit.`,
    );
  }
  const converted = <Part extends Pick<Series, 'start' | 'members'>>(part: Part): Part => {
    const members = part.members.map((values) => values.slice());
    for (const values of members) convertValues(values, { step: series.step, start: part.start }, meaning, false);
    return { ...part, members };
  };
  const forecasts = series.forecasts && { forecasts: series.forecasts.map(converted) };
  const convertedValue = (start: Day, value: number | null): number | null =>
    value === null ? null : converted({ start, members: [Float64Array.of(value)] }).members[0][0];
  const corrected = series.corrected && {
    corrected: series.corrected.map((each) => ({
      ...each,
      value: convertedValue(each.first, each.value),
      replaced: convertedValue(each.first, each.replaced),
    })),
  };
  return {
    ...converted(series),
    ...forecasts,
    ...corrected,
    quantity: meaning.quantity,
    source: `${series.source}, in ${text}`,
  };
}
