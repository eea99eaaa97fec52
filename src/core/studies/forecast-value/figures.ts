/** The figures that a study's sentences, tables and plots share. */
import { range, sum } from '../../base/arrays.ts';
import { integrateSpan, monthSpans, SHORT_MONTH_NAMES, type Timeline } from '../../base/time.ts';
import { ASSUMED_PRICE, timelineOf } from '../../engine/model.ts';
import { energiesBySeed, gainOverBaseline, monthsBetween, wetSeason, type Gain } from './gains.ts';
import type { Assessment, Ceiling, Curve, Study } from './results.ts';
import type { Window } from './site.ts';
import type { Trajectory } from './trajectory.ts';

export const POLICY_NAMES = { baseline: 'Baseline', informed: 'With forecasts', perfect: 'Perfect foresight' } as const;

export const PLOTTED = [
  { variable: 'level', label: 'Level', quantity: 'level' },
  { variable: 'release', label: 'Release', quantity: 'flow' },
  { variable: 'power', label: 'Power', quantity: 'power' },
] as const;

/** The run of each policy over all years: of the middle seed, where there are several. */
export function policyRuns(
  { perfect, baseline }: Ceiling,
  assessment?: Assessment,
): { policy: keyof typeof POLICY_NAMES; name: string; run: Trajectory }[] {
  const policies = { perfect, baseline, informed: assessment?.informed };
  return (['perfect', 'baseline', 'informed'] as const).flatMap((policy) => {
    const run = policies[policy]?.trajectory;
    return run ? { policy, name: POLICY_NAMES[policy], run } : [];
  });
}

export const timelineOfCeiling = (ceiling: Ceiling): Timeline => timelineOf(ceiling, ceiling);

export const studyPrice = ({ settings, ceiling }: Study): number => settings.price ?? ceiling.price ?? ASSUMED_PRICE;

/** The mean of each month of the year. */
export function meansByMonth(timeline: Timeline, values: Float64Array): number[] {
  const spans = monthSpans(timeline);
  return range(12).map((month) => {
    const own = spans.filter(({ key }) => key % 12 === month);
    return sum(own.map((span) => integrateSpan(span, values))) / sum(own.map(({ days }) => days));
  });
}

export function chosenSeason({ settings, ceiling }: Study): { from: number; to: number } {
  return settings.season ?? wetSeason(meansByMonth(timelineOfCeiling(ceiling), ceiling.inflow));
}

export function describeMonths(months: readonly number[]): string {
  const [first, last] = [SHORT_MONTH_NAMES[months[0]], SHORT_MONTH_NAMES[months[months.length - 1]]];
  return months.length === 1 ? first : `${first} to ${last}`;
}

/** The chosen season and the rest of the year, as months from 0. */
export function monthsBySeason(study: Study): number[][] {
  const season = chosenSeason(study);
  const months = monthsBetween(season);
  return months.length === 12
    ? [months]
    : [months, monthsBetween({ from: (season.to % 12) + 1, to: ((season.from + 10) % 12) + 1 })];
}

export function informedGain({ baseline }: Ceiling, { informed, control }: Assessment, window: Window): Gain {
  return gainOverBaseline(informed.seeds, baseline.seeds, window, control);
}

export const perfectGain = ({ perfect, baseline }: Ceiling, window: Window): Gain =>
  gainOverBaseline(perfect.seeds, baseline.seeds, window);

/** A gain as a share of the gap to perfect foresight. Undefined where there is no gap to speak of. */
export function shareOfGap(gain: number, ceiling: Ceiling, window: Window): number | undefined {
  const gap = perfectGain(ceiling, window).gain;
  return gap > 1e-5 * Math.abs(energiesBySeed(ceiling.perfect.seeds, window)[0]) ? gain / gap : undefined;
}

export const describeVerdict = ({ gain, withinNoise }: Gain): string =>
  withinNoise ? 'Within the noise' : gain > 0 ? 'A clear gain' : 'A clear loss';

/** The gain at a skill of 0 is the control: it comes from the search alone. */
export function gainAtSkill(
  { baseline }: Ceiling,
  { points }: Curve,
  point: Curve['points'][number],
  window: Window,
): Gain {
  return gainOverBaseline(point.seeds, baseline.seeds, window, points.find(({ skill }) => skill === 0)?.seeds);
}
