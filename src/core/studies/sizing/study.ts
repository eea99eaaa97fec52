/** A sizing is computed as it is typed, and its fronts are saved searches, so only its settings are kept. */
import { z } from 'zod';
import { DAILY, isoDate } from '../../base/time.ts';
import { seriesReadBy, type Contents } from '../../engine/model.ts';
import { settingsSchema, subjectOfSignal } from '../../engine/search.ts';
import { warnOfDailyMeans } from '../daily.ts';
import { describeSubject, type ResultProvenance } from '../provenance.ts';
import { defineSettings } from '../study.ts';
import { ownModel } from '../subject.ts';
import { choiceSchema } from './choice.ts';
import { sizingRequestSchema } from './request.ts';
import type { Sizing } from './size.ts';

/** What made a sizing. Its method runs at the step of its record, and at a day where that is finer. */
export function describeSizing(
  { model, series }: Contents,
  { record }: Sizing,
): { provenance: ResultProvenance; warnings: string[] } {
  const read = seriesReadBy([subjectOfSignal({ kind: 'series', name: record.name })], model, series);
  const dates = { from: isoDate(record.first), to: isoDate(record.last) };
  const step = record.step === 'month' ? ({ unit: 'month' } as const) : DAILY;
  const madeFrom = describeSubject({ model: ownModel(model), dates, step, series: read }, {});
  return { provenance: { madeFrom, changed: [] }, warnings: warnOfDailyMeans(read) };
}

export const sizingSettings = defineSettings({
  kind: 'sizing.request',
  key: 'last',
  schema: sizingRequestSchema,
  names: { inflow: 'series' },
});

export const alternativesSettings = defineSettings({
  kind: 'sizing.alternatives',
  schema: z.object({
    hidden: z.array(z.string()).default([]),
    flood: z.string().optional(),
    choice: choiceSchema.default({ kind: 'compromise' }),
    evaluations: settingsSchema.shape.evaluations.default(1000),
  }),
  names: { hidden: 'scenario' },
});
