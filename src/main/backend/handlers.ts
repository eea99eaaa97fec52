import { comparisonHandlers } from '../studies/fitting/comparison-handlers.ts';
import { fitHandlers } from '../studies/fitting/fit-handlers.ts';
import { recordHandlers } from '../studies/fitting/record-handlers.ts';
import { frequencyHandlers } from '../studies/floods/frequency-handlers.ts';
import { levelHandlers } from '../studies/floods/levels-handlers.ts';
import { valueHandlers } from '../studies/forecast-value/handlers.ts';
import { routingHandlers } from '../studies/floods/routing-handlers.ts';
import { forecastHandlers } from '../studies/forecasts/handlers.ts';
import { readingsHandlers } from '../studies/operation/readings-handlers.ts';
import { dispatchHandlers } from '../studies/operation/handlers.ts';
import { scenarioHandlers } from '../studies/scenarios/handlers.ts';
import { sizingHandlers } from '../studies/sizing/handlers.ts';
import { clusterHandlers } from '../studies/trade-offs/cluster/handlers.ts';
import { searchHandlers } from '../studies/trade-offs/handlers.ts';
import { dataHandlers } from '../workbench/data/handlers.ts';
import { appHandlers } from '../workbench/project/app-handlers.ts';
import { projectHandlers } from '../workbench/project/handlers.ts';
import { historyHandlers } from '../workbench/project/history-handlers.ts';
import { runsHandlers } from '../workbench/runs/handlers.ts';
import { reportHandlers } from './report-handlers.ts';
import { studyHandlers } from './studies.ts';

/** The only way in, for the window and the command line alike. */
export const handlers = {
  ...appHandlers,
  ...projectHandlers,
  ...historyHandlers,
  ...runsHandlers,
  ...scenarioHandlers,
  ...reportHandlers,
  ...studyHandlers,
  ...searchHandlers,
  ...clusterHandlers,
  ...dataHandlers,
  ...forecastHandlers,
  ...valueHandlers,
  ...routingHandlers,
  ...fitHandlers,
  ...comparisonHandlers,
  ...frequencyHandlers,
  ...levelHandlers,
  ...recordHandlers,
  ...sizingHandlers,
  ...readingsHandlers,
  ...dispatchHandlers,
};

type AllHandlers = typeof handlers;

declare module '../api/api.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Handlers extends AllHandlers {}
}
