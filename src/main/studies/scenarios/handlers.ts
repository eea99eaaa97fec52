import { z } from 'zod';
import { mean } from '../../../core/base/arrays.ts';
import { InputError, type Problem } from '../../../core/base/errors.ts';
import { nameSchema, namesOf } from '../../../core/engine/model.ts';
import { inputsOf, scenarioReportSchema, type ScenarioReport } from '../../../core/studies/scenarios/index.ts';
import { handler, job, noInput, workerCountSchema } from '../../api/handler.ts';
import { checksum, fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind } from '../../store/results.ts';
import { ofProject } from '../../workbench/runs/of-project.ts';

/** Raised whenever the same inputs would give other scores, verdicts or warnings, which outdates what is saved. */
const METHOD = 2;

const savedSchema = z.object({
  report: scenarioReportSchema,
  inputs: z.record(z.string(), z.string()),
  computed: z.string(),
  method: z.int().default(1),
});
const reports = resultKind('scenario.report', savedSchema);

export interface ScenarioResult {
  readonly scenario: string;
  readonly report?: ScenarioReport;
  /** ISO time. */
  readonly computed?: string;
  /** Which of system, rules, objectives, period and series have changed since. */
  readonly changed: readonly string[];
  /** Why the last attempt did not run. */
  readonly problems?: readonly Problem[];
}

/** Results that a project open for reading cannot keep. */
const unsaved = new WeakMap<Project, Map<string, z.infer<typeof savedSchema>>>();

function fingerprintsOf({ model, series }: Project, scenario: string): Record<string, string> {
  try {
    const parts = Object.entries(inputsOf(model, series, scenario));
    return Object.fromEntries(parts.map(([part, objects]) => [part, checksum(objects.map(fingerprint).join())]));
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

function scenarioResult(project: Project, scenario: string): ScenarioResult {
  const saved = unsaved.get(project)?.get(scenario) ?? project.results.get(reports, scenario);
  if (!saved) return { scenario, changed: [] };
  const now = fingerprintsOf(project, scenario);
  const changed = Object.keys(saved.inputs).filter((part) => saved.inputs[part] !== now[part]);
  if (saved.method !== METHOD) changed.push('way that Headrace judges a run');
  return { scenario, report: saved.report, computed: saved.computed, changed };
}

export const scenarioHandlers = {
  'scenarios.results': handler(noInput, (_, { project }) =>
    project.model.scenarios.map(({ name }) => scenarioResult(project, name)),
  ),

  /** Each result is kept as soon as it is known, so cancelling loses none. */
  'scenarios.run': job(
    'Running scenarios',
    z.object({ scenarios: z.array(nameSchema).optional(), workers: workerCountSchema }),
    async (input, context): Promise<ScenarioResult[]> => {
      const { project } = context;
      const known = namesOf(project.model.scenarios);
      const names = input.scenarios ?? known;
      const workers = context.workers(input.workers);
      if (!project.readOnly) {
        for (const { key } of project.results.list(reports))
          if (!known.includes(key)) project.results.remove(reports, key);
      }
      const fractions = names.map(() => 0);
      let done = 0;
      function advance(index: number, fraction = 0): void {
        fractions[index] = fraction;
        context.progress({ fraction: mean(fractions), message: `${done} of ${names.length} scenarios` });
      }
      async function run(scenario: string, index: number): Promise<ScenarioResult> {
        const inputs = fingerprintsOf(project, scenario);
        const report = await workers.run('runs.report', ofProject(context, scenario), ({ fraction }) =>
          advance(index, fraction),
        );
        done++;
        advance(index, 1);
        if ('problems' in report) return { ...scenarioResult(project, scenario), problems: report.problems };
        const saved = { report, inputs, computed: new Date().toISOString(), method: METHOD };
        if (project.readOnly) unsaved.set(project, new Map([...(unsaved.get(project) ?? []), [scenario, saved]]));
        else project.results.put(reports, scenario, saved);
        return scenarioResult(project, scenario);
      }
      return Promise.all(names.map(run));
    },
  ),
};
