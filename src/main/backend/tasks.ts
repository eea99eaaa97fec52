import { comparisonTasks } from '../studies/fitting/comparison-tasks.ts';
import { fitTasks } from '../studies/fitting/fit-tasks.ts';
import { frequencyTasks } from '../studies/floods/frequency-tasks.ts';
import { levelTasks } from '../studies/floods/levels-tasks.ts';
import { valueTasks } from '../studies/forecast-value/tasks.ts';
import { routingTasks } from '../studies/floods/routing-tasks.ts';
import { forecastTasks } from '../studies/forecasts/tasks.ts';
import { readingsTasks } from '../studies/operation/readings-tasks.ts';
import { logTasks } from '../studies/operation/log-tasks.ts';
import { planTasks } from '../studies/operation/plan-tasks.ts';
import { practiceTasks } from '../studies/operation/practice-tasks.ts';
import { scheduleTasks } from '../studies/operation/schedule-tasks.ts';
import { dispatchTasks } from '../studies/operation/tasks.ts';
import { scenarioTasks } from '../studies/scenarios/tasks.ts';
import { sizingTasks } from '../studies/sizing/tasks.ts';
import { stressTasks } from '../studies/trade-offs/tasks.ts';
import { recordTasks } from '../studies/fitting/record-tasks.ts';
import { computedInflowTasks } from '../workbench/data/inflow-tasks.ts';
import { dataTasks } from '../workbench/data/tasks.ts';
import { runsTasks } from '../workbench/runs/tasks.ts';
import { searchTasks } from '../workbench/search/tasks.ts';

/** Everything that runs in a worker thread. */
export const tasks = {
  ...runsTasks,
  ...scenarioTasks,
  ...searchTasks,
  ...stressTasks,
  ...dataTasks,
  ...computedInflowTasks,
  ...recordTasks,
  ...forecastTasks,
  ...valueTasks,
  ...routingTasks,
  ...fitTasks,
  ...comparisonTasks,
  ...frequencyTasks,
  ...levelTasks,
  ...sizingTasks,
  ...logTasks,
  ...dispatchTasks,
  ...planTasks,
  ...practiceTasks,
  ...readingsTasks,
  ...scheduleTasks,
};

type AllTasks = typeof tasks;

declare module '../jobs/task.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Tasks extends AllTasks {}
}
