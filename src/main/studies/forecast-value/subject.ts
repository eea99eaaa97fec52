/** What a study is of, and which of its saved steps can be taken up again. */
import { attempt, InputError } from '../../../core/base/errors.ts';
import { findByName, type AnySeries, type Series } from '../../../core/base/series.ts';
import {
  choose,
  dailySeries,
  choosePeriod,
  projectPrice,
  dispatchSettings,
  toIds,
  type Contents,
  type InflowSet,
  type Model,
} from '../../../core/engine/model.ts';
import type { IssuedForecasts } from '../../../core/inflows/learned.ts';
import {
  candidateSeries,
  chooseReservoir,
  flowsAbove,
  isArchive,
  isEnsembleSource,
  isLead,
  isolate,
  readsArchive,
  searchBudget,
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
import type { Project } from '../../store/project.ts';
import { learnedFingerprint, learnedForecasts } from '../../workbench/learned/trained.ts';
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
  /** The trained models' forecasts, where they are the source. */
  readonly learned: () => IssuedForecasts[] | undefined;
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

/** What the ensembles read besides the flows: the project's forecast settings, and the series that those name. */
function ensembleFingerprint(contents: Contents): string {
  const { catchments, forecasts, knownAhead = [] } = dispatchSettings(contents.model);
  const values = (name?: string): unknown => {
    const found = name === undefined ? undefined : findByName(contents.series, name);
    return found && seriesValues({ ...found, name: toIds(contents)('series', found.name) });
  };
  return fingerprintParts([
    catchments.map(({ flow, precipitation, temperature, evaporation, ...parameters }) => [
      [flow, precipitation, temperature, evaporation].map(values),
      parameters,
    ]),
    forecasts.map(({ flow, forecast }) => [flow, forecast].map(values)),
    knownAhead.map(({ series }) => values(series)),
  ]);
}

export function subjectOf(project: Project, settings: Settings, identity = identityByIds(project, settings)): Subject {
  const { model, series } = project;
  const reservoir = chooseReservoir(model, settings.reservoir).name;
  const period = choosePeriod(model, settings.period);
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
  // A model that must be trained again outdates only the steps that use it.
  const trained = attempt(() =>
    forecast.source === 'learned' ? learnedForecasts(project, flowsAbove(project, reservoir)) : undefined,
  );
  function readBySource(): unknown[] {
    if (readsArchive(forecast.source)) return archive;
    if (!isEnsembleSource(forecast.source)) return forecast.source === 'skill' ? [forecast.skill] : [];
    const flows = contents(flowsAbove(project, reservoir).map(({ name }) => name));
    return [forecast.percentile, flows, ensembleFingerprint(project), learnedFingerprint({ learned: trained.value })];
  }
  const source = [forecast.source, readBySource()];
  const repeats = budget.repeatEvaluations;
  return {
    ...budget,
    model,
    stored: series,
    series: dailySeries({ model, series }),
    settings: { ...settings, reservoir },
    reservoir,
    others,
    learned: () => {
      if (trained.problem !== undefined) throw new InputError(trained.problem);
      return trained.value;
    },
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
export function outOfDateSteps(project: Project, settings: Settings, study: Study): StepName[] {
  // A set of inflows that is no longer asked for is not thereby out of date.
  const climates = study.climates.map(({ name }) => name);
  const { value: current } = attempt(() =>
    currentPart({ ...subjectOf(project, { ...settings, climates: [] }), climates }, study),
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

/** A new price needs no new search. One that varies is averaged over the period, or stays if the project cannot run. */
export function atProjectPrice({ model, series }: Contents, study: Study): Study {
  const given = projectPrice(model);
  const mean = (): number | undefined =>
    (attempt(() => isolate(model, series, study.settings)).value ?? study.ceiling).price;
  const price = typeof given === 'object' ? mean() : given;
  return { ...study, ceiling: { ...study.ceiling, price, currency: model.currency } };
}

export const steppedValueStudy: SavedStudy<Study, Pick<Study, 'settings'>> = {
  ...valueStudy,
  refresh: atProjectPrice,
  changedWork: (contents, study, { settings }) =>
    outOfDateSteps(contents, settings, study).map((step) => STEP_INPUTS[step]),
};
