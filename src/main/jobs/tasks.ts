import type { TaskContext } from './task.ts';
import { dataTasks } from './tasks/data.ts';
import { dispatchTasks } from './tasks/dispatch.ts';
import { forecastTasks } from './tasks/forecast.ts';
import { runsTasks } from './tasks/runs.ts';
import { searchTasks } from './tasks/search.ts';
import { sizingTasks } from './tasks/sizing.ts';
import { valueTasks } from './tasks/value.ts';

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
