/** A study's results in sentences, and the facts that its tables share. */
import { SHORT_MONTH_NAMES } from '../calendar/dates.ts';
import { integrateSpan, monthsOf, type Timeline } from '../calendar/timeline.ts';
import { timelineOf } from '../model/check.ts';
import { LEAST_GAIN } from '../selection/iterative.ts';
import { typicalRun } from '../selection/tally.ts';
import { mean, range, sum } from '../statistics/summary.ts';
import { formatNumber, listInWords, plural } from '../units/format.ts';
import { describeCandidate, type Candidate } from './candidates.ts';
import { selectedInputs } from './choices.ts';
import { energiesOf, gainOf, moneyOf, monthsBetween, wetSeason, type Gain } from './gains.ts';
import type { Assessment, Ceiling, Curve, Study } from './results.ts';
import { ASSUMED_PRICE, type ForecastChoice } from './settings.ts';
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

export const priceOf = ({ settings, ceiling }: Study): number => settings.price ?? ceiling.price ?? ASSUMED_PRICE;

/** The mean of each month of the year. */
export function meansByMonth(timeline: Timeline, values: Float64Array): number[] {
  const spans = monthsOf(timeline);
  return range(12).map((month) => {
    const own = spans.filter(({ key }) => key % 12 === month);
    return sum(own.map((span) => integrateSpan(span, values))) / sum(own.map(({ days }) => days));
  });
}

export function seasonOf({ settings, ceiling }: Study): { from: number; to: number } {
  return settings.season ?? wetSeason(meansByMonth(timelineOfCeiling(ceiling), ceiling.inflow));
}

export function describeMonths(months: readonly number[]): string {
  const [first, last] = [SHORT_MONTH_NAMES[months[0]], SHORT_MONTH_NAMES[months[months.length - 1]]];
  return months.length === 1 ? first : `${first} to ${last}`;
}

/** The chosen season and the rest of the year, as months from 0. */
export function seasonsOf(study: Study): number[][] {
  const season = seasonOf(study);
  const months = monthsBetween(season);
  return months.length === 12
    ? [months]
    : [months, monthsBetween({ from: (season.to % 12) + 1, to: ((season.from + 10) % 12) + 1 })];
}

export function informedGain({ baseline }: Ceiling, { informed, control }: Assessment, window: Window): Gain {
  return gainOf(informed.seeds, baseline.seeds, window, control);
}

export const perfectGain = ({ perfect, baseline }: Ceiling, window: Window): Gain =>
  gainOf(perfect.seeds, baseline.seeds, window);

/** A gain as a share of the gap to perfect foresight. Undefined where there is no gap to speak of. */
export function shareOfGap(gain: number, ceiling: Ceiling, window: Window): number | undefined {
  const gap = perfectGain(ceiling, window).gain;
  return gap > 1e-5 * Math.abs(energiesOf(ceiling.perfect.seeds, window)[0]) ? gain / gap : undefined;
}

export const verdictOf = ({ gain, withinNoise }: Gain): string =>
  withinNoise ? 'Within the noise' : gain > 0 ? 'A clear gain' : 'A clear loss';

function describeForecasts({ source, skill, archive, percentile }: ForecastChoice): string {
  const name = archive === undefined ? 'the archive' : `“${archive}”`;
  const statistic =
    percentile === undefined ? `the mean of ${name}` : `percentile ${formatNumber(percentile)} of ${name}`;
  if (source === 'archive') return `forecasts from ${statistic}`;
  if (source === 'resampled') return `synthetic forecasts with the errors of ${statistic}`;
  return source === 'skill' ? `synthetic forecasts of skill ${formatNumber(skill)}` : 'perfect forecasts';
}

const energy = (value: number): string => `${formatNumber(value, 3)} GWh`;
const worth = (gain: number, study: Study): string =>
  `${energy(gain)} a year, or ${formatNumber(moneyOf(gain, priceOf(study)), 3)} million`;

function describeInputs(inputs: readonly Candidate[], { step }: Ceiling): string {
  return listInWords(inputs.map((input) => `“${describeCandidate(input, step)}”`));
}

/** The study in a sentence or two, for whoever must decide whether to pay for a forecast. */
export function answerOf(study: Study): string[] {
  const { ceiling, assessment } = study;
  if (!assessment) return [];
  const gain = informedGain(ceiling, assessment, 'all');
  const judged = ceiling.heldOutFrom ? informedGain(ceiling, assessment, 'heldOut') : gain;
  const where = ceiling.heldOutFrom
    ? `On years that the search had not seen, the ${judged.gain < 0 ? 'loss' : 'gain'} is ${energy(Math.abs(judged.gain))}, which`
    : 'That';
  return [
    `With ${describeForecasts(assessment.forecast)}, ${ceiling.reservoir} ${gain.gain < 0 ? 'loses' : 'gains'} ${worth(Math.abs(gain.gain), study)}. ${where} is ${judged.withinNoise ? 'within' : 'more than'} the noise.`,
    ...(assessment.forecast.source === 'perfect'
      ? ['No real forecast is perfect, so a service is worth less than this.']
      : []),
  ];
}

/** What a skill gains is judged beyond what no skill does, which is the work of the search alone. */
export function gainAtSkill(
  { baseline }: Ceiling,
  { points }: Curve,
  point: Curve['points'][number],
  window: Window,
): Gain {
  return gainOf(point.seeds, baseline.seeds, window, points.find(({ skill }) => skill === 0)?.seeds);
}

export function curveFindings(study: Study): string[] {
  const { ceiling, curve } = study;
  if (!curve) return [];
  const [window, years] = ceiling.heldOutFrom
    ? (['heldOut', 'the held-out years'] as const)
    : (['all', 'all years'] as const);
  const lastUnclear = curve.points.findLastIndex((point) => {
    const { gain, withinNoise } = gainAtSkill(ceiling, curve, point, window);
    return withinNoise || gain < 0;
  });
  const least = curve.points.at(lastUnclear + 1);
  if (!least)
    return [
      `Even at a skill of ${formatNumber(curve.points[lastUnclear].skill)}, the gain on ${years} is not clear of the noise.`,
    ];
  const { gain } = gainAtSkill(ceiling, curve, least, 'all');
  return [
    `The gain on ${years} is clear of the noise from a skill of ${formatNumber(least.skill)}, which over all years is worth ${worth(gain, study)}.`,
  ];
}

export function ceilingFindings(study: Study): string[] {
  const { ceiling, settings } = study;
  const baseline = mean(energiesOf(ceiling.baseline.seeds, 'all'));
  const isAssumed = settings.price === undefined && ceiling.price === undefined;
  const findings = [
    `Perfect information is worth ${worth(perfectGain(ceiling, 'all').gain, study)} at ${isAssumed ? 'an assumed ' : ''}${formatNumber(priceOf(study))} a MWh. No forecast can be worth more against this baseline.`,
  ];
  if (ceiling.today > baseline * (1 + 1e-5))
    findings.push(
      `Today’s rules make ${energy(ceiling.today - baseline)} a year more than the baseline. Rules that hold a level or pass the inflow act on the inflow of the step itself, which ` +
        (ceiling.design.kind === 'rules'
          ? 'the study’s limits may restrict.'
          : 'the baseline does not know. For the value of a forecast beyond them, take the project’s own rules as the baseline.'),
    );
  return findings;
}

export function selectionFindings({ ceiling, selection }: Study): string[] {
  if (!selection) return [];
  const { given, selected } = typicalRun(selection.runs);
  if (selected.length === 0)
    return [
      `No candidate adds as much as ${LEAST_GAIN} to R². Unless you choose others, the study goes on with ${describeInputs(selectedInputs(selection), ceiling)}.`,
    ];
  const total = given + sum(selected.map(({ gain }) => gain));
  return [
    `The most typical of ${plural(selection.runs.length, 'run')} selects ${describeInputs(selectedInputs(selection), ceiling)}. ` +
      `That raises the R² of the difference in releases from ${formatNumber(given, 2)}, with what the baseline knows, to ${formatNumber(total, 2)}.`,
  ];
}

export function assessmentFindings(study: Study): string[] {
  const { ceiling, assessment } = study;
  if (!assessment) return [];
  function judge(gain: Gain, where: string): string {
    const margin = gain.margin === undefined ? 'one year is too few to tell' : `chance spans ± ${energy(gain.margin)}`;
    const control = `forecasts of the wrong years ${gain.control < 0 ? 'lose' : 'gain'} ${energy(Math.abs(gain.control))}`;
    const verdict = gain.withinNoise
      ? 'That is within the noise, which has two parts'
      : 'That is more than the noise, which has two parts';
    return `${where}, they ${gain.gain < 0 ? 'lose' : 'gain'} ${worth(Math.abs(gain.gain), study)}. ${verdict}: ${margin}, and ${control}.`;
  }
  const all = informedGain(ceiling, assessment, 'all');
  const share = shareOfGap(all.gain, ceiling, 'all');
  const closing =
    share !== undefined && share > 0
      ? ` They close ${formatNumber(100 * share, 2)} % of the gap to perfect foresight.`
      : '';
  return [
    `The informed policy uses ${describeForecasts(assessment.forecast)}, of ${describeInputs(assessment.inputs, ceiling)}.${closing}`,
    judge(all, 'Over all years'),
    ceiling.heldOutFrom === undefined
      ? 'No years were held out, so the gain may be smaller on years that the search has not seen.'
      : judge(informedGain(ceiling, assessment, 'heldOut'), `On the held-out years, from ${ceiling.heldOutFrom}`),
    ...(all.bySeed.length === 1 ? ['With one seed, the noise of the search itself is unknown.'] : []),
  ];
}
