import { z } from 'zod';
import { anyNumberSchema } from '../../base/protocol.ts';
import { choose, withPolicy } from '../../engine/model.ts';
import { objectiveInfoSchema, SEARCH_LIMITS, seriesUsedBy, type Front } from '../../engine/search.ts';
import { columnSchema } from '../../numerics/optimisers.ts';
import { searchStudy } from '../search.ts';
import { defineSettings, defineStudy } from '../study.ts';
import { READS, runSubject } from '../subject.ts';
import { stressSummary } from './stress-summary.ts';
import { frontSampleTable, stressTables } from './tables.ts';

const stressTestSchema = z.object({
  scenario: z.string().optional(),
  period: z.string(),
  noise: z.boolean(),
  /** Each member is a synthetic version of the period, so that its scores compare with the record's. */
  members: z.int(),
  years: z.int(),
  /** Every climate runs on all of them. */
  climateYears: z.int(),
  changes: z.array(z.number()),
  /** From 0. */
  wetMonths: z.array(z.int()),
  objectives: z.array(objectiveInfoSchema),
  warnings: z.array(z.string()),
  /** The current rules, and then saved policies. */
  policies: z.array(
    z.object({
      name: z.string(),
      /** For each objective, its value in each member. */
      values: z.array(columnSchema),
      /** For each objective, its mean by the change of the dry months and then of the wet months. */
      climates: z.array(z.array(z.array(anyNumberSchema))),
    }),
  ),
});
export type StressTest = z.infer<typeof stressTestSchema>;

/** A project keeps a test for each setting that a search can have. */
export function stressKey({ scenario, period, noise }: Partial<StressTest>): (string | undefined)[] {
  return [scenario, period, noise ? undefined : 'no noise'];
}

export const stressSettings = defineSettings({
  kind: 'search.stress-settings',
  schema: z.object({
    years: z.int().min(1).max(SEARCH_LIMITS.years).default(1000),
    /** Saved policies are tested unless they are left out. */
    leftOut: z.array(z.string()).default([]),
  }),
  names: { leftOut: 'policy' },
});

export const stressStudy = defineStudy<StressTest>({
  kind: 'search.stress',
  title: 'Stress test',
  schema: stressTestSchema,
  settings: stressSettings,
  keyedBy: ['scenario', 'period', 'text'],
  names: { 'policies.name': 'policy', warnings: ['policy', 'element', 'series'] },
  subject(contents, { scenario, period, policies: [, ...saved] }) {
    const policies = saved.map(({ name }) => choose(contents.model.policies, name, 'policy'));
    const subject = runSubject(contents, { scenario, period }, (model) =>
      [model, ...policies.map((policy) => withPolicy(model, policy))].flatMap((each) =>
        seriesUsedBy(each, contents.series),
      ),
    );
    return { ...subject, model: { ...subject.model, policies } };
  },
  reads: { ...READS, 'saved policies': ({ model }) => model.policies },
  tables: (test) => [...stressTables(test), stressSummary(test)],
  section: ({ warnings }) => ({ notices: warnings }),
});

export const TRADE_OFF_STUDIES = [
  {
    ...searchStudy,
    tables: (front: Front) => [frontSampleTable(front)],
    section: ({ warnings }: Front) => ({ notices: warnings }),
  },
  stressStudy,
];
