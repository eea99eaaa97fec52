/** The table that screens, files, the terminal and reports all show. */
export { aboutNotes, describePeriod, withStoredUnit, type About } from './tables/about.ts';
export {
  dateText,
  numberText,
  outputTableSchema,
  type Note,
  type OutputCell,
  type OutputTable,
  type Sink,
  type TableSource,
} from './tables/output.ts';
