import { clamp, range } from '../../../base/arrays.ts';
import { plural } from '../../../base/units.ts';
import type { Channel, DailyRecord } from '../record.ts';
import { anomalies, type Seasonal } from '../seasonal.ts';
import { lagged, seasonWave, trailingMeans } from '../windows.ts';

/** One input of a forecast. A lag counts back from the day of issue, the last day observed; below 0 it is the future. */
export type Input =
  | { readonly kind: 'anomaly'; readonly channel: number; readonly lag: number; readonly power: number }
  | { readonly kind: 'mean'; readonly channel: number; readonly lag: number; readonly days: number }
  | { readonly kind: 'change'; readonly channel: 0; readonly lag: number }
  | { readonly kind: 'season'; readonly wave: 'sine' | 'cosine' };

/** What is fitted to the training years before any model is. */
export interface Statistics {
  /** For each channel. */
  readonly seasons: readonly Seasonal[];
  /** The target's mean size. */
  readonly typical: number;
  /** No forecast is lower: 0, unless the record goes below it. */
  readonly floor: number;
}

/** Powers of an anomaly stop growing here, or a flood beyond the record would be cubed. */
const LARGEST_RAISED_ANOMALY = 6;

/** Changes are larger when the river is high. Dividing by this evens them out, and is safe at zero and below. */
export function changeScale(value: number, { typical }: Statistics): number {
  return Math.sqrt(Math.abs(value) / typical + 0.25);
}

/** Gives an input's value for each day of issue. */
export function inputReader(
  { calendar, channels }: DailyRecord,
  statistics: Statistics,
): (input: Input) => Float64Array {
  const standard: Float64Array[] = [];
  return (input) => {
    if (input.kind === 'season') return seasonWave(calendar, input.wave);
    const { values, role } = channels[input.channel];
    if (input.kind === 'mean') {
      const means = lagged(trailingMeans(values, input.days), input.lag);
      return role === 'target' ? means.map((value) => Math.asinh((4 * value) / statistics.typical)) : means;
    }
    if (input.kind === 'change') {
      const [later, earlier] = [lagged(values, input.lag), lagged(values, input.lag + 1)];
      return later.map((value, day) => (value - earlier[day]) / changeScale(values[day], statistics));
    }
    standard[input.channel] ??= anomalies(values, statistics.seasons[input.channel], calendar);
    const column = lagged(standard[input.channel], input.lag);
    if (input.power === 1) return column;
    return column.map((value) => clamp(value, -LARGEST_RAISED_ANOMALY, LARGEST_RAISED_ANOMALY) ** input.power);
  };
}

/** The days taken one by one, and the windows taken as means. */
const MEMORY: Record<Channel['role'], { readonly lags: number; readonly windows: readonly number[] }> = {
  target: { lags: 1, windows: [7, 30] },
  rain: { lags: 4, windows: [7, 30] },
  temperature: { lags: 3, windows: [14, 60] },
  snow: { lags: 2, windows: [14] },
  other: { lags: 3, windows: [14] },
};
const CHANGES = 3;

/** The learners' inputs. `daysKnown` of each driver's future are given too. */
export function learnerInputs(channels: readonly Channel[], daysKnown: (channel: Channel) => number): Input[] {
  return [
    ...channels.flatMap((source, channel): Input[] => {
      const [{ lags, windows }, ahead] = [MEMORY[source.role], daysKnown(source)];
      return [
        ...range(lags + ahead).map((index) => ({ kind: 'mean', channel, lag: index - ahead, days: 1 }) as const),
        ...windows.map((days) => ({ kind: 'mean', channel, lag: 0, days }) as const),
      ];
    }),
    ...range(CHANGES).map((lag) => ({ kind: 'change', channel: 0, lag }) as const),
    { kind: 'season', wave: 'sine' },
    { kind: 'season', wave: 'cosine' },
  ];
}

export function describeInput(input: Input, channels: readonly Pick<Channel, 'name'>[]): string {
  if (input.kind === 'season') return 'Time of year';
  const { name } = channels[input.channel];
  if (input.kind === 'mean' && input.days > 1) return `${name}, last ${input.days} days`;
  const { lag } = input;
  const when =
    lag === 0
      ? 'latest day'
      : lag > 0
        ? `${plural(lag, 'day')} earlier`
        : `${plural(-lag, 'day')} ahead (taken as known)`;
  return input.kind === 'change' ? `Change in ${name}, ${when}` : `${name}, ${when}`;
}
