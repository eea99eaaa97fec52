/** What the forecasts keep in a project, each under the name of its target. */
import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { findByName, isModelled, type Series } from '../../../core/base/series.ts';
import type { Day } from '../../../core/base/time.ts';
import { measuredBefore } from '../../../core/inflows/ensembles.ts';
import {
  createRecord,
  inflowComparisonSchema,
  issuedForecasts,
  outlookSchema,
  targetAndDrivers,
  trainedUpTo,
  type DailyRecord,
  type IssuedForecasts,
  type Origin,
} from '../../../core/inflows/learned.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind, type ResultKind } from '../../store/results.ts';

/** `basis` is the fingerprint of the record that the result was learnt from. */
export type Saved<Value> = Value & { readonly origin: Origin; readonly basis: string };

export const basis = { basis: z.string() };
export const inflowComparisons = resultKind('forecast.inflow', inflowComparisonSchema.extend(basis));
export const outlooks = resultKind('forecast.outlook', outlookSchema.extend(basis));

/** Nothing is kept of work on a data file, or in a project that is only being read. */
export function save<Value extends { readonly origin: Origin }>(
  project: Project | undefined,
  kind: ResultKind<Saved<NoInfer<Value>>>,
  value: Value,
  record: DailyRecord,
): void {
  if (project && !project.readOnly)
    project.results.put(kind, record.channels[0].name, { ...value, basis: fingerprint(record) });
}

/** “Flow (upper)” must not get the results of “Flow (lower)”, so only a name that no series has matches loosely. */
export function savedFor<Value>(project: Project, kind: ResultKind<Value>, target: string): Value | undefined {
  const saved = project.results.list(kind).map(({ key }) => ({ name: key }));
  const found = findByName([...project.series, ...saved], target);
  return found && project.results.get(kind, found.name);
}

export function requireSaved<Value>(project: Project, kind: ResultKind<Value>, target: string): Value {
  const value = savedFor(project, kind, target);
  if (!value) throw new InputError(`The project has no trained model of “${target}”. Compare models first.`);
  return value;
}

/** The work's result, or the message of the bad input that stopped it. */
export function attempt<Value>(work: () => Value): { value?: Value; problem?: string } {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

/** Whether any of its series has changed or gone since. Days added after `last` are no change. */
export function isOutOfDate({ series }: Project, { origin, basis }: Saved<unknown>, last?: Day): boolean {
  const differs = (all: readonly Series[]): boolean => {
    const { value: record } = attempt(() => createRecord(all, targetAndDrivers(origin)));
    return !record || fingerprint(record) !== basis;
  };
  return differs(series) && (last === undefined || differs(series.map((each) => measuredBefore(each, last + 1))));
}

export function unchangedRecord(project: Project, saved: Saved<unknown>, last?: Day): DailyRecord {
  if (isOutOfDate(project, saved, last))
    throw new InputError(
      `“${saved.origin.channels[0].name}” or a driver has changed since the models were trained. Compare them again.`,
    );
  return createRecord(project.series, targetAndDrivers(saved.origin));
}

/** For the ensembles: what the trained model of each of these flows has forecast, where there is one. */
export function learnedForecasts(project: Project, flows: readonly Series[]): IssuedForecasts[] {
  return flows.flatMap(({ name }) => {
    const outlook = savedFor(project, outlooks, name);
    return outlook ? issuedForecasts(outlook, unchangedRecord(project, outlook, trainedUpTo(outlook))) : [];
  });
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
