import { z } from 'zod';
import { range } from '../../../core/base/arrays.ts';
import { describeProblem, InputError, type Problem } from '../../../core/base/errors.ts';
import { CancelledError, fileSchema } from '../../../core/base/protocol.ts';
import { aboutNotes, describePeriod, withStoredUnit, type About } from '../../../core/base/tables.ts';
import { describeInstant, isUnderADay, writeStep } from '../../../core/base/time.ts';
import { describeScenario, type Model, type Resolved } from '../../../core/engine/model.ts';
import {
  describeObjectives,
  noticesOfPolicies,
  readSavedState,
  resolveRequest,
  runRequestSchema,
  writeSavedState,
  type CheckedScore,
  type ObjectiveInfo,
  type PolicyScore,
  type RunRequest,
} from '../../../core/engine/runs.ts';
import { seriesUsedBy } from '../../../core/engine/search.ts';
import {
  describeStepRows,
  readPolicies,
  runFormatSchema,
  tableFormatSchema,
  withReaders,
  writeTable,
  type PolicyTable,
} from '../../../core/exchange/formats.ts';
import { parseJson } from '../../../core/exchange/project.ts';
import { streamChosenFile, writeChosenFile } from '../../api/files.ts';
import { job, workerCountSchema, type Context } from '../../api/handler.ts';
import { ofProject } from './of-project.ts';

export interface Simulated {
  readonly period: string;
  readonly step: string;
  readonly objectives: readonly ObjectiveInfo[];
  readonly policies: readonly (PolicyScore & { readonly name: string })[];
  readonly warnings: readonly string[];
}

/** Where to write every variable at every step or, for a file of policies, their scores. */
const outSchema = z.object({
  path: z.string(),
  format: runFormatSchema,
  units: z.enum(['si', 'us']).default('si'),
  /** Whether the file says what it is of. */
  about: z.boolean().default(true),
  /** What to call the rules that the request brings. */
  policy: z.string().optional(),
  /** Every search has a Policy 1. */
  search: z.string().optional(),
});
type Out = z.output<typeof outSchema>;

/** A worker is sent about this many batches: enough to share the work evenly and show progress, and few messages. */
const BATCHES_FOR_EACH_WORKER = 20;
const LEAST_BATCH = 64;

/** After cancelling, those that were finished. */
async function scorePolicies(
  context: Context,
  request: RunRequest,
  policies: PolicyTable['policies'],
  workerCount: number | undefined,
): Promise<{ scored: (CheckedScore & { name: string })[]; warnings: readonly Problem[] }> {
  const [workers, input] = [context.workers(workerCount), ofProject(context, request)];
  const size = LEAST_BATCH * Math.ceil(policies.length / (LEAST_BATCH * BATCHES_FOR_EACH_WORKER * workers.size));
  let done = 0;
  let warnings: readonly Problem[] = [];
  const batches = range(Math.ceil(policies.length / size)).map(async (index) => {
    const batch = policies.slice(index * size, (index + 1) * size);
    try {
      const found = await workers.run('runs.score', { ...input, policies: batch.map(({ parameters }) => parameters) });
      context.progress({
        fraction: (done += found.scores.length) / policies.length,
        message: `${done} of ${policies.length} policies`,
      });
      warnings = found.warnings;
      return found.scores.map((score, at) => ({ ...score, name: batch[at].name }));
    } catch (error) {
      if (error instanceof CancelledError) return [];
      throw error;
    }
  });
  const scored = (await Promise.all(batches)).flat();
  return { scored, warnings: [...warnings, ...noticesOfPolicies(scored)] };
}

function aboutRun(base: Model, request: RunRequest, resolved: Resolved, result: Simulated): Omit<About, 'title'> {
  const { scenario, operation, noise, from } = request;
  const isNamed = typeof scenario === 'string';
  const members = result.policies.at(0)?.memberCount ?? 1;
  return {
    project: base.name,
    facts: {
      Scenario: isNamed ? scenario : undefined,
      Policy: operation ? undefined : isNamed ? describeScenario(base, scenario) : 'The current rules',
      'Replayed from the record': request.replay?.join(', ') || undefined,
      Period: describePeriod(resolved.period),
      Step: isUnderADay(resolved.model.step) || request.step ? writeStep(resolved.model.step) : undefined,
      'Time zone': base.timeZone,
      'Carries on from': from && `The state of ${describeInstant(from.time, base.timeZone)}`,
      Members: members > 1 ? String(members) : undefined,
      Noise: noise === false ? 'Switched off' : undefined,
    },
    series: seriesUsedBy(resolved.model, resolved.series),
    warnings: result.warnings,
  };
}

function writeSteps(context: Context, request: RunRequest, out: Out, about: Omit<About, 'title'>): Promise<void> {
  const facts = {
    ...about.facts,
    ...(out.policy && { Policy: out.policy }),
    Search: out.search,
    Steps: describeStepRows(resolveRequest(context.project.model, context.project.series, request).model),
  };
  const notes = out.about ? aboutNotes({ ...about, title: 'Every step of a run', facts }) : undefined;
  return streamChosenFile(out.path, (draft) =>
    context
      .workers(1)
      .run('runs.writeSteps', { ...ofProject(context, request), file: { ...out, draft, notes } }, ({ fraction }) =>
        context.progress({ fraction, message: 'Writing the steps' }),
      ),
  );
}

/** Columns go by the objectives' ids and hold stored values, as the command's JSON does. */
async function writeScores(
  { objectives, policies }: Simulated,
  source: string,
  out: Out,
  about: Omit<About, 'title'>,
): Promise<void> {
  const columns = objectives.map(({ id, name, quantity }) => [`Column ${id}`, withStoredUnit(name, quantity)] as const);
  const facts = {
    ...about.facts,
    Policy: `Each row of ${source}`,
    Members: about.facts?.Members && `Scores are means of ${about.facts.Members}`,
    ...Object.fromEntries(columns),
    'Column balance_error': 'The error of the water balance, as a share of the inflow',
  };
  const table = {
    name: 'Policies',
    notes: out.about ? aboutNotes({ ...about, title: 'Scores of policies', facts }) : undefined,
    headings: ['name', ...objectives.map(({ id }) => id), 'balance_error'],
    rows: policies.map(({ name, objectives: scores, balanceError }) => [name, ...scores, balanceError]),
  };
  writeChosenFile(out.path, await writeTable(table, tableFormatSchema.parse(out.format)));
}

export const simulateHandlers = {
  'runs.simulate': job(
    'Simulating',
    runRequestSchema.extend({
      policies: fileSchema.optional(),
      out: outSchema.optional(),
      workers: workerCountSchema,
      fromState: fileSchema.optional(),
      /** Where to write the state at the end. */
      saveState: z.string().optional(),
    }),
    async ({ policies: file, workers, out, fromState, saveState, ...asked }, context): Promise<Simulated> => {
      // The path is used as it was typed, which is how messages should name it.
      if (out) context.workspace.chosen(out.path);
      if (saveState !== undefined) context.workspace.chosen(saveState);
      if (saveState !== undefined && file)
        throw new InputError('Each policy ends in a state of its own, so a file of policies cannot save one.');
      const { timeZone } = context.project.model;
      const from = fromState && readSavedState(parseJson(fromState.bytes, fromState.name), fromState.name, timeZone);
      const request = { ...asked, from: from ?? asked.from, continues: saveState !== undefined };
      const resolved = resolveRequest(context.project.model, context.project.series, request);
      const { model, series, period } = resolved;
      const common = {
        period: period.name,
        step: writeStep(model.step),
        objectives: describeObjectives(model, series),
      };
      const notes = resolved.warnings.map(describeProblem);
      if (!file) {
        const input = ofProject(context, request);
        const { warnings, state, ...score } = await context.workers(1).run('runs.simulate', input, context.progress);
        const name = typeof request.scenario === 'string' ? request.scenario : 'Current rules';
        const result = {
          ...common,
          policies: [{ name, ...score }],
          warnings: [...notes, ...warnings.map(describeProblem)],
        };
        // The run has been made once already, so that its warnings can head the file.
        if (out) await writeSteps(context, request, out, aboutRun(context.project.model, request, resolved, result));
        if (state && saveState !== undefined) writeChosenFile(saveState, writeSavedState(state, timeZone));
        return result;
      }
      const table = await withReaders(() => readPolicies(file.bytes, model, series));
      const { scored, warnings } = await scorePolicies(context, request, table.policies, workers);
      const result = {
        ...common,
        policies: scored.map(({ notices, ...score }) => score),
        warnings: [...notes, ...table.warnings, ...warnings.map(describeProblem)],
      };
      if (out) await writeScores(result, file.name, out, aboutRun(context.project.model, request, resolved, result));
      return result;
    },
  ),
};
