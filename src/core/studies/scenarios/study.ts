import { z } from 'zod';
import { defineStudy } from '../study.ts';
import { READS, runSubject } from '../subject.ts';
import { scenarioReportSchema, seriesBehind } from './report.ts';
import { objectivesTable, ruleTables } from './tables.ts';

/** Raised whenever the same inputs would give other scores, verdicts or warnings, which outdates what is saved. */
const METHOD = 2;

export const scenarioStudy = defineStudy({
  kind: 'scenario.report',
  title: 'Scenario',
  /** `computed` is an ISO time. */
  schema: z.object({ report: scenarioReportSchema, computed: z.string() }),
  keyedBy: ['scenario'],
  names: { 'series.name': 'series', recipe: ['element'] },
  subject: (contents, { report: { scenario } }) =>
    runSubject(contents, { scenario }, (model) => seriesBehind(model, contents.series)),
  reads: {
    ...READS,
    objectives: (subject) => [READS.objectives(subject), subject.model.observations],
    method: () => METHOD,
  },
  tables: ({ report }) => [objectivesTable([report]), ...ruleTables([report])],
});
