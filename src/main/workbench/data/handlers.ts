import { dataFileHandlers } from './files-handlers.ts';
import { computedInflowHandlers } from './inflow-handlers.ts';
import { dataSeriesHandlers } from './series-handlers.ts';
import { tableHandlers } from './table-handlers.ts';
import { dataValueHandlers } from './values-handlers.ts';

export const dataHandlers = {
  ...dataFileHandlers,
  ...dataSeriesHandlers,
  ...dataValueHandlers,
  ...tableHandlers,
  ...computedInflowHandlers,
};
