import { z } from 'zod';
import { InputError, refuseProblems } from '../../core/base/errors.ts';
import { checkStructure, choose, withPolicy } from '../../core/engine/model.ts';
import { operatingManual } from '../../core/exchange/reports.ts';
import { scenarioStudy } from '../../core/studies/scenarios/index.ts';
import { handler, job } from '../api/handler.ts';
import { ofProject } from '../workbench/runs/of-project.ts';
import { resultSections, STUDIES } from './studies.ts';

/** The date on the user's own calendar. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}

export const reportHandlers = {
  'data.report': job(
    'Writing the report',
    z.object({ scenarios: z.array(z.string()).optional() }),
    async ({ scenarios }, context) => {
      const { model } = context.project;
      const chosen = scenarios?.map((name) => choose(model.scenarios, name, 'scenario')) ?? model.scenarios;
      // Scenarios are run afresh, and compared.
      const others = STUDIES.filter(({ kind }) => kind !== scenarioStudy.kind);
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
  'data.manual': handler(z.object({ policy: z.string().optional() }), ({ policy: name }, { project }) => {
    const policy = name === undefined ? undefined : choose(project.model.policies, name, 'policy');
    const model = policy ? withPolicy(project.model, policy) : project.model;
    if (!model.elements.some(({ kind }) => kind === 'reservoir'))
      throw new InputError('The project has no reservoir to write a manual for.');
    refuseProblems(
      checkStructure(model, project.series).problems.filter(({ path = [] }) =>
        ['rules', 'zones', 'parameters'].includes(String(path[0])),
      ),
    );
    const html = operatingManual(
      model,
      project.series,
      policy ? `Policy “${policy.name}”` : 'The current rules',
      today(),
    );
    return { name: `${model.name} operating manual`, html };
  }),
};
