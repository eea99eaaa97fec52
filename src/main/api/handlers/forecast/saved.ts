/** What the forecasts keep in a project, each under the name of its target. */
import { z } from 'zod';
import { InputError } from '../../../../core/errors.ts';
import { MODELLED } from '../../../../core/forecast/drivers.ts';
import { generationComparisonSchema, trainedGenerationSchema } from '../../../../core/forecast/generation/results.ts';
import { inflowComparisonSchema, outlookSchema } from '../../../../core/forecast/inflow/results.ts';
import { createRecord, subjectOf, type DailyRecord } from '../../../../core/forecast/record.ts';
import type { Origin } from '../../../../core/forecast/schemas.ts';
import { findByName, type Series } from '../../../../core/series/series.ts';
import { fingerprint } from '../../../store/checksum.ts';
import type { Project } from '../../../store/project.ts';
import { resultKind, type ResultKind } from '../../../store/results.ts';

/** `basis` is the fingerprint of the record that the result was learnt from. */
export type Saved<Value> = Value & { readonly origin: Origin; readonly basis: string };

const basis = { basis: z.string() };
export const inflowComparisons = resultKind('forecast.inflow', inflowComparisonSchema.extend(basis));
export const outlooks = resultKind('forecast.outlook', outlookSchema.extend(basis));
export const generationComparisons = resultKind('forecast.generation', generationComparisonSchema.extend(basis));
export const generationModels = resultKind('forecast.generation-model', trainedGenerationSchema.extend(basis));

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

export function savedFor<Value>(project: Project, kind: ResultKind<Value>, target: string): Value | undefined {
  const found = findByName(
    project.results.list(kind).map(({ key }) => ({ name: key })),
    target,
  );
  return found && project.results.get(kind, found.name);
}

export function requireSaved<Value>(project: Project, kind: ResultKind<Value>, target: string): Value {
  const value = savedFor(project, kind, target);
  if (!value) throw new InputError(`The project has no trained model of "${target}". Compare models first.`);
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

/** Whether any of its series has changed or gone since. */
export function isOutOfDate(project: Project, { origin, basis }: Saved<unknown>): boolean {
  const { value: record } = attempt(() => createRecord(project.series, subjectOf(origin)));
  return !record || fingerprint(record) !== basis;
}

export function unchangedRecord(project: Project, saved: Saved<unknown>): DailyRecord {
  if (isOutOfDate(project, saved))
    throw new InputError(
      `"${saved.origin.channels[0].name}" or a driver has changed since the models were trained. Compare them again.`,
    );
  return createRecord(project.series, subjectOf(saved.origin));
}

/** It replaces an earlier modelled series of that name, and never a record. */
export function addModelledSeries(project: Project, series: Series): void {
  const existing = findByName(project.series, series.name);
  if (existing && !existing.source.startsWith(MODELLED))
    throw new InputError(`The project already has a series named "${existing.name}". Choose another name.`);
  project.edit({
    label: `Save the series "${series.name}"`,
    series: existing
      ? project.series.map((other) => (other === existing ? { ...series, name: existing.name } : other))
      : [...project.series, series],
  });
}
