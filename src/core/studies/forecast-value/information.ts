/** The inputs of a forecast-informed policy: true values, the forecasts of an ensemble or an archive, or synthetic ones. */
import type { Series } from '../../base/series.ts';
import { plural } from '../../base/units.ts';
import {
  daysOfYear,
  diagnose,
  forecastsOfSkill,
  LOG_FLOOR,
  resampleErrors,
  type PairedArchive,
} from '../../inflows/ensembles.ts';
import { seedRandom } from '../../numerics/statistics.ts';
import { archiveForStudy, pairWithRecord, chooseArchive, isArchive } from './archive.ts';
import { isLead, standardised, trueValues, type Candidate } from './candidates.ts';
import type { Assessment } from './results.ts';
import type { EnsembleLeads } from './ensemble-leads.ts';
import { readsArchive, type ForecastChoice } from './settings.ts';
import { siteTimeline, type Site } from './site.ts';

export type Information =
  | { readonly kind: 'skill'; readonly skill: number }
  /** One column for each lead. */
  | { readonly kind: 'given'; readonly columns: readonly Float64Array[] }
  | { readonly kind: 'resampled'; readonly archive: PairedArchive }
  /** Every input is taken from another year: what a policy gains from this, it gains without information. */
  | { readonly kind: 'control' };

/** One column for each input. Other series are measured and not forecast, so only a control changes them. */
function forecastInputs(site: Site, inputs: readonly Candidate[], source: Information, seed: number): Float64Array[] {
  const random = seedRandom(seed, 11);
  const [days, truths] = [daysOfYear(siteTimeline(site)), trueValues(site, inputs)];
  if (source.kind === 'control') return forecastsOfSkill({ days, observed: truths }, 0, random);
  const truth = { days, observed: truths.filter((_, index) => isLead(inputs[index])) };
  let forecasts = truth.observed;
  if (source.kind === 'given') forecasts = [...source.columns];
  else if (source.kind === 'resampled') forecasts = resampleErrors(source.archive, truth, random);
  else if (source.skill < 1) forecasts = forecastsOfSkill(truth, source.skill, random);
  return truths.map((values) => forecasts[truth.observed.indexOf(values)] ?? values);
}

export function standardisedInputs(
  site: Site,
  inputs: readonly Candidate[],
  source: Information,
  seed: number,
): Float64Array[] {
  return standardised(site, forecastInputs(site, inputs, source, seed));
}

export interface OpenedInformation extends Pick<Assessment, 'diagnostics' | 'notes'> {
  readonly source: Information;
}

function notesOnChoice(
  { source, archive }: ForecastChoice,
  series: readonly Series[],
  inputs: readonly Candidate[],
): string[] {
  if (source === 'perfect') return [];
  if (!inputs.some(isLead))
    return [
      'No input is a forecast of inflow, so the source of forecasts plays no part. Other series are taken as measured.',
    ];
  const archives = series.filter(isArchive);
  return readsArchive(source) && archive === undefined && archives.length > 1
    ? [`No archive was chosen, so the study takes “${archives[0].name}”, the first of ${archives.length}.`]
    : [];
}

function notesOnGaps(site: Site, inputs: readonly Candidate[]): string[] {
  return inputs.flatMap((input) => {
    if (isLead(input)) return [];
    // Nothing is known before the first step.
    const gaps = trueValues(site, [input])[0].subarray(1).filter(Number.isNaN).length;
    return gaps > 0
      ? `“${input.name}” has no value for ${plural(gaps, 'step')}, where the policy takes it to be as usual.`
      : [];
  });
}

/**
 * Reads the archive, if the choice has one, against the inflows of `today`. Describes the forecasts that `seed` gets.
 * `asked` is what the choice's source of ensembles said of `today`. Under other inflows, only its errors carry over.
 */
export function openInformation(
  { site, today }: Record<'site' | 'today', Site>,
  series: readonly Series[],
  choice: ForecastChoice,
  inputs: readonly Candidate[],
  seed: number,
  asked?: EnsembleLeads & { readonly isToday: boolean },
): OpenedInformation {
  const leads = inputs.filter(isLead);
  const notes = [...notesOnChoice(choice, series, inputs), ...notesOnGaps(site, inputs)];
  let source: Information = { kind: 'skill', skill: choice.source === 'skill' ? choice.skill : 1 };
  if (asked) {
    const errors = {
      days: daysOfYear(siteTimeline(today)),
      observed: trueValues(today, leads),
      forecast: asked.columns,
    };
    notes.push(...asked.notes);
    source = asked.isToday ? { kind: 'given', columns: asked.columns } : { kind: 'resampled', archive: errors };
  } else if (choice.source === 'archive' && leads.length > 0) {
    const { columns, notes: ofArchive } = archiveForStudy(
      site,
      chooseArchive(series, choice.archive),
      leads,
      choice.percentile,
    );
    notes.push(...ofArchive);
    source = { kind: 'given', columns };
  } else if (choice.source === 'resampled' && leads.length > 0) {
    const { track, notes: ofArchive } = pairWithRecord(today, series, choice, leads);
    notes.push(...ofArchive);
    source = { kind: 'resampled', archive: track };
  }
  if (source.kind === 'resampled') {
    const flows = [site.inflow, ...source.archive.observed, ...source.archive.forecast];
    if (flows.some((values) => values.some((flow) => flow <= 0)))
      notes.push(
        `Some flows are zero or less, and have no logarithm. They count as zero, and ${100 * LOG_FLOOR} % of the mean flow is added to every flow while errors are drawn.`,
      );
  }
  if (choice.source === 'perfect') return { source, notes, diagnostics: [] };
  const days = daysOfYear(siteTimeline(site));
  const [truths, forecasts] = [trueValues(site, leads), forecastInputs(site, leads, source, seed)];
  const archive = source.kind === 'resampled' ? source.archive : undefined;
  const diagnostics = leads.map((input, index) => ({
    input,
    used: diagnose(days, truths[index], forecasts[index]),
    archive: archive && diagnose(archive.days, archive.observed[index], archive.forecast[index]),
  }));
  return { source, notes, diagnostics };
}
