import { InputError } from '../../base/errors.ts';
import { findByName, isModelled, type Series } from '../../base/series.ts';
import { foldCase } from '../../base/text.ts';
import { civilDate } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { originalName, stableId } from '../../engine/model.ts';

/** What a driver is to a river. It decides which lags and windows of it are tried. */
export const ROLES = ['rain', 'temperature', 'snow', 'other'] as const;
export type Role = (typeof ROLES)[number];

type Named = Pick<Series, 'name' | 'uid' | 'quantity'>;

/** `AverageDailyRain[mm/d]` gives `average daily rain mm d`. */
function splitIntoWords(name: string): string {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return foldCase(spaced)
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

const SNOW = /\b(snow|swe\b|neige|nieve|neve\b|schnee)/;
const EVAPORATION = /\b(evap|verdunst|(pet|etp|et|et0|eto|e0|e)\b)/;
const RAIN = /\b(rain|precip|prcp|pluie|lluvia|chuva|pioggia|nieders|(p|pr|pp|ppt|rr|tp|prec|ptot)\d*\b)/;
const TEMPERATURE = /\b(temp|t2m|(t|tas|tg|tair|tavg|tmean|tmoy|tmin|tmax)\d*\b)/;

/** By its quantity where that settles it, or else by the words in the name that it came with, which a rename leaves alone. */
export function driverRole(series: Named): Role {
  const { quantity } = series;
  if (quantity === 'temperature') return 'temperature';
  if (!['depthRate', 'depth', 'level', 'number'].includes(quantity)) return 'other';
  const words = splitIntoWords(originalName(stableId(series)));
  if (SNOW.test(words)) return 'snow';
  if (RAIN.test(words)) return 'rain';
  if (EVAPORATION.test(words)) return 'other';
  return quantity === 'number' && TEMPERATURE.test(words) ? 'temperature' : 'other';
}

export function findSeries(all: readonly Series[], name: string, purpose: string): Series {
  const found = findByName(all, name);
  if (found) return found;
  const names = all.map((series) => `“${series.name}”`);
  const known = names.length > 0 ? `There ${names.length > 1 ? 'are' : 'is'} ${listInWords(names)}.` : 'There is none.';
  throw new InputError(`No series is named “${name}”, ${purpose}. ${known}`);
}

/** Why a series cannot be learnt from, if it cannot. */
export function whyUnlearnable({ name, step, members, forecasts }: Series): string | undefined {
  if (step !== 'day') return `“${name}” is monthly, and forecasts need daily values.`;
  if (forecasts) return `“${name}” is an archive of forecasts, not a record.`;
  if (members.length > 1) return `“${name}” is an ensemble of ${members.length} members, not a single record.`;
  return undefined;
}

/**
 * The days on which both daily series have a value, and whether `other` changes within a month. One that does not
 * holds monthly figures, and on a month's first day tells of days yet to come.
 */
function overlap(target: Series, other: Series): { days: number; varies: boolean } {
  let [days, varies] = [0, false];
  target.members[0].forEach((observed, index) => {
    const at = index + target.start - other.start;
    const [before, value] = [other.members[0][at - 1], other.members[0][at]];
    if (!Number.isFinite(observed) || !Number.isFinite(value)) return;
    days++;
    varies ||= Math.abs(value - before) > 0 && civilDate(other.start + at).day > 1;
  });
  return { days, varies };
}

const MOST_UNNAMED_DRIVERS = 8;

/**
 * The weather that covers at least half of the target's record, and nearly as much as any does. Where nothing is known
 * to be weather, the first few other series that cover nearly all of it. Synthetic and real series are never mixed.
 */
export function suggestDrivers(all: readonly Series[], target: Series): Series[] {
  if (whyUnlearnable(target)) return [];
  const covers = (series: Series, share: number): boolean => {
    const { days, varies } = overlap(target, series);
    return varies && days >= share * overlap(target, target).days;
  };
  const candidates = all.filter(
    (series) =>
      series.name !== target.name &&
      series.synthetic === target.synthetic &&
      !isModelled(series) &&
      !whyUnlearnable(series),
  );
  const usable = candidates.filter((series) => driverRole(series) !== 'other' && covers(series, 0.5));
  // One short gauge would cut every model's record down to its own.
  const longest = Math.max(...usable.map((series) => overlap(target, series).days));
  const weather = usable.filter((series) => overlap(target, series).days >= 0.8 * longest);
  return weather.length > 0
    ? weather
    : candidates.filter((series) => covers(series, 0.9)).slice(0, MOST_UNNAMED_DRIVERS);
}
