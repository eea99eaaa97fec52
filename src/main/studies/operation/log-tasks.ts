import {
  accountForMonth,
  compareWithRecord,
  type LogEntry,
  type LoggedCourse,
  type OrderedSpan,
} from '../../../core/studies/operation/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

type OfMonth = SharedProject & { month: string; entries: readonly LogEntry[]; orders: readonly OrderedSpan[] };

export const logTasks = {
  'log.compare': ({ model, series, course }: SharedProject & { course: LoggedCourse }, { use }: TaskContext) =>
    compareWithRecord({ model: use(model), series: use(series) }, course),
  'log.month': ({ model, series, month, entries, orders }: OfMonth, { use }: TaskContext) =>
    accountForMonth({ model: use(model), series: use(series) }, month, entries, orders),
};
