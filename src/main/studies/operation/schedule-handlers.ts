import { CancelledError } from '../../../core/base/protocol.ts';
import { civilDate } from '../../../core/base/time.ts';
import { projectPrice, type Model } from '../../../core/engine/model.ts';
import {
  scheduleRequestSchema,
  scheduleStudy,
  withMarket,
  type Schedule,
} from '../../../core/studies/operation/index.ts';
import { job } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import { takeSnapshot, waterValuesFor, type Valued } from './water-values.ts';

const IN_OWN_MARKET =
  'The schedule’s price or load has no earlier year, so the water left is valued in the project’s own market, as on Today.';

/** The prices of the next days alone say nothing of a year, so the project's own market stands in where it has one. */
async function valueInMarket(asked: Model, own: Model, valueIn: (model: Model) => Promise<Valued>): Promise<Valued> {
  const valued = await valueIn(asked);
  if (valued.values || asked === own || projectPrice(own) === undefined) return valued;
  const usual = await valueIn(own);
  return usual.values ? { ...usual, warnings: [IN_OWN_MARKET, ...usual.warnings] } : valued;
}

export const scheduleHandlers = {
  /** Cancelling keeps the best plan so far. */
  'dispatch.schedule': job('Planning the hours', scheduleRequestSchema, async (request, context) => {
    const snapshot = takeSnapshot(context.project);
    const workers = context.workers();
    const asked = { model: share(snapshot.model), series: share(snapshot.series), request };
    const { firstDay, endsOnValue } = await workers.run('dispatch.checkSchedule', asked);
    const valueIn = (model: Model): Promise<Valued> =>
      waterValuesFor(
        context.project,
        { ...snapshot, model },
        workers,
        { year: civilDate(firstDay).year, minimumGeneration: true },
        (fraction) => context.progress({ fraction, message: 'Valuing the stored water…' }),
      );
    const valued =
      request.endValue === 'dynamic' && endsOnValue
        ? await valueInMarket(withMarket(snapshot.model, snapshot.series, request), snapshot.model, valueIn)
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
