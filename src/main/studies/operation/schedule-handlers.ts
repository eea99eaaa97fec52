import { CancelledError } from '../../../core/base/protocol.ts';
import { civilDate } from '../../../core/base/time.ts';
import {
  scheduleRequestSchema,
  scheduleStudy,
  withMarket,
  type Schedule,
} from '../../../core/studies/operation/index.ts';
import { job } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import { takeSnapshot, waterValuesFor } from './water-values.ts';

export const scheduleHandlers = {
  /** Cancelling keeps the best plan so far. */
  'dispatch.schedule': job('Planning the hours', scheduleRequestSchema, async (request, context) => {
    const snapshot = takeSnapshot(context.project);
    const workers = context.workers();
    const asked = { model: share(snapshot.model), series: share(snapshot.series), request };
    const { firstDay, endsOnValue } = await workers.run('dispatch.checkSchedule', asked);
    const valued =
      request.endValue === 'dynamic' && endsOnValue
        ? await waterValuesFor(
            context.project,
            { ...snapshot, model: withMarket(snapshot.model, snapshot.series, request) },
            workers,
            { year: civilDate(firstDay).year, minimumGeneration: true },
            (fraction) => context.progress({ fraction, message: 'Valuing the stored water…' }),
          )
        : undefined;
    context.progress({ fraction: 0, message: 'Finding the heads…' });
    let latest: Schedule | undefined;
    const planned = await workers
      .run(
        'dispatch.schedule',
        { ...asked, endValue: request.endValue, waterValues: valued?.values },
        ({ partial, ...progress }) => {
          if (partial) latest = partial;
          else context.progress(progress);
        },
      )
      .catch((error: unknown) => {
        if (error instanceof CancelledError && latest) return latest;
        throw error;
      });
    valued?.keep();
    const schedule = { ...planned, warnings: [...planned.warnings, ...(valued?.warnings ?? [])] };
    return { ...schedule, provenance: saveResult(context.project, scheduleStudy, { request, schedule }, snapshot) };
  }),
};
