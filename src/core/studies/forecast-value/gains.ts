/** What a policy gains on the baseline, and whether that is more than chance would give. */
import { mean, range, sum } from '../../base/arrays.ts';
import { standardDeviation } from '../../numerics/statistics.ts';
import type { Outcome, Performance } from './results.ts';
import type { Window } from './site.ts';

/** Without held-out years, there is only the one window. */
export const scoredWindows = ({ heldOut }: Performance): Window[] =>
  heldOut ? ['all', 'training', 'heldOut'] : ['all'];

const outcomesBySeed = (seeds: readonly Performance[], window: Window): Outcome[] =>
  seeds.flatMap((each) => each[window] ?? []);

export const energiesBySeed = (seeds: readonly Performance[], window: Window): number[] =>
  outcomesBySeed(seeds, window).map(({ energyPerYear }) => energyPerYear);

/** The seed whose run is drawn: the middle one by energy over the training years. */
export function middleSeed(seeds: readonly Performance[]): number {
  const energies = energiesBySeed(seeds, 'training');
  return range(seeds.length).sort((a, b) => energies[a] - energies[b])[seeds.length >> 1];
}

export function meanOutcome(seeds: readonly Performance[], window: Window): Outcome {
  const outcomes = outcomesBySeed(seeds, window);
  const meanOverSeeds = (key: 'years' | 'generated' | 'stored'): number[] =>
    outcomes[0][key].map((_, index) => mean(outcomes.map((each) => each[key][index])));
  return {
    energyPerYear: mean(energiesBySeed(seeds, window)),
    years: meanOverSeeds('years'),
    generated: meanOverSeeds('generated'),
    stored: meanOverSeeds('stored'),
  };
}

/** Student's t for 95 %, two-sided: exact for 1 to 4 degrees of freedom, and within 0.5 % beyond. */
export function studentT(freedom: number): number {
  return (
    [12.706, 4.303, 3.182, 2.776][freedom - 1] ?? 1.96 + 2.372 / freedom + 2.823 / freedom ** 2 + 2.556 / freedom ** 3
  );
}

/** Half the 95 % interval of a mean. One value says nothing of its spread. */
function confidenceMargin(values: readonly number[]): number | undefined {
  const freedom = values.length - 1;
  return freedom > 0 ? (studentT(freedom) * standardDeviation(values)) / Math.sqrt(freedom) : undefined;
}

export interface Gain {
  /** GWh a year: the mean over the seeds, and each seed's on its own baseline. */
  readonly gain: number;
  readonly bySeed: readonly number[];
  readonly byYear: readonly number[];
  /** What the same search gains when its forecasts are those of other years. */
  readonly control: number;
  /** Half the 95 % interval, from the spread over seeds and over years. Undefined with a single year. */
  readonly margin?: number;
  readonly withinNoise: boolean;
}

export function gainOverBaseline(
  seeds: readonly Performance[],
  baseline: readonly Performance[],
  window: Window,
  controls: readonly Performance[] = [],
): Gain {
  const [own, base] = [energiesBySeed(seeds, window), energiesBySeed(baseline, window)];
  // Perfect foresight has no seeds, and is set against each baseline.
  const bySeed = base.map((energy, seed) => own[seed % own.length] - energy);
  const [ownYears, baseYears] = [meanOutcome(seeds, window).years, meanOutcome(baseline, window).years];
  const byYear = ownYears.map((energy, year) => energy - baseYears[year]);
  const gain = mean(bySeed);
  const control = controls.length > 0 ? mean(energiesBySeed(controls, window)) - mean(base) : 0;
  const overYears = confidenceMargin(byYear);
  const margin = overYears === undefined ? undefined : Math.hypot(overYears, confidenceMargin(bySeed) ?? 0);
  const beyondControl = gain < 0 ? -gain : gain - Math.max(control, 0);
  const rounding = 1e-6 * Math.abs(mean(base));
  return {
    gain,
    bySeed,
    byYear,
    control,
    margin,
    withinNoise: margin === undefined || beyondControl <= margin + rounding,
  };
}

/** Million a year, from GWh a year and a price for a MWh. */
export const revenueInMillions = (energy: number, price: number): number => (energy * price) / 1000;

/** From 0, both ends included. A season may run across New Year. */
export function monthsBetween({ from, to }: { from: number; to: number }): number[] {
  return range(((to - from + 12) % 12) + 1).map((offset) => (from - 1 + offset) % 12);
}

/** The four months in a row with the most water. */
export function wetSeason(byMonth: readonly number[]): { from: number; to: number } {
  const seasons = range(12).map((first) => ({ from: first + 1, to: ((first + 3) % 12) + 1 }));
  const water = (season: (typeof seasons)[number]): number =>
    sum(monthsBetween(season).map((month) => byMonth[month] || 0));
  return seasons.reduce((a, b) => (water(b) > water(a) ? b : a));
}
