import { InputError } from '../../../core/base/errors.ts';
import { civilDate, toDay } from '../../../core/base/time.ts';
import { valuesRequestSchema, waterValuesStudy, withValueRules } from '../../../core/studies/operation/index.ts';
import { handler, job, noInput, workerCountSchema } from '../../api/handler.ts';
import { findResult, saveResult } from '../../workbench/results/saved.ts';
import { shareBasin, takeSnapshot, waterValuesFor } from './water-values.ts';

export const valueHandlers = {
  'dispatch.waterValues': job(
    'Valuing the stored water',
    valuesRequestSchema.extend({ workers: workerCountSchema }),
    async ({ date, minimumGeneration, workers: count }, context) => {
      const [snapshot, workers, day] = [takeSnapshot(context.project), context.workers(count), toDay(date)];
      const [basin, { year }] = [shareBasin(snapshot, minimumGeneration), civilDate(day)];
      await workers.run('dispatch.check', basin);
      const valued = await waterValuesFor(context.project, snapshot, workers, { year, minimumGeneration }, (fraction) =>
        context.progress({ fraction, message: 'Valuing the stored water…' }),
      );
      if (!valued.values)
        throw new InputError(
          `Water values need a whole calendar year of flows before ${year}, and an earlier value of every other series in use. Choose a later date.`,
        );
      const curves = await workers.run('dispatch.valueCurves', { ...basin, values: valued.values, day });
      valued.keep();
      const result = { date, minimumGeneration, ...curves };
      return { ...result, provenance: saveResult(context.project, waterValuesStudy, result, snapshot) };
    },
  ),

  /** Makes rules of the saved values. */
  'dispatch.addValueRules': handler(noInput, (_, { project }) => {
    const found = findResult(project, waterValuesStudy);
    if (!found) throw new InputError('The project has no water values yet. Work them out first.');
    if (found.provenance.outOfDate) throw new InputError(`${found.provenance.outOfDate} Work the values out again.`);
    const { model, warnings } = withValueRules(project.model, found.result);
    project.edit({ label: 'Add the water values as rules', model });
    return { warnings };
  }),
};
