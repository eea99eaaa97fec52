/** Puts to use the models that have been trained for a project's series. */
import { attempt, InputError } from '../../../core/base/errors.ts';
import { findByName, isModelled, type Series } from '../../../core/base/series.ts';
import type { Day } from '../../../core/base/time.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import { measuredBefore } from '../../../core/inflows/ensembles.ts';
import {
  createRecord,
  issuedForecasts,
  recordOrigin,
  targetAndDrivers,
  trainedUpTo,
  type DailyRecord,
  type IssuedForecasts,
  type Outlook,
} from '../../../core/inflows/learned.ts';
import { outlookStudy, type Learnt } from '../../../core/studies/learned.ts';
import type { StudyDefinition } from '../../../core/studies/study.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { listResults, loadResult, provenanceIn, type Saved } from '../results/saved.ts';

type LearntStudy<Result extends Learnt> = StudyDefinition<Result, Learnt>;

/** “Flow (upper)” must not get the results of “Flow (lower)”, so only a name that no series has matches loosely. */
export function savedFor<Result extends Learnt>(
  project: Project,
  study: LearntStudy<Result>,
  target: string,
): Saved<Result> | undefined {
  const saved = listResults(project, study).map(([name]) => ({ name }));
  const found = findByName([...dailySeries(project), ...saved], target);
  return found && loadResult(project, study, [found.name]);
}

export function requireSaved<Result extends Learnt>(
  project: Project,
  study: LearntStudy<Result>,
  target: string,
): Saved<Result> {
  const value = savedFor(project, study, target);
  if (!value) throw new InputError(`The project has no trained model of “${target}”. Compare models first.`);
  return value;
}

/** Whether its series are as they were when it was learnt. Days added after `last` are no change. */
export function hasSameRecord(project: Project, saved: Saved<Learnt>, last?: Day): boolean {
  const holds = (series: readonly Series[]): boolean =>
    !provenanceIn<Learnt, Learnt>({ ...project, series }, outlookStudy, saved).outOfDate;
  return holds(dailySeries(project)) || (last !== undefined && holds(seriesUpTo(dailySeries(project), last)));
}

export function seriesUpTo(series: readonly Series[], last: Day): Series[] {
  return series.map((each) => measuredBefore(each, last + 1));
}

export function unchangedRecord(project: Project, saved: Saved<Learnt>, last?: Day): DailyRecord {
  const { origin } = saved.result;
  if (!hasSameRecord(project, saved, last))
    throw new InputError(
      `“${origin.channels[0].name}” or a driver has changed since the models were trained. Compare them again.`,
    );
  return createRecord(dailySeries(project), targetAndDrivers(origin));
}

/** For the ensembles: what the trained model of each of these flows has forecast, where there is one. */
export function learnedForecasts(project: Project, flows: readonly Series[]): IssuedForecasts[] {
  return flows.flatMap(({ name }) => {
    const saved = savedFor(project, outlookStudy, name);
    return saved ? issuedForecasts(saved.result, unchangedRecord(project, saved, trainedUpTo(saved.result))) : [];
  });
}

/** A saved model goes on forecasting as the record grows or is revised, but not from another kind of record. */
export function currentRecord(project: Project, saved: Saved<Outlook>): { record: DailyRecord; isRevised: boolean } {
  const { origin } = saved.result;
  const record = createRecord(dailySeries(project), targetAndDrivers(origin));
  const now = recordOrigin(record);
  const isSameKind = now.channels.every(({ quantity }, index) => quantity === origin.channels[index].quantity);
  if (!isSameKind || now.synthetic !== origin.synthetic)
    throw new InputError(
      'The model was trained on series that have since been replaced by others. Compare the models again.',
    );
  return { record, isRevised: !hasSameRecord(project, saved, trainedUpTo(saved.result)) };
}

/** For a joined outlook, which a corrected reading or a model that cannot serve must not stop. */
export function usableForecasts(
  project: Project,
  flows: readonly Series[],
): { learned: IssuedForecasts[]; warnings: string[] } {
  const warnings: string[] = [];
  const learned = flows.flatMap(({ name }) => {
    const saved = savedFor(project, outlookStudy, name);
    if (!saved) return [];
    const { value, problem } = attempt(() => {
      const { record, isRevised } = currentRecord(project, saved);
      return { ...issuedForecasts(saved.result, record), ...(isRevised && { isRevised }) };
    });
    if (problem) warnings.push(`The trained model of “${name}” is not used. ${problem}`);
    return value ?? [];
  });
  return { learned, warnings };
}

/** The trained models that a choice of source reads, if any. */
export function forecastsForSource(
  project: Project,
  flows: () => readonly Series[],
  source?: string,
): { learned?: IssuedForecasts[]; warnings: string[] } {
  if (source === 'joined') return usableForecasts(project, flows());
  return { learned: source === 'learned' ? learnedForecasts(project, flows()) : undefined, warnings: [] };
}

export function learnedFingerprint({ learned }: { learned?: readonly IssuedForecasts[] }): string | undefined {
  return learned && fingerprint(learned.map(({ target, inputs, ...forecasts }) => forecasts));
}

/** It replaces an earlier modelled series of exactly that name, and never a record. Gives a warning if it did. */
export function addModelledSeries(project: Project, series: Series): string[] {
  const alike = findByName(project.series, series.name);
  if (alike && !isModelled(alike))
    throw new InputError(`The project already has a series named “${alike.name}”. Choose another name.`);
  const place = project.series.findIndex(({ name }) => name === series.name);
  project.edit({
    label: `Save the series “${series.name}”`,
    series: place < 0 ? [...project.series, series] : project.series.with(place, series),
  });
  return place < 0 ? [] : [`The earlier series “${series.name}” was replaced. To keep both, give each its own name.`];
}
