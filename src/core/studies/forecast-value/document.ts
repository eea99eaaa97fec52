/** A study as scripts read it. These keys are published: add to them, and never rename one. */
import { mean, sum } from '../../base/arrays.ts';
import { yearSpans } from '../../base/time.ts';
import type { Diagnostics } from '../../inflows/ensembles.ts';
import { tally } from '../../numerics/learning.ts';
import { candidateId } from './candidates.ts';
import { informedGain, perfectGain, studyPrice, monthsBySeason, shareOfGap, timelineOfCeiling } from './figures.ts';
import { headlineFindings, listFindings, studyNotes } from './findings.ts';
import { energiesBySeed, gainOverBaseline, meanOutcome, revenueInMillions, scoredWindows, type Gain } from './gains.ts';
import type { Assessment, Ceiling, Performance, Study } from './results.ts';
import type { Window } from './site.ts';

/** The figures over all years, with those of the training and the held-out years inside them. */
function policyDocument(
  study: Study,
  ceiling: Ceiling,
  seeds: readonly Performance[],
  gainIn?: (window: Window) => Gain,
): object {
  function figures(window: Window): object {
    const energies = energiesBySeed(seeds, window);
    const found = gainIn?.(window);
    return {
      energyPerYear: mean(energies),
      energyPerYearBySeed: energies,
      ...(found && {
        gainPerYear: found.gain,
        millionsPerYear: revenueInMillions(found.gain, studyPrice(study)),
        shareOfGap: shareOfGap(found.gain, ceiling, window) ?? null,
        margin: found.margin ?? null,
        withinNoise: found.withinNoise,
      }),
    };
  }
  const { years, generated, stored } = meanOutcome(seeds, 'all');
  return {
    ...figures('all'),
    ...Object.fromEntries(
      scoredWindows(seeds[0]).flatMap((window) => (window === 'all' ? [] : [[window, figures(window)]])),
    ),
    years: yearSpans(timelineOfCeiling(ceiling), ceiling.yearStart).map(({ key }, index) => ({
      year: key,
      energy: years[index],
    })),
    seasons: monthsBySeason(study).map((months) => ({
      months: months.map((month) => month + 1),
      generatedPerYear: sum(months.map((month) => generated[month])),
      storedPerYear: sum(months.map((month) => stored[month])),
    })),
  };
}

function policiesDocument(study: Study, ceiling: Ceiling, assessment: Assessment | undefined): object {
  return {
    perfect: policyDocument(study, ceiling, ceiling.perfect.seeds, (window) => perfectGain(ceiling, window)),
    baseline: policyDocument(study, ceiling, ceiling.baseline.seeds),
    informed: assessment
      ? policyDocument(study, ceiling, assessment.informed.seeds, (window) => informedGain(ceiling, assessment, window))
      : null,
    control: assessment ? policyDocument(study, ceiling, assessment.control) : null,
  };
}

const withoutSamples = ({ observed, forecast, logErrors, ...scores }: Diagnostics): object => scores;

export function studyDocument(study: Study): object {
  const { ceiling, selection, assessment, curve } = study;
  return {
    ...policiesDocument(study, ceiling, assessment),
    reservoir: ceiling.reservoir,
    period: { start: ceiling.start, end: ceiling.end, heldOutFrom: ceiling.heldOutFrom ?? null },
    price: studyPrice(study),
    evaluations: ceiling.evaluations,
    selection: selection
      ? tally(selection.runs, selection.candidates.length).map(({ candidate, frequency, position, gain, share }) => ({
          id: candidateId(selection.candidates[candidate]),
          frequency,
          position: position ?? null,
          r2: gain ?? null,
          shareOfR2: share ?? null,
        }))
      : [],
    inputs: assessment?.inputs.map(candidateId) ?? [],
    forecasts: assessment?.forecast.source ?? null,
    diagnostics: (assessment?.diagnostics ?? []).map(({ input, used, archive }) => ({
      id: candidateId(input),
      used: withoutSamples(used),
      archive: archive ? withoutSamples(archive) : null,
    })),
    curve: (curve?.points ?? []).map(({ skill, seeds }) => ({
      skill,
      gainPerYear: gainOverBaseline(seeds, ceiling.baseline.seeds, 'all').gain,
      heldOutGainPerYear: ceiling.heldOutFrom ? gainOverBaseline(seeds, ceiling.baseline.seeds, 'heldOut').gain : null,
    })),
    climates: study.climates.map((climate) => ({
      name: climate.name,
      ...policiesDocument(study, climate.ceiling, climate.assessment),
    })),
    answer: headlineFindings(study),
    findings: listFindings(study),
    notes: studyNotes(study),
  };
}
