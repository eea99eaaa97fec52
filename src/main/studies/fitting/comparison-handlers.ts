import { choose, ofKind } from '../../../core/engine/model.ts';
import { comparisonRequestSchema, comparisonStudy } from '../../../core/studies/fitting/index.ts';
import { job } from '../../api/handler.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import { ofProject } from '../../workbench/runs/of-project.ts';

export const comparisonHandlers = {
  'fitting.compare': job('Comparing with the record', comparisonRequestSchema, async (asked, context) => {
    const { model, series } = context.project;
    // The result is kept under the project's own spelling of each name.
    const request = {
      ...asked,
      scenario: asked.scenario === undefined ? undefined : choose(model.scenarios, asked.scenario, 'scenario').name,
      replay: asked.replay.map((name) => choose(ofKind(model.elements, 'reservoir'), name, 'reservoir').name),
    };
    const result = await context.workers(1).run('fitting.compare', ofProject(context, request), context.progress);
    const provenance = saveResult(context.project, comparisonStudy, result, { model, series }, [
      result.scenario,
      result.period,
    ]);
    return { ...result, provenance };
  }),
};
