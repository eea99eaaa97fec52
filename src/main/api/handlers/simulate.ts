import { z } from 'zod';
import { describeProblem } from '../../../core/errors.ts';
import { tableFormatSchema } from '../../../core/formats/registry.ts';
import { writeTable } from '../../../core/formats/write/table.ts';
import { namesOf } from '../../../core/model/editing.ts';
import { CancelledError } from '../../../core/protocol/failure.ts';
import { fileSchema } from '../../../core/protocol/messages.ts';
import { describeObjectives, type ObjectiveInfo } from '../../../core/runs/objectives.ts';
import { readPolicies, type PolicyTable } from '../../../core/runs/policy-table.ts';
import { resolveRequest, runRequestSchema, type RunRequest } from '../../../core/runs/request.ts';
import { range } from '../../../core/statistics/summary.ts';
import { seriesUsedBy } from '../../../core/tradeoffs/usage.ts';
import type { PolicyScore } from '../../jobs/tasks/runs.ts';
import { job, workerCountSchema, type Context } from '../handler.ts';
import { ofProject } from './of-project.ts';

export interface Simulated {
  readonly period: string;
  readonly objectives: readonly ObjectiveInfo[];
  readonly policies: readonly (Omit<PolicyScore, 'warnings'> & { readonly name: string })[];
  readonly warnings: readonly string[];
  /** Every variable at every step or, for a file of policies, their scores. */
  readonly bytes?: Uint8Array;
}

const BATCH = 64;

/** After cancelling, those that were finished. */
async function scorePolicies(
  context: Context,
  request: RunRequest,
  policies: PolicyTable['policies'],
  workerCount: number | undefined,
): Promise<(PolicyScore & { name: string })[]> {
  const [workers, input] = [context.workers(workerCount), ofProject(context, request)];
  let done = 0;
  const batches = range(Math.ceil(policies.length / BATCH)).map(async (index) => {
    const batch = policies.slice(index * BATCH, (index + 1) * BATCH);
    try {
      const scores = await workers.run('runs.score', { ...input, policies: batch.map(({ parameters }) => parameters) });
      context.progress({
        fraction: (done += batch.length) / policies.length,
        message: `${done} of ${policies.length} policies`,
      });
      return scores.map((score, at) => ({ ...score, name: batch[at].name }));
    } catch (error) {
      if (error instanceof CancelledError) return [];
      throw error;
    }
  });
  return (await Promise.all(batches)).flat();
}

export const simulateHandlers = {
  'runs.simulate': job(
    'Simulating',
    runRequestSchema.extend({
      policies: fileSchema.optional(),
      format: tableFormatSchema.optional(),
      units: z.enum(['si', 'us']).optional(),
      workers: workerCountSchema,
    }),
    async ({ policies: file, workers, format, units, ...request }, context): Promise<Simulated> => {
      const resolved = resolveRequest(context.project.model, context.project.series, request);
      const { model, series, period } = resolved;
      const common = { period: period.name, objectives: describeObjectives(model, series) };
      const madeUp = namesOf(seriesUsedBy(model, series).filter(({ synthetic }) => synthetic));
      const notes = resolved.warnings.map(describeProblem);
      if (madeUp.length > 0) notes.push(`These series are synthetic: ${madeUp.join(', ')}.`);
      if (!file) {
        const input = ofProject(context, { ...request, format, units });
        const { bytes, warnings, ...score } = await context.workers(1).run('runs.simulate', input, context.progress);
        const name = typeof request.scenario === 'string' ? request.scenario : 'Current rules';
        return {
          ...common,
          policies: [{ name, ...score }],
          warnings: [...notes, ...warnings.map(describeProblem)],
          bytes,
        };
      }
      const table = readPolicies(file.bytes, model, series);
      const scored = await scorePolicies(context, request, table.policies, workers);
      const headings = ['name', ...common.objectives.map(({ id }) => id), 'balance_error'];
      const rows = scored.map(({ name, objectives, balanceError }) => [name, ...objectives, balanceError]);
      const warnings = new Set(scored.flatMap((score) => score.warnings.map(describeProblem)));
      return {
        ...common,
        policies: scored.map(({ warnings, ...score }) => score),
        warnings: [...notes, ...table.warnings, ...[...warnings].slice(0, 20)],
        bytes: format && (await writeTable({ name: 'Policies', headings, rows }, format)),
      };
    },
  ),
};
