import { AmbiguityError, type Question } from '../../../core/exchange/formats.ts';
import { reviewRecord, type RecordChoices, type RecordReview } from '../../../core/studies/fitting/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { openOrigin, type Origin } from '../../workbench/data/operation-sources.ts';

interface ReviewInput {
  readonly name: string;
  readonly origin: Origin;
  readonly choices: RecordChoices;
}

export const recordTasks = {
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
