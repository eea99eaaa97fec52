/** What is learnt from a record, as the project keeps it. The forecasts make these, and today's release uses one. */
import { z } from 'zod';
import { DAILY, isoDate } from '../base/time.ts';
import { dailySeries } from '../engine/model.ts';
import {
  createRecord,
  findSeries,
  observedSpan,
  outlookSchema,
  targetAndDrivers,
  type Origin,
} from '../inflows/learned.ts';
import { defineStudy, type StudyDefinition } from './study.ts';
import { ownModel } from './subject.ts';
import { nameKeys } from './names.ts';

export interface Learnt {
  readonly origin: Origin;
  /** The fingerprint that format 1 kept. */
  readonly basis?: string;
}

export function defineLearnt<Result extends Learnt>(
  own: Pick<StudyDefinition<Result, Learnt>, 'kind' | 'title' | 'schema' | 'settings' | 'tables' | 'section'>,
): StudyDefinition<Result, Learnt> {
  return defineStudy<Result, Learnt>({
    ...own,
    keyedBy: ['series'],
    names: { 'channels.name': 'series', ...nameKeys(['series'], 'importances.input', 'inputs', 'warnings') },
    subject(contents, { origin }) {
      const series = dailySeries(contents);
      const record = createRecord(series, targetAndDrivers(origin));
      const { first, last } = observedSpan(record);
      return {
        model: ownModel(contents.model),
        dates: { from: isoDate(record.calendar.dates[first]), to: isoDate(record.calendar.dates[last]) },
        step:
          findSeries(series, targetAndDrivers(origin).target, 'which the model was trained on').step === 'month'
            ? { unit: 'month' }
            : DAILY,
        series: record.channels.map(({ name }) => findSeries(series, name, 'which the model was trained on')),
      };
    },
    reads: {
      // Only the days that are learnt from: a driver may run on past them.
      series(subject) {
        const series = dailySeries(subject);
        const [target, ...drivers] = series.map(({ name }) => name);
        const { calendar, channels, synthetic } = createRecord(series, { target, drivers });
        return [calendar.dates[0], synthetic, channels.map(({ quantity, values }) => ({ quantity, values }))];
      },
    },
  });
}

export const format1Shape = { basis: z.string().optional() };

export const outlookStudy = defineLearnt({
  kind: 'forecast.outlook',
  title: 'Trained inflow model',
  schema: outlookSchema.extend(format1Shape),
});
