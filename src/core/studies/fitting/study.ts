import { DAILY } from '../../base/time.ts';
import { seriesReadBy } from '../../engine/model.ts';
import { subjectOfSignal } from '../../engine/search.ts';
import { defineStudy } from '../study.ts';
import { ownModel, READS } from '../subject.ts';
import { fitSchema, type Fit } from './result.ts';
import { fitTables } from './tables.ts';

/** A fit reads the record alone, so it holds whatever becomes of the project's rules. */
export const fitStudy = defineStudy<Fit>({
  kind: 'fitting.fit',
  title: 'Rules fitted to a record',
  schema: fitSchema,
  names: { reservoir: undefined, recordSeries: 'series', warnings: ['series'] },
  subject({ model, series }, { recordSeries, whole }) {
    const read = seriesReadBy(
      recordSeries.map((name) => subjectOfSignal({ kind: 'series', name })),
      model,
      series,
    );
    return {
      model: ownModel(model),
      dates: { from: whole.start, to: whole.end },
      step: read.some(({ step }) => step === 'month') ? { unit: 'month' } : DAILY,
      series: read,
    };
  },
  reads: { series: READS.series },
  tables: fitTables,
  section: ({ warnings }) => ({ notices: warnings }),
});
