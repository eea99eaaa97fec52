/** The table that screens, files, the terminal and reports all show. */
export { aboutNotes, describePeriod, describeRowTimes, withStoredUnit, type About } from './tables/about.ts';
export { fileStream, fileTable } from './tables/file.ts';
export {
  numberText,
  outputTableSchema,
  type Note,
  type OutputCell,
  type OutputTable,
  type Sink,
  type TableSource,
} from './tables/output.ts';
export {
  detailedCell,
  errorColumns,
  plainColumns,
  quantityColumns,
  timeText,
  type Cell,
  type Column,
  type DetailedCell,
  type Row,
  type StreamedTable,
  type Table,
  type TimeCell,
} from './tables/table.ts';
export { tableText, terminalTable, textWithNote } from './tables/text.ts';
