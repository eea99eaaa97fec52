/**
 * Format 1 kept one fingerprint with a result, each study in its own way. As such a project is opened, the results
 * that still hold by those fingerprints are saved again with what made them. The formulas here must not change.
 * Scenarios and test beds of format 1 never hold, since their methods have been corrected. Nor do searches and
 * forecast values of a model whose physics has been: they keep their old basis, so that no work builds on them.
 */
import { attempt } from '../../core/base/errors.ts';
import {
  dailySeries,
  isCorrectedSinceFormat1,
  choosePeriod,
  timelineOf,
  type Contents,
} from '../../core/engine/model.ts';
import { format1Basis, resolveSetting } from '../../core/engine/search.ts';
import { createRecord, targetAndDrivers, trainedUpTo, type Origin } from '../../core/inflows/learned.ts';
import {
  searchBudget,
  selectedInputs,
  seriesInUse,
  valueStudy,
  type Study,
} from '../../core/studies/forecast-value/index.ts';
import { generationModelStudy, generationStudy, inflowStudy } from '../../core/studies/forecasts/index.ts';
import { outlookStudy } from '../../core/studies/learned.ts';
import { testBedStudy } from '../../core/studies/operation/index.ts';
import { searchStudy } from '../../core/studies/search.ts';
import type { StudyDefinition } from '../../core/studies/study.ts';
import { fingerprint } from '../store/checksum.ts';
import type { Project } from '../store/project.ts';
import { currentPart, subjectOf } from '../studies/forecast-value/subject.ts';
import { withSavedCases } from '../studies/operation/test-bed-handlers.ts';
import { seriesUpTo } from '../workbench/learned/trained.ts';
import {
  amendResult,
  inputsFingerprint,
  listResults,
  loadResult,
  markEarlierMethod,
  saveResult,
} from '../workbench/results/saved.ts';

/** For a result that holds, `upgrade` gives it as it is now kept, and the contents that it was made from. */
function stampEach<Result extends Request, Request>(
  project: Project,
  study: StudyDefinition<Result, Request>,
  upgrade: (result: Result) => { result: Result; from: Contents; isCorrected?: boolean } | undefined,
): void {
  for (const names of listResults(project, study)) {
    // One that cannot be read, or names what is gone, is left as it is.
    attempt(() => {
      const saved = loadResult(project, study, names);
      const upgraded = saved && !saved.stamp && upgrade(saved.result);
      if (upgraded) saveResult(project, study, upgraded.result, upgraded.from, names);
      if (upgraded && upgraded.isCorrected) markEarlierMethod(project, study, names);
    });
  }
}

/** A forecast's record may since have grown past `last`. */
function learntFrom<Result extends { origin: Origin; basis?: string }>(
  contents: Contents,
  result: Result,
  last?: number,
): { result: Result; from: Contents } | undefined {
  const [{ model }, series] = [contents, dailySeries(contents)];
  const candidates = last === undefined ? [series] : [series, seriesUpTo(series, last)];
  const found = candidates.find(
    (each) => fingerprint(createRecord(each, targetAndDrivers(result.origin))) === result.basis,
  );
  return found && { result, from: { model, series: found } };
}

function upgradedValueStudy(project: Project, study: Study): Study | undefined {
  const { model, series } = project;
  const { reservoir, heldOutYears, limits, baseline, seed, seeds } = study.settings;
  const { step, waterYearStart, rules, zones, parameters, derivedSeries } = model;
  const period = choosePeriod(model, study.settings.period);
  const elements = model.elements.map(({ position, note, guesses, ...element }) => element);
  const { evaluations } = searchBudget(study.settings, timelineOf(model, period).count);
  const ceiling = fingerprint([
    [reservoir, period, step, waterYearStart, elements, rules, zones, parameters, derivedSeries],
    seriesInUse(model, dailySeries({ model, series })).map(fingerprint),
    [heldOutYears, limits, baseline, evaluations, seed, seeds],
  ]);
  const settings = { ...study.settings, climates: [] };
  const byNames = { ceiling, series: fingerprint, input: (input: object) => input, inflowSet: (set: object) => set };
  const climates = study.climates.map(({ name }) => name);
  const held = currentPart({ ...subjectOf(project, settings, byNames), climates }, study);
  if (!held) return undefined;
  const { basis } = subjectOf(project, settings);
  const inputs = settings.inputs ?? (held.selection ? selectedInputs(held.selection) : []);
  return {
    ...study,
    ceiling: { ...study.ceiling, basis: basis.ceiling },
    selection: held.selection ? { ...held.selection, basis: basis.selection } : study.selection,
    assessment: held.assessment ? { ...held.assessment, basis: basis.assessment(inputs) } : study.assessment,
    curve: held.curve ? { ...held.curve, basis: basis.curve(inputs) } : study.curve,
    climates: study.climates.map((each) =>
      held.climates.includes(each) ? { ...each, basis: basis.climate(inputs, each.name) } : each,
    ),
  };
}

export function stampFormat1Results(project: Project): void {
  if (project.file.formatFound !== 1) return;
  stampEach(project, searchStudy, ({ settings, ...front }) => {
    if (fingerprint(format1Basis(project.model, project.series, settings)) !== front.basis) return undefined;
    const { model } = resolveSetting(project.model, project.series, settings, front.operation);
    const isCorrected = isCorrectedSinceFormat1(model);
    const basis = isCorrected ? front.basis : inputsFingerprint(project, searchStudy, { settings });
    return { result: { ...front, settings, basis }, from: project, isCorrected };
  });
  stampEach(project, inflowStudy, (result) => learntFrom(project, result, result.start + result.observed.length - 1));
  stampEach(project, outlookStudy, (result) => learntFrom(project, result, trainedUpTo(result)));
  stampEach(project, generationStudy, (result) => learntFrom(project, result));
  stampEach(project, generationModelStudy, (result) => learntFrom(project, result));
  stampEach(project, valueStudy, (study) => {
    const result = upgradedValueStudy(project, study);
    // The study reads no objective.
    const isCorrected = isCorrectedSinceFormat1({ ...project.model, objectives: [] });
    return result && { result: isCorrected ? study : result, from: project, isCorrected };
  });
  attempt(() => amendResult(project, testBedStudy, [], (saved) => withSavedCases(project, saved)));
}
