import { range } from '../../../base/arrays.ts';
import { plural } from '../../../base/units.ts';
import {
  lagged,
  seasonWave,
  trailingMeans,
  type Channel,
  type DailyRecord,
  type Role,
} from '../../../inflows/learned.ts';

/** The mean of some drivers over `days`, ending `lag` days before the day that is modelled. A sum differs only in scale. */
interface WeatherInput {
  readonly kind: 'weather';
  readonly channels: readonly number[];
  readonly lag: number;
  readonly days: number;
}

export type GenerationInput =
  WeatherInput | { readonly kind: 'season'; readonly wave: 'sine' | 'cosine' } | { readonly kind: 'weekend' };

function regionalMean({ channels }: DailyRecord, regions: readonly number[]): Float64Array {
  return channels[regions[0]].values.map(
    (_, day) => regions.reduce((total, region) => total + channels[region].values[day], 0) / regions.length,
  );
}

export function readInput(record: DailyRecord, input: GenerationInput): Float64Array {
  if (input.kind === 'season') return seasonWave(record.calendar, input.wave);
  // Day 0 was a Thursday.
  if (input.kind === 'weekend')
    return Float64Array.from(record.calendar.dates, (date) => +[2, 3].includes(((date % 7) + 7) % 7));
  return lagged(trailingMeans(regionalMean(record, input.channels), input.days), input.lag);
}

export function describeInput(input: GenerationInput, channels: readonly Pick<Channel, 'name' | 'role'>[]): string {
  if (input.kind !== 'weather') return input.kind === 'season' ? 'Time of year' : 'Weekend';
  const { name, role } = channels[input.channels[0]];
  const subject = input.channels.length > 1 ? `Mean ${role} of ${input.channels.length} regions` : name;
  if (input.days > 1) return `${subject}, last ${input.days} days`;
  return input.lag === 0 ? `${subject}, same day` : `${subject}, ${plural(input.lag, 'day')} earlier`;
}

/** An input that correlates less than this with generation is dropped. */
const WEAKEST_CORRELATION = 0.1;
/** The longest lag or window: the first of these that costs few samples at the start of the weather record. */
const MEMORIES = [180, 90, 30, 7];
/** A catchment has quick stores and slow ones, so one window of rain is not enough. */
const RAIN_WINDOWS = [3, 7, 14, 30, 60, 90, 180];

/** |r| between `target` and `values` of `lag` days before, over the days on which both have a value. */
function laggedCorrelation(target: Float64Array, values: Float64Array, lag: number): number {
  const centre = [target, values].map((series) => series.find(Number.isFinite) ?? 0);
  // prettier-ignore
  let count = 0, sumX = 0, sumY = 0, sumXX = 0, sumYY = 0, sumXY = 0;
  for (let day = lag; day < target.length; day++) {
    const x = values[day - lag] - centre[1];
    const y = target[day] - centre[0];
    if (Number.isNaN(x + y)) continue;
    count++;
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumYY += y * y;
    sumXY += x * y;
  }
  const r = (count * sumXY - sumX * sumY) / Math.sqrt((count * sumXX - sumX * sumX) * (count * sumYY - sumY * sumY));
  return Number.isFinite(r) ? Math.abs(r) : 0;
}

function bestCorrelated(candidates: readonly number[], correlationAt: (candidate: number) => number): number {
  const correlations = candidates.map(correlationAt);
  return candidates[correlations.indexOf(Math.max(...correlations))];
}

function weatherInputs(record: DailyRecord, channels: readonly number[], isWhole: boolean): WeatherInput[] {
  const [target, values] = [record.channels[0].values, regionalMean(record, channels)];
  const samples = (lag: number): number =>
    target.filter((value, day) => !Number.isNaN(value + values[day - lag])).length;
  const memory = MEMORIES.find((lag) => samples(lag) >= 0.8 * samples(0)) ?? 1;
  const correlationAt = (lag: number, days: number): number =>
    laggedCorrelation(target, trailingMeans(values, days), lag);
  const lag = bestCorrelated(range(memory + 1), (candidate) => correlationAt(candidate, 1));
  const days = bestCorrelated(range(memory + 1).slice(1), (candidate) => correlationAt(0, candidate));
  const isRain = record.channels[channels[0]].role === 'rain';
  const windows = [
    days,
    ...(isRain ? [lag + 1] : []),
    ...(isWhole ? [1] : []),
    ...(isWhole && isRain ? RAIN_WINDOWS : []),
  ];
  const kept = [...new Set(windows)]
    .filter((window) => window <= memory && (window > 1 || lag > 0))
    .sort((a, b) => a - b);
  return [{ lag, days: 1 }, ...kept.map((window) => ({ lag: 0, days: window }))]
    .filter((choice) => correlationAt(choice.lag, choice.days) >= WEAKEST_CORRELATION)
    .map((choice) => ({ kind: 'weather', channels, ...choice }));
}

/** Lags and windows of each driver, and of the mean of the regions, by their correlation with the record's target. */
export function chooseInputs(record: DailyRecord): GenerationInput[] {
  const drivers = range(record.channels.length).slice(1);
  const driverGroup = (index: number): `${Role | 'target'} ${string}` => {
    const { role, quantity } = record.channels[index];
    return `${role} ${role === 'other' ? index : quantity}`;
  };
  const weather = [...Map.groupBy(drivers, driverGroup).values()].flatMap((regions) => [
    ...weatherInputs(record, regions, true),
    ...(regions.length > 1 ? regions.flatMap((region) => weatherInputs(record, [region], false)) : []),
  ]);
  return [...weather, { kind: 'season', wave: 'sine' }, { kind: 'season', wave: 'cosine' }, { kind: 'weekend' }];
}
