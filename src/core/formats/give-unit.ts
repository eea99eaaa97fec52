import { InputError } from '../errors.ts';
import type { Series } from '../series/series.ts';
import { convertValues } from './convert.ts';
import { quote } from './hints.ts';
import { meaningsOf } from './meaning.ts';
import { requireUnit } from './units.ts';

/** A series that was imported with no unit, converted as if its file had given this one. */
export function withUnitGiven(series: Series, text: string): Series {
  if (series.quantity !== 'number')
    throw new InputError(`${quote(series.name)} has a unit already. To correct it, import the file again.`);
  const [meaning] = meaningsOf({ name: series.name, topic: '', unit: requireUnit(text) });
  const converted = <Part extends Pick<Series, 'start' | 'members'>>(part: Part): Part => {
    const members = part.members.map((values) => values.slice());
    for (const values of members) convertValues(values, { step: series.step, start: part.start }, meaning, false);
    return { ...part, members };
  };
  const forecasts = series.forecasts && { forecasts: series.forecasts.map(converted) };
  return { ...converted(series), ...forecasts, quantity: meaning.quantity, source: `${series.source}, in ${text}` };
}
