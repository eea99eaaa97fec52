import type { TaskContext } from '../jobs/task.ts';
import { dataTasks } from '../workbench/data/tasks.ts';
import { dispatchTasks } from '../studies/operation/tasks.ts';
import { forecastTasks } from '../studies/forecasts/tasks.ts';
import { runsTasks } from '../workbench/runs/tasks.ts';
import { searchTasks } from '../workbench/search/tasks.ts';
import { sizingTasks } from '../studies/sizing/tasks.ts';
import { valueTasks } from '../studies/forecast-value/tasks.ts';

/** Everything that runs in a worker thread. */
export const tasks = {
  ...runsTasks,
  ...searchTasks,
  ...dataTasks,
  ...forecastTasks,
  ...valueTasks,
  ...sizingTasks,
  ...dispatchTasks,
};

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type TaskPartial<Name extends TaskName> =
  Parameters<Tasks[Name]> extends [unknown, TaskContext<infer Partial>] ? Partial : never;
