import { z } from 'zod';
import { InputError, refuseProblems, type Problem } from '../../core/base/errors.ts';
import {
  checkStructure,
  choose,
  ruleDefinition,
  ruleReservoirs,
  withPolicy,
  type LakePath,
  type Model,
} from '../../core/engine/model.ts';
import { largestFloodInView } from '../../core/engine/runs.ts';
import { operatingManual } from '../../core/exchange/reports.ts';
import { scenarioStudy } from '../../core/studies/scenarios/index.ts';
import { handler, job, type Context } from '../api/handler.ts';
import { today } from '../api/today.ts';
import { ofProject } from '../workbench/runs/of-project.ts';
import { resultSections, STUDIES } from './studies.ts';

/**
 * At each reservoir that has a rule with a diagram, the greatest saved flood, or else the largest of the first period.
 * The manual stands without it.
 */
async function floodsOnDiagrams(
  context: Context,
  { rules }: Model,
  policy: string | undefined,
): Promise<{ paths: Map<string, LakePath>; warnings: Problem[] }> {
  const drawn = rules.filter((rule) => rule.enabled && ruleDefinition(rule).diagram).flatMap(ruleReservoirs);
  const [paths, warnings] = [new Map<string, LakePath>(), [] as Problem[]];
  for (const element of new Set(drawn)) {
    const warn = (message: string): void => void warnings.push({ where: element, message, warning: true });
    const saved = await context.interactive.run('floods.path', ofProject(context, { reservoir: element, policy }));
    if (saved.problem !== undefined) warn(`Its diagram shows no saved flood. ${saved.problem}`);
    if (saved.value) {
      paths.set(element, saved.value);
      continue;
    }
    const view = await context.interactive.run('runs.view', ofProject(context, { scenario: { policy }, element }));
    const path = 'problems' in view ? undefined : largestFloodInView(view);
    const reason = 'problems' in view ? 'the model cannot run' : 'the first period is too long, or has an ensemble';
    if (path) paths.set(element, path);
    else warn(`Its diagram shows no flood, since ${reason}. Save one on the Floods screen.`);
  }
  return { paths, warnings };
}

export const reportHandlers = {
  'data.report': job(
    'Writing the report',
    // With `study`, of the results whose kinds begin so.
    z.object({ scenarios: z.array(z.string()).optional(), study: z.string().default('') }),
    async ({ scenarios, study }, context) => {
      const { model } = context.project;
      const chosen = scenarios?.map((name) => choose(model.scenarios, name, 'scenario')) ?? model.scenarios;
      // Scenarios are run afresh, and compared.
      const others = STUDIES.filter(({ kind }) => kind !== scenarioStudy.kind && kind.startsWith(study));
      const more = resultSections(context.project, others);
      if (chosen.length + more.length === 0)
        throw new InputError('There is no scenario to report on. Add one on the Scenarios screen.');
      const workers = context.workers();
      let done = 0;
      const compared = await Promise.all(
        chosen.map(async ({ name }) => {
          const result = await workers.run('data.compare', ofProject(context, name));
          context.progress({ fraction: ++done / chosen.length, message: `${done} of ${chosen.length} scenarios` });
          return result;
        }),
      );
      return {
        name: `${model.name} report`,
        html: await workers.run('data.report', { model, compared, more, date: today() }),
      };
    },
  ),

  /** Of a saved policy, or else of the current rules. */
  'data.manual': handler(z.object({ policy: z.string().optional() }), async ({ policy: name }, context) => {
    const { project } = context;
    const policy = name === undefined ? undefined : choose(project.model.policies, name, 'policy');
    const model = policy ? withPolicy(project.model, policy) : project.model;
    if (!model.elements.some(({ kind }) => kind === 'reservoir'))
      throw new InputError('The project has no reservoir to write a manual for.');
    refuseProblems(
      checkStructure(model, project.series).problems.filter(({ path = [] }) =>
        ['rules', 'zones', 'parameters'].includes(String(path[0])),
      ),
    );
    const { paths, warnings } = await floodsOnDiagrams(context, model, name);
    const html = operatingManual(
      model,
      project.series,
      policy ? `Policy “${policy.name}”` : 'The current rules',
      today(),
      paths,
    );
    return { name: `${model.name} operating manual`, html, warnings };
  }),
};
