import { z } from 'zod';
import { refuseProblems } from '../../../core/errors.ts';
import { checkStructure } from '../../../core/model/checks/structure.ts';
import { choose, withPolicy } from '../../../core/model/scenario.ts';
import { operatingManual } from '../../../core/reports/manual.ts';
import { handler } from '../handler.ts';

/** The date on the user's own calendar. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}

export const dataReportHandlers = {
  /** Of a saved policy, or else of the current rules. */
  'data.manual': handler(z.object({ policy: z.string().optional() }), ({ policy: name }, { project }) => {
    const policy = name === undefined ? undefined : choose(project.model.policies, name, 'policy');
    const model = policy ? withPolicy(project.model, policy) : project.model;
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
