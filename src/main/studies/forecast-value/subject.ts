/** What a study is of, and which of its saved steps can be taken up again. */
import { attempt } from '../../../core/base/errors.ts';
import { findByName, type AnySeries, type Series } from '../../../core/base/series.ts';
import { choose, dailySeries, periodOf, type Model } from '../../../core/engine/model.ts';
import { toIds, type Contents, type InflowSet } from '../../../core/engine/model.ts';
import {
  searchBudget,
  chooseReservoir,
  isArchive,
  isLead,
  candidateSeries,
  selectedInputs,
  STEPS,
  valueStudy,
  type Budget,
  type Candidate,
  type Settings,
  type StepName,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import { seriesValues } from '../../../core/studies/subject.ts';
import { fingerprint, fingerprintParts } from '../../store/checksum.ts';
import { inputsFingerprint, type SavedStudy } from '../../workbench/results/saved.ts';
import { countDailySteps, inWholeDays } from '../../../core/studies/daily.ts';

/** A project as it stood when a study began, and the settings with their defaults looked up. */
export interface Subject extends Budget {
  readonly model: Model;
  readonly stored: readonly AnySeries[];
  /** The same by days. */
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

/** How a step's basis knows what it rests on. Format 1 knew things by their names. */
export interface Identity {
  readonly ceiling: string;
  series(series: AnySeries): unknown;
  input(input: Candidate): unknown;
  inflowSet(set: InflowSet): unknown;
}

function identityByIds(contents: Contents, settings: Settings): Identity {
  const id = (name: string): string => toIds(contents)('series', name);
  return {
    ceiling: inputsFingerprint(contents, valueStudy, { settings }),
    series: (series) => fingerprintParts(seriesValues({ ...series, name: id(series.name) })),
    input: (input) => (isLead(input) ? input : id(input.name)),
    inflowSet: ({ name, factors, substitutions }) => [
      toIds(contents)('inflows', name),
      factors,
      substitutions.map(({ series }) => id(series)),
    ],
  };
}

export function subjectOf(
  { model, series }: Contents,
  settings: Settings,
  identity = identityByIds({ model, series }, settings),
): Subject {
  const reservoir = chooseReservoir(model, settings.reservoir).name;
  const period = periodOf(model, settings.period);
  const others =
    settings.otherSeries ?? candidateSeries(model, dailySeries({ model, series }), reservoir, inWholeDays(period));
  const contents = (names: readonly (string | undefined)[]): unknown[] =>
    names.map((name) => {
      const found = name === undefined ? undefined : findByName(series, name);
      return found ? identity.series(found) : name;
    });
  const [{ forecast }, { ceiling }] = [settings, identity];
  const budget = searchBudget(settings, countDailySteps(model, period));
  const withInputs = (inputs: readonly Candidate[]): unknown[] => [
    ceiling,
    inputs.map((input) => identity.input(input)),
    contents(inputs.flatMap((input) => (isLead(input) ? [] : input.name))),
  ];
  const archive = [
    forecast.percentile,
    contents([forecast.archive ?? dailySeries({ model, series }).find(isArchive)?.name, forecast.observed]),
  ];
  const source = [
    forecast.source,
    { perfect: [], skill: [forecast.skill], archive, resampled: archive }[forecast.source],
  ];
  const repeats = budget.repeatEvaluations;
  return {
    ...budget,
    model,
    stored: series,
    series: dailySeries({ model, series }),
    settings: { ...settings, reservoir },
    reservoir,
    others,
    climates:
      settings.climates?.map((name) => choose(model.inflowSets, name, 'set of inflows').name) ??
      model.inflowSets.map(({ name }) => name),
    basis: {
      ceiling,
      selection: fingerprint([ceiling, settings.horizon, settings.selectionRuns, contents(others)]),
      assessment: (inputs) => fingerprint([withInputs(inputs), source]),
      curve: (inputs) => fingerprint([withInputs(inputs), settings.skills, repeats]),
      climate(inputs, name) {
        const set = findByName(model.inflowSets, name);
        return fingerprint([
          withInputs(inputs),
          source,
          repeats,
          set && identity.inflowSet(set),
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
export function outOfDateSteps(contents: Contents, settings: Settings, study: Study): StepName[] {
  // A set of inflows that is no longer asked for is not thereby out of date.
  const climates = study.climates.map(({ name }) => name);
  const { value: current } = attempt(() =>
    currentPart({ ...subjectOf(contents, { ...settings, climates: [] }), climates }, study),
  );
  return STEPS.filter((step) =>
    step === 'climates' ? study.climates.length > (current?.climates.length ?? 0) : study[step] && !current?.[step],
  );
}

const STEP_INPUTS: Record<StepName, string> = {
  ceiling: 'inputs of the ceiling',
  selection: 'inputs of the selection',
  assessment: 'forecasts',
  curve: 'inputs of the curve of skills',
  climates: 'inputs of the climates',
};

export const steppedValueStudy: SavedStudy<Study, Pick<Study, 'settings'>> = {
  ...valueStudy,
  changedWork: (contents, study, { settings }) =>
    outOfDateSteps(contents, settings, study).map((step) => STEP_INPUTS[step]),
};
