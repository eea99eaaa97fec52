/** What is kept of a scenario's run: its scores and violations. */
import { z } from 'zod';
import { describeProblem, InputError } from '../../base/errors.ts';
import { anyNumberSchema, type OnProgress } from '../../base/protocol.ts';
import { allInDays, countFilledDays, describeShares, findByName, type AnySeries } from '../../base/series.ts';
import { stepSchema, toDay } from '../../base/time.ts';
import { QUANTITY_NAMES } from '../../base/units.ts';
import { describeScenario, namesUsedBy, periodSchema, listSubjects, type Model } from '../../engine/model.ts';
import {
  assessRecord,
  attemptRun,
  meanSummary,
  runChecked,
  scoreObjectives,
  summaryProbe,
  type Attempt,
} from '../../engine/runs.ts';
import { allProbes } from '../../engine/simulation.ts';

export const scenarioReportSchema = z.object({
  scenario: z.string(),
  /** In words: the policy, the set of inflows and the changes to the system. */
  recipe: z.string(),
  period: periodSchema,
  /** Absent from results of format 1. */
  step: stepSchema.optional(),
  series: z.array(
    z.object({
      name: z.string(),
      source: z.string(),
      synthetic: z.boolean(),
      /** Of the period's days. */
      filledDays: z.int().optional(),
      /** How much is filled, corrected or synthetic, in words: of the whole series, and of the period. */
      shares: z.string().optional(),
      periodShares: z.string().optional(),
    }),
  ),
  memberCount: z.int(),
  objectives: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      quantity: z.enum(QUANTITY_NAMES),
      direction: z.enum(['maximise', 'minimise']),
      limit: z.number().optional(),
      /** Of an ensemble: the mean, and the band of its members. */
      value: anyNumberSchema,
      low: anyNumberSchema.optional(),
      high: anyNumberSchema.optional(),
      /** Recorded operation in the same period, or NaN. */
      recorded: anyNumberSchema,
    }),
  ),
  rules: z.array(
    z.object({
      reservoir: z.string(),
      name: z.string(),
      ruleId: z.string().optional(),
      share: anyNumberSchema,
      daysMissed: anyNumberSchema,
      volumeMissed: anyNumberSchema,
      /** Absent from results that were saved before it was counted. */
      daysOverruled: anyNumberSchema.optional(),
    }),
  ),
  balanceError: anyNumberSchema,
  warnings: z.array(z.object({ where: z.string(), message: z.string(), shorterStep: z.string().optional() })),
});
export type ScenarioReport = z.infer<typeof scenarioReportSchema>;

export function seriesBehind(model: Model, series: readonly AnySeries[]): AnySeries[] {
  const subjects = listSubjects(model).filter(({ idle, path }) => !idle || path[0] === 'observations');
  const names = [...namesUsedBy(subjects, model.parameters, 'series')];
  return [...new Set(names.flatMap((name) => findByName(series, name) ?? []))];
}

export function succeeded<Result extends object>(scenario: string, attempt: Attempt<Result>): Result {
  if (!('problems' in attempt)) return attempt;
  throw new InputError(
    `The scenario “${scenario}” cannot run. ${attempt.problems.slice(0, 3).map(describeProblem).join(' ')}`,
  );
}

export function reportScenario(
  base: Model,
  stored: readonly AnySeries[],
  scenario: string,
  onProgress?: OnProgress,
): Attempt<ScenarioReport> {
  return attemptRun(base, stored, { scenario }, (prepared, series) => {
    const { model, period, system } = prepared;
    const { runs, balanceError, warnings } = runChecked(
      prepared,
      allProbes([...system.decisions.values()].map((each) => summaryProbe(each, system.scope))),
      onProgress,
    );
    const recorded = assessRecord(model, stored, period);
    return scenarioReportSchema.parse({
      scenario,
      recipe: describeScenario(base, scenario),
      period,
      step: model.step,
      series: allInDays(seriesBehind(model, series), model.timeZone).map((each) => ({
        ...each,
        filledDays: countFilledDays(each.filled ?? [], toDay(period.start), toDay(period.end)),
        shares: describeShares(each),
        periodShares: describeShares(each, toDay(period.start), toDay(period.end)),
      })),
      memberCount: runs.length,
      objectives: scoreObjectives(model, series, runs).map((score, index) => ({
        ...score,
        recorded: recorded.scores[index].value,
      })),
      rules: meanSummary(runs.map(({ found }) => found.flat())),
      balanceError,
      warnings: [...warnings, ...recorded.warnings],
    });
  });
}
