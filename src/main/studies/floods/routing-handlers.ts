import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { stepSchema } from '../../../core/base/time.ts';
import { settledStepSchema } from '../../../core/engine/floods.ts';
import { nameSchema } from '../../../core/engine/model.ts';
import { enforceLimit, hintsSchema } from '../../../core/exchange/formats.ts';
import {
  floodRequestSchema,
  floodStudy,
  frequencyStudy,
  resolveFlood,
  scaleFlood,
  scalingSchema,
} from '../../../core/studies/floods/index.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { today } from '../../api/today.ts';
import { loadResult, saveResult } from '../../workbench/results/saved.ts';
import { ofProject } from '../../workbench/runs/of-project.ts';

const atReservoirSchema = floodRequestSchema.extend({ reservoir: nameSchema.optional() });

export const routingHandlers = {
  'floods.largest': handler(noInput, (_, context) =>
    context.workers(1).run('floods.largest', ofProject(context, undefined)),
  ),

  'floods.read': job(
    'Reading a flood',
    z.object({
      file: fileSchema,
      hints: hintsSchema.default({}),
      map: z.array(z.object({ column: z.string(), inflow: nameSchema })).default([]),
    }),
    (request, context) => {
      enforceLimit('fileBytes', request.file.bytes.length);
      return context.workers(1).run('floods.read', ofProject(context, request), context.progress);
    },
  ),

  /** A return period is read off the curve that the project keeps for that series, if it keeps one. */
  'floods.scale': handler(floodRequestSchema.extend({ scaling: scalingSchema }), (request, { project }) =>
    scaleFlood(
      project,
      resolveFlood(project, request).flood,
      request.scaling,
      (series) => loadResult(project, frequencyStudy, [series])?.result,
    ),
  ),

  /** Apart from the view, and on another worker, so that a drag need not wait for it. */
  'floods.step': handler(floodRequestSchema, (request, context) =>
    context.workers(1).run('floods.step', ofProject(context, request), context.progress),
  ),

  'floods.view': handler(atReservoirSchema.extend({ settled: settledStepSchema }), (request, context) =>
    context.interactive.run('floods.view', ofProject(context, request), context.progress),
  ),

  'floods.explain': handler(
    atReservoirSchema.extend({ date: z.string(), step: stepSchema.optional() }),
    (request, context) => context.interactive.run('floods.explain', ofProject(context, request)),
  ),

  /** The project keeps the result of a saved flood, if it has the limits too. */
  'floods.route': job(
    'Routing a flood',
    floodRequestSchema.extend({ limits: z.boolean().default(false), report: z.boolean().default(false) }),
    async ({ report, ...request }, context) => {
      const { project } = context;
      const { model, series } = project;
      const task = ofProject(context, { ...request, reportDate: report ? today() : undefined });
      const routed = await context.workers(1).run('floods.route', task, context.progress);
      const { result } = routed;
      const isKept = typeof request.flood === 'string' && request.limits;
      const provenance = isKept
        ? saveResult(project, floodStudy, result, { model, series }, [result.flood, result.scenario])
        : undefined;
      return { ...routed, warnings: result.warnings, provenance };
    },
  ),
};
