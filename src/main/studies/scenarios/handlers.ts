import { z } from 'zod';
import { mean } from '../../../core/base/arrays.ts';
import type { Problem } from '../../../core/base/errors.ts';
import { nameSchema, namesOf } from '../../../core/engine/model.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import { scenarioStudy, type ScenarioReport } from '../../../core/studies/scenarios/index.ts';
import { handler, job, noInput, workerCountSchema } from '../../api/handler.ts';
import type { Project } from '../../store/project.ts';
import { findResult, listResults, removeResult, saveResult } from '../../workbench/results/saved.ts';
import { ofProject } from '../../workbench/runs/of-project.ts';

export interface ScenarioResult {
  readonly scenario: string;
  readonly report?: ScenarioReport;
  /** ISO time. */
  readonly computed?: string;
  readonly provenance?: ResultProvenance;
  /** Why the last attempt did not run. */
  readonly problems?: readonly Problem[];
}

function scenarioResult(project: Project, scenario: string): ScenarioResult {
  const { result, provenance } = findResult(project, scenarioStudy, [scenario]) ?? {};
  return { scenario, ...result, provenance };
}

export const scenarioHandlers = {
  'scenarios.results': handler(noInput, (_, { project }) =>
    project.model.scenarios.map(({ name }) => scenarioResult(project, name)),
  ),

  'scenarios.overlay': handler(
    z.object({
      scenarios: z.array(nameSchema).min(1),
      element: nameSchema.optional(),
      asDifferences: z.boolean(),
      zoom: z.tuple([z.number(), z.number()]).readonly().optional(),
    }),
    (request, context) => context.interactive.run('scenarios.overlay', ofProject(context, request), context.progress),
  ),

  /** Each result is kept as soon as it is known, so cancelling loses none. */
  'scenarios.run': job(
    'Running scenarios',
    z.object({ scenarios: z.array(nameSchema).optional(), workers: workerCountSchema }),
    async (input, context): Promise<ScenarioResult[]> => {
      const { project } = context;
      const { model, series } = project;
      const known = namesOf(model.scenarios);
      const names = input.scenarios ?? known;
      const workers = context.workers(input.workers);
      if (!project.readOnly) {
        for (const [name] of listResults(project, scenarioStudy))
          if (!known.includes(name)) removeResult(project, scenarioStudy, [name]);
      }
      const fractions = names.map(() => 0);
      let done = 0;
      function advance(index: number, fraction = 0): void {
        fractions[index] = fraction;
        context.progress({ fraction: mean(fractions), message: `${done} of ${names.length} scenarios` });
      }
      async function run(scenario: string, index: number): Promise<ScenarioResult> {
        const report = await workers.run('runs.report', ofProject(context, scenario), ({ fraction }) =>
          advance(index, fraction),
        );
        done++;
        advance(index, 1);
        if ('problems' in report) return { ...scenarioResult(project, scenario), problems: report.problems };
        saveResult(project, scenarioStudy, { report, computed: new Date().toISOString() }, { model, series }, [
          scenario,
        ]);
        return scenarioResult(project, scenario);
      }
      return Promise.all(names.map(run));
    },
  ),
};
