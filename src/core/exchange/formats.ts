/** Reading and writing data files. */
export { PATH_PARTS, pathFilter, type CatalogueEntry } from './formats/catalogue.ts';
export { columnLetter } from './formats/cells/sheet.ts';
export { madeUpModels, readClimateModels, rowsOfModels } from './formats/climate-table.ts';
export type { Column, ColumnRole, TableLayout } from './formats/column.ts';
export { findContinuation, readForImport, type Continuation } from './formats/continuation.ts';
export { convertColumn } from './formats/convert.ts';
export { editableText, editedUnit, readEditable, typedTimeUnit } from './formats/editable-text.ts';
export { describeFiles } from './formats/file-names.ts';
export { offerFileTables, readFileTables, type FileTable, type FileTables } from './formats/file-tables.ts';
export { withSampling, withUnitGiven } from './formats/give-unit.ts';
export {
  AmbiguityError,
  HINT_CHOICES,
  hintFlag,
  hintsSchema,
  quote,
  withoutFlags,
  type Hints,
  type Question,
  type Warn,
} from './formats/hints.ts';
export { instantaneousFlows, mayBeFlow, readHydrographFile, type TimedFlows } from './formats/hydrographs.ts';
export { choicesSchema, type Choices, type Destination } from './formats/import-choices.ts';
export { changeWarnings, planImport, type PlannedColumn } from './formats/import-plan.ts';
export { inspectReading } from './formats/inspect.ts';
export { enforceLimit } from './formats/limits.ts';
export { withReaders } from './formats/loading.ts';
export { possibleMeanings } from './formats/meaning.ts';
export { enforceFileSizes, listPaths } from './formats/open.ts';
export { convertAsAsked } from './formats/own-step.ts';
export type { PastedColumn } from './formats/pasted-columns.ts';
export { inRisingOrder, parseMonthDay, readPasted, splitCells } from './formats/pasted-table.ts';
export { readPastedTwoWay, swapSides, type PasteChoices } from './formats/pasted-two-way.ts';
export { readPastedValues } from './formats/pasted-values.ts';
export { readPlainTable } from './formats/plain-table.ts';
export { previewImport, type Excerpt, type Preview } from './formats/preview.ts';
export { readDataFiles } from './formats/read-files.ts';
export { describeSource, findColumn, readDataFile, seriesOfReading, type Reading } from './formats/read.ts';
export {
  OFFERED,
  runFormatSchema,
  seriesFormatSchema,
  tableFormatSchema,
  type RunFormat,
  type SeriesFormat,
  type TableFormat,
} from './formats/registry.ts';
export { depthOverArea, splitArea } from './formats/runoff.ts';
export { possibleSamplings } from './formats/sampling.ts';
export { findTablePlace, listTablePlaces, type TablePlace } from './formats/table-places.ts';
export { parseHeading } from './formats/table/heading.ts';
export {
  chooseSources,
  describeColumn,
  takeTable,
  takeTwoWay,
  unitsToOffer,
  type TakenTable,
  type TakenTwoWay,
} from './formats/take-table.ts';
export { setWatchdog, type Watchdog } from './formats/time-limit.ts';
export { COMMON_UNITS, requireUnit, type FileUnit } from './formats/units.ts';
export { streamRun } from './formats/write/run.ts';
export { writeSeries } from './formats/write/series.ts';
export { writeTable, writeTables, type OutputTable } from './formats/write/table.ts';
export { readPolicies, type PolicyTable } from './runs/policy-table.ts';
export { describeStepRows, stepTable } from './runs/step-table.ts';
