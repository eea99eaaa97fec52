import { seriesUsedBy } from '../../../engine/search.ts';
import { nameKeys } from '../../names.ts';
import { defineSettings, defineStudy } from '../../study.ts';
import { READS, runSubject } from '../../subject.ts';
import { comparisonRequestSchema, comparisonSchema } from './result.ts';
import { comparisonTables } from './tables.ts';

export const comparisonSettings = defineSettings({
  kind: 'fitting.comparison-settings',
  schema: comparisonRequestSchema,
  names: nameKeys('element', 'replay'),
});

export const comparisonStudy = defineStudy({
  kind: 'fitting.comparison',
  title: 'Comparison with the record',
  schema: comparisonSchema,
  settings: comparisonSettings,
  keyedBy: ['scenario', 'period'],
  names: { replay: 'element' },
  subject: (contents, request) =>
    runSubject(contents, request, (model) => {
      const records = model.observations.map(({ series }) => ({ kind: 'series' as const, name: series }));
      return seriesUsedBy({ ...model, objectives: [] }, contents.series, records);
    }),
  reads: {
    system: READS.system,
    rules: READS.rules,
    period: READS.period,
    series: READS.series,
    'records of operation': ({ model }) => model.observations,
  },
  tables: comparisonTables,
  section: ({ warnings }) => ({ notices: warnings }),
});
