import { choose, seriesReadBy, withPolicy } from '../../../engine/model.ts';
import { seriesUsedBy, subjectOfSignal } from '../../../engine/search.ts';
import { defineSettings, defineStudy } from '../../study.ts';
import { READS, runSubject, zoneIfAny } from '../../subject.ts';
import { levelRequestSchema } from './request.ts';
import { levelFrequencySchema, type LevelFrequency } from './result.ts';
import { describeSampling, levelChart, levelTable, overtoppingTable } from './tables.ts';

const NAMES = { series: 'series', policies: 'policy', policy: 'policy', shapes: 'flood' } as const;

export const levelSettings = defineSettings({
  kind: 'floods.level-settings',
  schema: levelRequestSchema.pick({
    reservoir: true,
    scenario: true,
    policies: true,
    days: true,
    distribution: true,
    shapes: true,
    floods: true,
  }),
  names: NAMES,
});

export const levelFrequencyStudy = defineStudy<LevelFrequency>({
  kind: 'floods.levels',
  title: 'How often the lake gets how high',
  schema: levelFrequencySchema,
  settings: levelSettings,
  keyedBy: ['element', 'scenario'],
  names: { ...NAMES, warnings: ['policy', 'element', 'series'] },
  subject(contents, { scenario, series, longRun, step, ...request }) {
    const policies = request.policies.map((name) => choose(contents.model.policies, name, 'policy'));
    const floods = request.shapes.map((name) => choose(contents.model.floods ?? [], name, 'flood'));
    const { periods, ...subject } = runSubject(contents, { scenario }, (model) => [
      ...seriesReadBy([subjectOfSignal({ kind: 'series', name: series })], model, contents.series),
      ...[model, ...policies.map((policy) => withPolicy(model, policy))].flatMap((each) =>
        seriesUsedBy({ ...each, objectives: [] }, contents.series),
      ),
    ]);
    return { ...subject, model: { ...subject.model, policies, floods, step }, dates: longRun };
  },
  reads: {
    system: READS.system,
    rules: READS.rules,
    series: READS.series,
    'water year': ({ model }, { waterYearStart = model.waterYearStart }) => [waterYearStart, ...zoneIfAny(model)],
    'saved policies': ({ model }) => model.policies,
    floods: ({ model }) => model.floods?.map(({ start, hydrographs }) => [start, hydrographs]),
  },
  tables: (result) => [overtoppingTable(result), levelTable(result)],
  section: (result) => ({
    notices: result.warnings,
    paragraphs: [describeSampling(result)],
    charts: [levelChart(result)],
  }),
});
