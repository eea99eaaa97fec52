import { InputError } from '../../base/errors.ts';
import { isTimed, tickIndex, type AnySeries, type Sampling, type Tick, type TimedSeries } from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { convertValues, RESAMPLED } from './convert.ts';
import { quote } from './hints.ts';
import { possibleMeanings } from './meaning.ts';
import { convertTimedValues } from './own-step.ts';
import { rememberSampling, rememberUnit } from './remember.ts';
import { refuseSampling } from './sampling.ts';
import { requireUnit } from './units.ts';

/** A series that was imported with no unit, converted as if its file had given this one. */
export function withUnitGiven<Kind extends AnySeries>(series: Kind, text: string, timeZone?: TimeZone): Kind {
  if (series.quantity !== 'number')
    throw new InputError(`${quote(series.name)} has a unit already. To correct it, import the file again.`);
  const meanings = possibleMeanings({ name: series.name, topic: '', unit: requireUnit(text) });
  const isTotal = isTimed(series) && series.sampling === 'total';
  const meaning =
    meanings.find(({ per, quantity }) => isTotal && (per === 'step' || quantity === 'energy')) ?? meanings[0];
  if (isTotal && meaning.per !== 'step') refuseSampling(series.name, meaning.quantity, 'total');
  const sampling: Sampling | undefined =
    meaning.per === 'step' ? 'mean' : meaning.quantity === 'energy' ? 'total' : undefined;
  if (isTimed(series) && series.sampling === 'reading' && sampling)
    throw new InputError(
      `${quote(series.name)} holds readings, and ${text} is an amount in each step. Make its values totals first.`,
    );
  if (series.source.includes(RESAMPLED) && (meaning.per === 'step' || meaning.quantity === 'energy')) {
    throw new InputError(
      `${quote(series.name)} came at another step, and its values were averaged where amounts in ${text} must be added up or shared out. Import the file again, with that unit.`,
    );
  }
  const converted = <Part extends Pick<AnySeries, 'start' | 'members'>>(part: Part): Part => {
    const members = part.members.map((values) => values.slice());
    const own: AnySeries = series;
    for (const values of members) {
      if (!isTimed(own)) convertValues(values, { step: own.step, start: part.start }, meaning, false, timeZone);
      else {
        const times = own.times?.subarray(tickIndex(own, part.start));
        convertTimedValues(values, { step: own.step, start: part.start, times }, meaning);
      }
    }
    return { ...part, members };
  };
  const forecasts = series.forecasts && { forecasts: series.forecasts.map(converted) };
  const convertedValue = (start: Tick, value: number | null): number | null =>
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
    ...(isTimed(series) && sampling && { sampling }),
    quantity: meaning.quantity,
    ...rememberUnit(series, text, `${series.source}, in ${text}`),
  };
}

/** The same numbers at the same times, taken for something else. */
export function withSampling(series: TimedSeries, sampling: Sampling): TimedSeries {
  refuseSampling(series.name, series.quantity, sampling);
  return { ...series, sampling, ...rememberSampling(series, sampling) };
}
