import { z } from 'zod';
import { range } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { plural } from '../../../core/base/units.ts';
import { choose, nameSchema, namesOf, pickOperation } from '../../../core/engine/model.ts';
import type { ObjectiveInfo } from '../../../core/engine/runs.ts';
import {
  rowsToColumns,
  describeNotices,
  resolveSetting,
  SEARCH_LIMITS,
  warnOfOtherSystems,
} from '../../../core/engine/search.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import {
  CLIMATE_CHANGES,
  climateFactors,
  meanInClimate,
  type Named,
  stressKey,
  stressStudy,
  type PolicyRuns,
  type StressTest,
} from '../../../core/studies/trade-offs/index.ts';
import { workerCountSchema, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { saveResult } from '../../workbench/results/saved.ts';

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

const YEARS_IN_A_TASK = 250;
/** Bounds a task's memory, and the wait for its progress, at steps under a day. */
const STEPS_IN_A_TASK = 500_000;
/** The changes, in all months, whose runs are watched for what a run warns of. The other climates lie between them. */
const WATCHED = new Map([
  [0, 'in an unchanged climate'],
  [Math.min(...CLIMATE_CHANGES), 'in the driest climate'],
  [Math.max(...CLIMATE_CHANGES), 'in the wettest climate'],
]);

function warnOfUnscoredMembers(
  { name, values }: StressTest['policies'][number],
  objectives: ObjectiveInfo[],
): string[] {
  return values.flatMap((byMember, index) => {
    const lacking = byMember.filter((value) => !Number.isFinite(value)).length;
    const share = `${lacking} of ${plural(byMember.length, 'member')}`;
    return lacking > 0
      ? `${name}: “${objectives[index].name}” has no value in ${share}, which its figures leave out.`
      : [];
  });
}

export async function runStressTest(
  input: z.output<typeof stressSchema>,
  context: Context,
): Promise<StressTest & { provenance: ResultProvenance }> {
  const { model, series } = context.project;
  const { years, policies, workers: count, ...setting } = input;
  const tested: Named[] = [
    { name: 'Current rules', operation: pickOperation(resolveSetting(model, series, setting).model) },
    ...policies
      .map((name) => choose(model.policies, name, 'policy'))
      .map((each) => ({ name: each.name, operation: pickOperation(each) })),
  ];
  const workers = context.workers(count);
  const operations = tested.map(({ operation }) => operation);
  const shared = { model: share(model), series: share(series), setting, operations };
  context.progress({ message: 'Fitting the generator to the record' });
  const { statistics, period, periodYears, periodSteps, wetMonths, objectives, warnings } = await workers.run(
    'search.planStress',
    shared,
  );
  if (objectives.length === 0) throw new InputError('There is no objective to test. Add one on the Objectives screen.');

  const membersFor = (span: number): number => Math.ceil(span / periodYears - 0.01) || 1;
  const members = membersFor(years);
  const atOnce = Math.min(membersFor(YEARS_IN_A_TASK), Math.ceil(STEPS_IN_A_TASK / periodSteps));
  const batches = range(Math.ceil(members / atOnce));
  let done = 0;
  /** By the change of the wet months, and then by policy. */
  async function runRow(dry: number): Promise<PolicyRuns[][]> {
    const climates = CLIMATE_CHANGES.map((wet) => ({
      factors: climateFactors(wetMonths, wet, dry),
      isWatched: wet === dry && WATCHED.has(wet),
    }));
    const parts = await Promise.all(
      batches.map(async (batch) => {
        const drawing = { firstMember: batch * atOnce, members: Math.min(atOnce, members - batch * atOnce) };
        const runs = await workers.run('search.stress', { ...shared, ...drawing, statistics, climates });
        context.progress({ fraction: ++done / (batches.length * climates.length), message: 'Running synthetic years' });
        return runs;
      }),
    );
    return climates.map((_, wet) =>
      tested.map((_, policy) => ({
        scores: parts.flatMap((part) => part[wet][policy].scores),
        notices: parts.flatMap((part) => part[wet][policy].notices),
      })),
    );
  }
  const grid = await Promise.all(CLIMATE_CHANGES.map(runRow));
  const inAllMonths = (change: number): PolicyRuns[] => {
    const place = CLIMATE_CHANGES.indexOf(change);
    return grid[place][place];
  };
  const results = tested.map(({ name }, policy) => {
    const values = rowsToColumns(inAllMonths(0)[policy].scores, objectives.length);
    const climates = values.map((unchanged, objective) =>
      grid.map((row) =>
        row.map((cell) =>
          meanInClimate(
            cell[policy].scores.map((scores) => scores[objective]),
            unchanged,
          ),
        ),
      ),
    );
    return { name, values, climates };
  });
  const noticed = [...WATCHED].flatMap(([change, climate]) =>
    tested.flatMap(({ name }, policy) =>
      describeNotices(inAllMonths(change)[policy].notices, ['member', 'members']).map(
        (line) => `${name}, ${climate}: in ${line}`,
      ),
    ),
  );
  const testedYears = Math.round(members * periodYears);
  const test = {
    scenario: setting.scenario,
    period,
    noise: setting.noise,
    members,
    years: testedYears,
    climateYears: testedYears,
    changes: CLIMATE_CHANGES,
    wetMonths,
    objectives,
    warnings: [
      ...warnOfOtherSystems(model, namesOf(tested.slice(1)), setting.scenario),
      ...results.flatMap((result) => warnOfUnscoredMembers(result, objectives)),
      ...warnings,
      ...noticed,
    ],
    policies: results,
  };
  return { ...test, provenance: saveResult(context.project, stressStudy, test, { model, series }, stressKey(test)) };
}
