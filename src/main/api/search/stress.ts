import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { namesOf } from '../../../core/model/editing.ts';
import { choose, operationOf } from '../../../core/model/scenario.ts';
import { nameSchema } from '../../../core/model/values.ts';
import type { ObjectiveInfo } from '../../../core/runs/objectives.ts';
import { mean, range } from '../../../core/statistics/summary.ts';
import { columnsOf } from '../../../core/tradeoffs/front.ts';
import { warnOfOtherSystems } from '../../../core/tradeoffs/other-systems.ts';
import { SEARCH_LIMITS } from '../../../core/tradeoffs/settings.ts';
import { CLIMATE_CHANGES, CLIMATE_YEARS, climateFactors, type Named } from '../../../core/tradeoffs/stress.ts';
import { resolveSetting } from '../../../core/tradeoffs/study.ts';
import { share } from '../../jobs/shared.ts';
import { workerCountSchema, type Context } from '../handler.ts';

export const stressSchema = z.strictObject({
  scenario: nameSchema.optional(),
  period: nameSchema.optional(),
  noise: z.boolean().default(true),
  seed: z.int().min(0).max(SEARCH_LIMITS.seed).default(2),
  years: z.int().min(1).max(SEARCH_LIMITS.years).default(1000),
  /** Saved policies, tested beside the current rules. */
  policies: z.array(nameSchema).max(20).default([]),
  workers: workerCountSchema,
});

export interface StressTest {
  readonly period: string;
  /** Each member is a synthetic version of the period, so that its scores compare with the record's. */
  readonly members: number;
  readonly years: number;
  readonly climateYears: number;
  readonly changes: number[];
  /** From 0. */
  readonly wetMonths: number[];
  readonly objectives: ObjectiveInfo[];
  readonly warnings: string[];
  readonly policies: {
    readonly name: string;
    /** For each objective, its value in each member. */
    readonly values: Float64Array[];
    /** For each objective, its mean by the change of the dry months and then of the wet months. */
    readonly climates: number[][][];
  }[];
}

const YEARS_IN_A_TASK = 100;

export async function runStressTest(input: z.output<typeof stressSchema>, context: Context): Promise<StressTest> {
  const { model, series } = context.project;
  const { years, policies, workers: count, ...setting } = input;
  const tested: Named[] = [
    { name: 'Current rules', operation: operationOf(resolveSetting(model, series, setting).model) },
    ...policies
      .map((name) => choose(model.policies, name, 'policy'))
      .map((each) => ({ name: each.name, operation: operationOf(each) })),
  ];
  const workers = context.workers(count);
  const operations = tested.map(({ operation }) => operation);
  const shared = { model: share(model), series: share(series), setting, operations };
  context.progress({ message: 'Fitting the generator to the record' });
  const { statistics, period, periodYears, wetMonths, objectives } = await workers.run('search.planStress', shared);
  if (objectives.length === 0) throw new InputError('There is no objective to test. Add one on the Objectives screen.');

  const membersFor = (span: number): number => Math.ceil(span / periodYears - 0.01) || 1;
  const [members, atOnce, inClimates] = [years, YEARS_IN_A_TASK, Math.min(years, CLIMATE_YEARS)].map(membersFor);
  const batches = range(Math.ceil(members / atOnce));
  let done = 0;
  async function score(firstMember: number, size: number, climates: (number[] | undefined)[]): Promise<number[][][][]> {
    const scores = await workers.run('search.stress', { ...shared, statistics, firstMember, members: size, climates });
    done += climates.length;
    context.progress({
      fraction: done / (batches.length + CLIMATE_CHANGES.length ** 2),
      message: 'Running synthetic years',
    });
    return scores;
  }
  const [ordinary, grid] = await Promise.all([
    Promise.all(batches.map((batch) => score(batch * atOnce, Math.min(atOnce, members - batch * atOnce), [undefined]))),
    Promise.all(
      CLIMATE_CHANGES.map((dry) =>
        score(
          0,
          inClimates,
          CLIMATE_CHANGES.map((wet) => climateFactors(wetMonths, wet, dry)),
        ),
      ),
    ),
  ]);
  return {
    period,
    members,
    years: Math.round(members * periodYears),
    climateYears: Math.round(inClimates * periodYears),
    changes: CLIMATE_CHANGES,
    wetMonths,
    objectives,
    warnings: warnOfOtherSystems(model, namesOf(tested.slice(1)), setting.scenario),
    policies: tested.map(({ name }, policy) => ({
      name,
      values: columnsOf(
        ordinary.flatMap(([scores]) => scores[policy]),
        objectives.length,
      ),
      climates: objectives.map((_, objective) =>
        grid.map((row) => row.map((cell) => mean(cell[policy].map((values) => values[objective])))),
      ),
    })),
  };
}
