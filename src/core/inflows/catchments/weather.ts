import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { dailyValues, findByName, lastDay, type Series } from '../../base/series.ts';
import { civilDate, dayOf, isoDate, type Day } from '../../base/time.ts';
import type { Catchment } from '../../engine/model.ts';
import { oudinEvaporation, solarRadiation } from './evaporation.ts';

/** A catchment's daily weather, over the days that all its series span. */
export interface Weather {
  readonly first: Day;
  readonly last: Day;
  readonly precipitation: Float64Array;
  readonly evaporation: Float64Array;
  readonly temperature?: Float64Array;
  /** The first day from `from` to `to` that lacks a value. */
  gapIn(from: Day, to: Day): Day | undefined;
}

export function storedSeries(series: readonly Series[], name: string): Series {
  const found = findByName(series, name);
  if (!found) throw new InputError(name ? `There is no imported series “${name}”.` : 'Choose a series.');
  return found;
}

const dailyBySeries = new WeakMap<Series, Float64Array[]>();

/** A value for each day from `first` to `last`, NaN where the series has none. */
export function dailyBetween(series: Series, first: Day, last: Day, member = 0): Float64Array {
  const members = dailyBySeries.get(series) ?? series.members.map((_, index) => dailyValues(series, index));
  dailyBySeries.set(series, members);
  const result = new Float64Array(Math.max(0, last - first + 1)).fill(NaN);
  const [from, to] = [Math.max(first, series.start), Math.min(last, lastDay(series))];
  if (from <= to) result.set(members[member].subarray(from - series.start, to - series.start + 1), from - first);
  return result;
}

function byOudin(temperature: Float64Array, first: Day, latitude: number): Float64Array {
  const radiation = range(366).map((day) => solarRadiation(latitude, day + 1));
  let year = civilDate(first).year;
  let [start, next] = [dayOf(year, 1, 1), dayOf(year + 1, 1, 1)];
  return temperature.map((value, offset) => {
    if (first + offset === next) [start, next] = [next, dayOf(++year + 1, 1, 1)];
    return oudinEvaporation(radiation[first + offset - start], value);
  });
}

export function weatherSeries(
  { precipitation, temperature, evaporation }: Catchment,
  series: readonly Series[],
): Series[] {
  return [precipitation, temperature, evaporation].flatMap((name) =>
    name === undefined ? [] : storedSeries(series, name),
  );
}

export function catchmentWeather(catchment: Catchment, series: readonly Series[]): Weather {
  const sources = [catchment.precipitation, catchment.temperature, catchment.evaporation].map((name) =>
    name === undefined ? undefined : storedSeries(series, name),
  );
  const given = sources.filter((each) => each !== undefined);
  const [first, last] = [Math.max(...given.map(({ start }) => start)), Math.min(...given.map(lastDay))];
  const [precipitation, temperature, measured] = sources.map((each) => each && dailyBetween(each, first, last));
  const evaporation = measured ?? (temperature && byOudin(temperature, first, catchment.latitude));
  const where = `The catchment of “${catchment.flow}”`;
  if (!precipitation || !evaporation) throw new InputError(`${where} needs a temperature or a potential evaporation.`);
  if (sources[0]?.step === 'month') throw new InputError(`${where} needs precipitation by the day, not by the month.`);
  if (last < first) throw new InputError(`${where} has weather series that share no day.`);
  const negative = precipitation.findIndex((value) => value < 0);
  if (negative >= 0) throw new InputError(`${where} has a negative precipitation on ${isoDate(first + negative)}.`);

  function gapIn(from: Day, to: Day): Day | undefined {
    for (let day = from; day <= to; day++) {
      const at = day - first;
      if (Number.isNaN((precipitation?.[at] ?? NaN) + (evaporation?.[at] ?? NaN) + (temperature?.[at] ?? 0)))
        return day;
    }
    return undefined;
  }
  return { first, last, precipitation, evaporation, temperature, gapIn };
}
