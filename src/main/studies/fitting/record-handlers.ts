import type { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { ofKind } from '../../../core/engine/model.ts';
import { recordChoicesSchema } from '../../../core/studies/fitting/index.ts';
import { job, type Context } from '../../api/handler.ts';
import { originSchema, packOrigin } from '../../workbench/data/operation-sources.ts';
import type { recordTasks } from './record-tasks.ts';

const recordInput = originSchema.extend(recordChoicesSchema.shape);
type RecordInput = z.infer<typeof recordInput>;
type Review = ReturnType<(typeof recordTasks)['fitting.reviewRecord']>;

const LONGEST_NAME = 60;

function reservoirName({ file, reservoir }: RecordInput, context: Context): string {
  if (file)
    return (
      file.name
        .replace(/^.*[\\/]|\.\w+$/g, '')
        .slice(0, LONGEST_NAME)
        .trim() || 'Reservoir'
    );
  const reservoirs = ofKind(context.project.model.elements, 'reservoir');
  return reservoir ?? (reservoirs.length === 1 ? reservoirs[0].name : 'Reservoir');
}

function review(input: RecordInput, context: Context): Promise<Review> {
  const { file, storageAt, smooth } = input;
  // A project's other series may be of any of its reservoirs, so they are used only where they are named.
  const { level = [], evaporation = [], power = [] } = input.columns;
  const columns = file ? input.columns : { ...input.columns, level, evaporation, power };
  const readsLevels = !columns.storage?.length && Boolean(columns.level?.length);
  const origin = packOrigin({ ...input, hints: { keepStep: true, ...input.hints } }, context, readsLevels);
  const task = { name: reservoirName(input, context), origin, choices: { columns, storageAt, smooth } };
  return context.workers(1).run('fitting.reviewRecord', task, context.progress);
}

export const recordHandlers = {
  /** The sheets, header rows and cells of a file, even of one that cannot be read as a record. */
  'fitting.previewFile': job(
    'Reading a file',
    originSchema.pick({ file: true, hints: true }).required({ file: true }),
    ({ file, hints }, context) =>
      context.workers(1).run('fitting.previewFile', { file, hints: { keepStep: true, ...hints } }, context.progress),
  ),

  'fitting.reviewRecord': job('Reading a record', recordInput, review),

  'fitting.readRecord': job('Reading a record', recordInput, async (input, context) => {
    const { checked, problem, columns, warnings } = await review(input, context);
    if (!checked) throw new InputError(problem);
    const readFrom = columns.filter(({ role }) => role).map(({ name }) => name);
    return { record: checked.record, storageAt: checked.storageAt, readFrom, warnings };
  }),
};
