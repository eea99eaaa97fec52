import type { FileContent } from '../../../core/base/protocol.ts';
import {
  AmbiguityError,
  previewImport,
  type Hints,
  type Preview,
  type Question,
} from '../../../core/exchange/formats.ts';
import { reviewRecord, type RecordChoices, type RecordReview } from '../../../core/studies/fitting/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { openOrigin, type Origin } from '../../workbench/data/operation-sources.ts';
import { reportTo } from '../../workbench/data/tasks.ts';

interface ReviewInput {
  readonly name: string;
  readonly origin: Origin;
  readonly choices: RecordChoices;
}

const NO_PROJECT = { series: [], used: [], derived: [], periods: [], units: 'si' } as const;

export const recordTasks = {
  'fitting.previewFile'({ file, hints }: { file: FileContent; hints: Hints }, context: TaskContext): Preview {
    return previewImport([file], hints, {}, NO_PROJECT, reportTo(context, file));
  },

  /** With a `question` where only the user can say how the file is to be read. */
  'fitting.reviewRecord'(
    { name, origin, choices }: ReviewInput,
    context: TaskContext,
  ): RecordReview & { question?: Question } {
    try {
      const { sources, table, warnings } = openOrigin(origin, context);
      const review = reviewRecord(name, sources, choices, table);
      return { ...review, warnings: [...warnings, ...review.warnings] };
    } catch (error) {
      if (!(error instanceof AmbiguityError)) throw error;
      return { columns: [], needsTable: false, problem: error.message, question: error.question, warnings: [] };
    }
  },
};
