/** A study's results in sentences. */
import { mean, sum } from '../../base/arrays.ts';
import { formatNumber, listInWords } from '../../base/units.ts';
import { SOURCES } from '../../inflows/ensembles.ts';
import { LEAST_GAIN, typicalRun } from '../../numerics/learning.ts';
import { describeCandidate, isLead, type Candidate } from './candidates.ts';
import { MOST_OTHERS, selectedInputs } from './choices.ts';
import { gainAtSkill, informedGain, perfectGain, shareOfGap, studyPrice } from './figures.ts';
import { energiesBySeed, revenueInMillions, type Gain } from './gains.ts';
import { KEPT_LIMITS } from './limits.ts';
import type { Ceiling, Study } from './results.ts';
import { isEnsembleSource, type ForecastChoice } from './settings.ts';

function describeForecasts({ source, skill, archive, percentile }: ForecastChoice): string {
  if (isEnsembleSource(source)) {
    const words = source === 'best' ? 'the best source of each flow' : SOURCES[source].words;
    return `forecasts from ${words} (${percentile === undefined ? 'the mean' : `percentile ${formatNumber(percentile)}`} of the members)`;
  }
  const name = archive === undefined ? 'the archive' : `“${archive}”`;
  const statistic =
    percentile === undefined ? `the mean of ${name}` : `percentile ${formatNumber(percentile)} of ${name}`;
  if (source === 'archive') return `forecasts from ${statistic}`;
  if (source === 'resampled') return `synthetic forecasts with the errors of ${statistic}`;
  return source === 'skill' ? `synthetic forecasts of skill ${formatNumber(skill)}` : 'perfect forecasts';
}

const energy = (value: number): string => `${formatNumber(value, 3)} GWh`;
const inCurrency = (amount: string, { ceiling: { currency } }: Study): string =>
  currency ? `${amount} ${currency}` : amount;
const worth = (gain: number, study: Study): string =>
  inCurrency(
    `${energy(gain)} a year, or ${formatNumber(revenueInMillions(gain, studyPrice(study)), 3)} million`,
    study,
  );

function describeInputs(inputs: readonly Candidate[], { step }: Ceiling): string {
  return listInWords(inputs.map((input) => `“${describeCandidate(input, step)}”`));
}

/** The study in a sentence or two, for whoever must decide whether to pay for a forecast. */
export function headlineFindings(study: Study): string[] {
  const { ceiling, assessment } = study;
  if (!assessment) return [];
  const gain = informedGain(ceiling, assessment, 'all');
  const judged = ceiling.heldOutFrom ? informedGain(ceiling, assessment, 'heldOut') : gain;
  const overRules = mean(energiesBySeed(assessment.informed.seeds, 'all')) - ceiling.today;
  const where = ceiling.heldOutFrom
    ? `On years that the search had not seen, the ${judged.gain < 0 ? 'loss' : 'gain'} is ${energy(Math.abs(judged.gain))}, which`
    : 'That';
  return [
    `With ${describeForecasts(assessment.forecast)}, ${ceiling.reservoir} ${gain.gain < 0 ? 'loses' : 'gains'} ${worth(Math.abs(gain.gain), study)}, against a baseline policy with none. ${where} is ${judged.withinNoise ? 'within' : 'more than'} the noise.`,
    `Over all years it makes ${energy(Math.abs(overRules))} ${overRules < 0 ? 'less' : 'more'} a year than today’s rules.`,
    ...(assessment.forecast.source === 'perfect'
      ? ['No real forecast is perfect, so a service is worth less than this.']
      : []),
  ];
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
  const gains = curve.points
    .filter(({ skill }) => skill > 0 && skill < 1)
    .map((point) => `${energy(gainAtSkill(ceiling, curve, point, 'all').gain)} at ${formatNumber(point.skill)}`);
  return [
    ...(gains.length > 0
      ? [`By the forecast’s skill, where 1 is perfect, the yearly gain is ${listInWords(gains)}.`]
      : []),
    least
      ? `On ${years} the gain is clear of the noise from a skill of ${formatNumber(least.skill)}.`
      : `On ${years} the gain is not clear of the noise even at a skill of ${formatNumber(curve.points[lastUnclear].skill)}.`,
  ];
}

export function ceilingFindings(study: Study): string[] {
  const { ceiling, settings } = study;
  const baseline = mean(energiesBySeed(ceiling.baseline.seeds, 'all'));
  const isAssumed = settings.price === undefined && ceiling.price === undefined;
  const findings = [
    `Perfect foresight is worth ${worth(perfectGain(ceiling, 'all').gain, study)} at ${isAssumed ? 'an assumed ' : ''}${inCurrency(formatNumber(studyPrice(study)), study)} a MWh. No forecast can be worth more against this baseline.`,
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
  const run = selection.runs.length === 1 ? 'The one run' : `The most typical of ${selection.runs.length} runs`;
  return [
    `${run} selects ${describeInputs(selectedInputs(selection), ceiling)}. ` +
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

export const listFindings = (study: Study): string[] => [
  ...ceilingFindings(study),
  ...selectionFindings(study),
  ...assessmentFindings(study),
  ...curveFindings(study),
];

/** What the study under each set of inflows noted, beyond what today's did. */
export function climateNotes({ ceiling, assessment, climates }: Study): string[] {
  const known = [...ceiling.notes, ...(assessment?.notes ?? [])];
  const source = assessment?.forecast.source ?? 'perfect';
  const isResampled = (source === 'archive' || isEnsembleSource(source)) && climates.length > 0;
  return [
    ...(isResampled
      ? [
          `Under other inflows the forecasts are synthetic, with the ${source === 'archive' ? 'archive' : 'ensemble'}’s errors, since it forecast the river as it was.`,
        ]
      : []),
    ...climates.flatMap((climate) =>
      [...climate.ceiling.notes, ...climate.assessment.notes]
        .filter((note) => !known.includes(note))
        .map((note) => `With “${climate.name}”: ${note}`),
    ),
  ];
}

export function studyNotes(study: Study): string[] {
  const { settings, ceiling, selection, assessment, curve, climates } = study;
  const shorter = [curve?.evaluations, ...climates.map((climate) => climate.ceiling.evaluations)].find(
    (count = Infinity) => count < ceiling.evaluations,
  );
  const others = selection?.candidates.filter((candidate) => !isLead(candidate)).length;
  return [
    ...ceiling.notes,
    ...(settings.otherSeries === undefined && others === MOST_OTHERS
      ? [`Only the first ${MOST_OTHERS} of the project’s other series were candidates.`]
      : []),
    ...(assessment?.notes ?? []),
    ...climateNotes(study),
    ...(shorter
      ? [
          `The searches for the curve and the climates had ${shorter} evaluations each, and the others ${ceiling.evaluations}.`,
        ]
      : []),
  ];
}

/** The notes that are reasons for doubt, and the defaults that stand in for what the project does not say. */
export function studyWarnings(study: Study): string[] {
  const { settings, ceiling, selection } = study;
  const isPriceAssumed = settings.price === undefined && ceiling.price === undefined;
  const selectsNothing = selection && !settings.inputs && typicalRun(selection.runs).selected.length === 0;
  return [
    ...studyNotes(study).filter((note) => !note.startsWith(KEPT_LIMITS)),
    ...(isPriceAssumed
      ? [
          `The project has no price of energy, so a MWh is taken to be worth ${inCurrency(String(studyPrice(study)), study)}.`,
        ]
      : []),
    ...(selectsNothing ? selectionFindings(study) : []),
  ];
}
