/** A project keeps one study for each reservoir, and knows which of its steps still hold. */
import { InputError } from '../../../core/base/errors.ts';
import { findByName, type Series } from '../../../core/base/series.ts';
import { choose, periodOf, timelineOf, type Model } from '../../../core/engine/model.ts';
import type { ReportSection } from '../../../core/exchange/reports.ts';
import {
  searchBudget,
  chooseReservoir,
  isArchive,
  isLead,
  candidateSeries,
  selectedInputs,
  seriesInUse,
  STEPS,
  studySchema,
  valueSection,
  type Budget,
  type Candidate,
  type Settings,
  type StepName,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind } from '../../store/results.ts';

export const studies = resultKind('value.study', studySchema);

/** A project as it stood when a study began, and the settings with their defaults looked up. */
export interface Subject extends Budget {
  readonly model: Model;
  readonly series: readonly Series[];
  readonly settings: Settings;
  readonly reservoir: string;
  readonly others: readonly string[];
  readonly climates: readonly string[];
  /** What each step rests on. */
  readonly basis: {
    readonly ceiling: string;
    readonly selection: string;
    assessment(inputs: readonly Candidate[]): string;
    curve(inputs: readonly Candidate[]): string;
    climate(inputs: readonly Candidate[], name: string): string;
  };
}

export function subjectOf({ model, series }: Pick<Project, 'model' | 'series'>, settings: Settings): Subject {
  const reservoir = chooseReservoir(model, settings.reservoir).name;
  const period = periodOf(model, settings.period);
  const others = settings.otherSeries ?? candidateSeries(model, series, reservoir, period);
  const contents = (names: readonly (string | undefined)[]): unknown[] =>
    names.map((name) => {
      const found = name === undefined ? undefined : findByName(series, name);
      return found ? fingerprint(found) : name;
    });
  const { heldOutYears, limits, baseline, seed, seeds, forecast } = settings;
  const budget = searchBudget(settings, timelineOf(model, period).count);
  const { step, waterYearStart, rules, zones, parameters, derivedSeries } = model;
  const elements = model.elements.map(({ position, note, guesses, ...element }) => element);
  const ceiling = fingerprint([
    [reservoir, period, step, waterYearStart, elements, rules, zones, parameters, derivedSeries],
    seriesInUse(model, series).map(fingerprint),
    [heldOutYears, limits, baseline, budget.evaluations, seed, seeds],
  ]);
  const told = (inputs: readonly Candidate[]): unknown[] => [
    ceiling,
    inputs,
    contents(inputs.flatMap((input) => (isLead(input) ? [] : input.name))),
  ];
  const archive = [
    forecast.percentile,
    contents([forecast.archive ?? series.find(isArchive)?.name, forecast.observed]),
  ];
  const source = [
    forecast.source,
    { perfect: [], skill: [forecast.skill], archive, resampled: archive }[forecast.source],
  ];
  const repeats = budget.repeatEvaluations;
  return {
    ...budget,
    model,
    series,
    settings: { ...settings, reservoir },
    reservoir,
    others,
    climates:
      settings.climates?.map((name) => choose(model.inflowSets, name, 'set of inflows').name) ??
      model.inflowSets.map(({ name }) => name),
    basis: {
      ceiling,
      selection: fingerprint([ceiling, settings.horizon, settings.selectionRuns, contents(others)]),
      assessment: (inputs) => fingerprint([told(inputs), source]),
      curve: (inputs) => fingerprint([told(inputs), settings.skills, repeats]),
      climate(inputs, name) {
        const set = findByName(model.inflowSets, name);
        return fingerprint([
          told(inputs),
          source,
          repeats,
          set,
          contents(set?.substitutions.map(({ by }) => by) ?? []),
        ]);
      },
    },
  };
}

/** The study without those of its steps that other settings, or a changed project, would compute differently. */
export function currentPart({ basis, settings, climates }: Subject, study: Study | undefined): Study | undefined {
  if (study?.ceiling.basis !== basis.ceiling) return undefined;
  const selection = study.selection?.basis === basis.selection ? study.selection : undefined;
  const inputs = settings.inputs ?? (selection && selectedInputs(selection));
  return {
    settings,
    ceiling: study.ceiling,
    selection,
    assessment: inputs && study.assessment?.basis === basis.assessment(inputs) ? study.assessment : undefined,
    curve: inputs && study.curve?.basis === basis.curve(inputs) ? study.curve : undefined,
    climates: climates.flatMap((name) =>
      study.climates.filter((each) => inputs && each.basis === basis.climate(inputs, name)),
    ),
  };
}

/** The steps that have a result which no longer holds. */
export function outOfDateSteps(project: Project, settings: Settings, study: Study): StepName[] {
  let current: Study | undefined;
  try {
    // A set of inflows that is no longer asked for is not thereby out of date.
    const climates = study.climates.map(({ name }) => name);
    current = currentPart({ ...subjectOf(project, { ...settings, climates: [] }), climates }, study);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return STEPS.filter((step) =>
    step === 'climates' ? study.climates.length > (current?.climates.length ?? 0) : study[step] && !current?.[step],
  );
}

export function valueReports(project: Project): ReportSection[] {
  return project.results.list(studies).flatMap(({ key }) => {
    const study = project.results.get(studies, key);
    // The screen cannot reach the study of a reservoir that is gone, so the report does not show it.
    const isShown = study && project.model.elements.some(({ name }) => name === key);
    return isShown ? valueSection(study, outOfDateSteps(project, study.settings, study).length > 0) : [];
  });
}
