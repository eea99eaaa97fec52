import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { fileSchema } from '../../../core/base/protocol.ts';
import { seriesSchema } from '../../../core/base/series.ts';
import { dailySeries, emptyModel, type Contents } from '../../../core/engine/model.ts';
import { enforceLimit, hintsSchema } from '../../../core/exchange/formats.ts';
import { flowNames } from '../../../core/studies/flows.ts';
import {
  describeSizing,
  designSchema,
  reviewSizing,
  proposeDesign,
  recordRequestSchema,
  sizingRequestSchema,
  explainSizing,
  warningsAmong,
  warnOfAlternative,
  withAlternative,
} from '../../../core/studies/sizing/index.ts';
import { handler, job, noInput, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { alternativeHandlers } from './alternatives-handlers.ts';

/** A data file's flow, to size on in place of the open project. */
const ownSeries = { series: seriesSchema.optional() };

function subjectOf(series: z.infer<typeof ownSeries.series>, context: Pick<Context, 'project'>): Contents {
  return series ? { model: emptyModel('Data file'), series: [series] } : context.project;
}

export const sizingHandlers = {
  ...alternativeHandlers,

  'sizing.readFlow': job(
    'Reading a file',
    z.object({ file: fileSchema, hints: hintsSchema.default({}), column: z.string() }),
    (input, { workers, progress }) => {
      enforceLimit('fileBytes', input.file.bytes.length);
      return workers(1).run('sizing.readFlow', input, progress);
    },
  ),

  'sizing.choices': handler(noInput, (_, { project }) => ({
    flows: flowNames({ series: dailySeries(project), derivedSeries: project.model.derivedSeries }).map((name) => ({
      name,
      members: project.series.find((each) => each.name === name)?.members.length ?? 1,
    })),
  })),

  'sizing.size': handler(
    z.object({ request: sizingRequestSchema, units: z.enum(['si', 'us']).optional(), ...ownSeries }),
    async (input, context) => {
      const { model, series } = subjectOf(input.series, context);
      const task = { model: share(model), series: share(dailySeries({ model, series })), request: input.request };
      const sizing = await context.interactive.run('sizing.size', task);
      const { units = model.units } = input;
      const findings = reviewSizing(sizing, units);
      const isPossible = findings.every(({ severity }) => severity !== 'impossible');
      const steps = explainSizing(sizing, findings, units);
      const { provenance, warnings } = describeSizing({ model, series }, sizing);
      return {
        provenance,
        /** Those of the warnings that are no finding. */
        ofStep: warnings,
        sizing,
        findings,
        steps,
        proposal: isPossible ? proposeDesign(sizing) : undefined,
        warnings: [...warnings, ...warningsAmong(findings)],
      };
    },
  ),

  'sizing.curves': handler(z.object({ request: recordRequestSchema, ...ownSeries }), (input, context) => {
    const { model, series } = subjectOf(input.series, context);
    const task = { model: share(model), series: share(dailySeries({ model, series })), request: input.request };
    return context.workers(1).run('sizing.curves', task);
  }),

  /** Whatever the design leaves out is as the sizing proposes. */
  'sizing.addAlternative': handler(
    z.object({
      request: sizingRequestSchema,
      design: designSchema.partial({ fullLevel: true, outlets: true, outletArea: true }),
    }),
    async ({ request, design: given }, { project, interactive }) => {
      const { model, series } = project;
      const sizing = await interactive.run('sizing.size', {
        model: share(model),
        series: share(dailySeries({ model, series })),
        request,
      });
      if (project.model !== model || project.series !== series) {
        throw new InputError('The project changed while the dam was being sized. Add the alternative again.');
      }
      const proposal = proposeDesign(sizing, given.fullLevel);
      const { outlets = proposal.outlets } = given;
      const { outletArea = given.outlets === undefined ? proposal.outletArea : request.outletArea } = given;
      const design = { ...given, fullLevel: proposal.fullLevel, outlets, outletArea };
      const after = withAlternative(model, dailySeries({ model, series }), sizing, design);
      const warnings = warnOfAlternative({ before: model, after }, dailySeries({ model, series }), sizing, design);
      project.edit({ label: `Add the alternative “${design.name}”`, model: after });
      return { ...design, warnings };
    },
  ),
};
