import { dataFileHandlers } from './data-files.ts';
import { dataReportHandlers } from './data-reports.ts';
import { dataSeriesHandlers } from './data-series.ts';
import { dataValueHandlers } from './data-values.ts';

export const dataHandlers = { ...dataFileHandlers, ...dataSeriesHandlers, ...dataValueHandlers, ...dataReportHandlers };
