import { dataFileHandlers } from './files-handlers.ts';
import { dataReportHandlers } from '../../backend/report-handlers.ts';
import { dataSeriesHandlers } from './series-handlers.ts';
import { dataValueHandlers } from './values-handlers.ts';

export const dataHandlers = { ...dataFileHandlers, ...dataSeriesHandlers, ...dataValueHandlers, ...dataReportHandlers };
