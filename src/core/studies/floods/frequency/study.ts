import { DAILY, isoDate } from '../../../base/time.ts';
import { lastDay } from '../../../base/series.ts';
import { seriesReadBy } from '../../../engine/model.ts';
import { subjectOfSignal } from '../../../engine/search.ts';
import { defineSettings, defineStudy } from '../../study.ts';
import { ownModel, READS, zoneIfAny } from '../../subject.ts';
import { frequencySchema, type Frequency } from './analysis.ts';
import { findFloodRecord } from './record.ts';
import { frequencyRequestSchema, type FrequencyRequest } from './request.ts';
import { frequencyChart, frequencyTables } from './tables.ts';

export const frequencySettings = defineSettings({
  kind: 'floods.frequency-settings',
  schema: frequencyRequestSchema.partial({ series: true }),
  names: { series: 'series' },
});

export const frequencyStudy = defineStudy<Frequency, FrequencyRequest>({
  kind: 'floods.frequency',
  title: 'Flood frequency',
  schema: frequencySchema,
  settings: frequencySettings,
  keyedBy: ['series'],
  names: { series: 'series', warnings: ['series'] },
  subject(contents, request) {
    const { model, series } = contents;
    const { daily } = findFloodRecord(contents, request);
    return {
      model: ownModel(model),
      dates: { from: isoDate(daily.start), to: isoDate(lastDay(daily)) },
      step: DAILY,
      series: seriesReadBy([subjectOfSignal({ kind: 'series', name: daily.name })], model, series),
    };
  },
  reads: {
    series: READS.series,
    'water year': ({ model }, { waterYearStart = model.waterYearStart }) => [waterYearStart, ...zoneIfAny(model)],
  },
  tables: frequencyTables,
  section: ({ warnings, durations }) => ({ notices: warnings, charts: durations.map(frequencyChart) }),
});
