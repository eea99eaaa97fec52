import { refuseProblems } from '../../../core/base/errors.ts';
import type { FileContent, OnProgress } from '../../../core/base/protocol.ts';
import { atStep, inDays, type AnySeries, type Series } from '../../../core/base/series.ts';
import type { TimeZone } from '../../../core/base/time.ts';
import type { UnitSystem } from '../../../core/base/units.ts';
import type { Model } from '../../../core/engine/model.ts';
import {
  changeWarnings,
  describeFiles,
  findContinuation,
  inspectReading,
  listPaths,
  offerFileTables,
  planImport,
  previewImport,
  readDataFiles,
  readFileTables,
  readForImport,
  writeSeries,
  writeTable,
  type CatalogueEntry,
  type Choices,
  type Continuation,
  type Destination,
  type FileTables,
  type Hints,
  type OutputTable,
  type PlannedColumn,
  type Preview,
  type SeriesFormat,
  type TableFormat,
} from '../../../core/exchange/formats.ts';
import { writeContents } from '../../../core/exchange/project.ts';
import {
  detailSeries,
  fillSeries,
  summariseSeries,
  type Fill,
  type FillResult,
  type SeriesDetails,
  type SeriesSummary,
} from '../../../core/numerics/statistics.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';

interface FileInput {
  readonly files: readonly FileContent[];
  readonly hints: Hints;
}

interface ProjectInput {
  readonly series: Shared<readonly AnySeries[]>;
  readonly timeZone?: TimeZone;
}

interface ImportInput extends FileInput, ProjectInput {
  readonly choices: Choices;
  readonly destination: Omit<Destination, 'series'>;
}

export function reportTo(context: TaskContext, { name }: Pick<FileContent, 'name'>): OnProgress {
  return (fraction) => {
    context.stopIfCancelled();
    context.progress({ fraction, message: `Reading ${name}` });
  };
}

const together = (files: readonly FileContent[]): { name: string } => ({
  name: describeFiles(files.map(({ name }) => name)),
});

export const dataTasks = {
  'data.inspect'({ files, hints }: FileInput, context: TaskContext): ReturnType<typeof inspectReading> {
    return inspectReading(readDataFiles(files, hints, reportTo(context, together(files))));
  },

  'data.paths'({ files: [file], hints }: FileInput): { paths: CatalogueEntry[] } {
    return { paths: listPaths(file.bytes, hints.paths) };
  },

  'data.tables'({ file, hints }: { file: FileContent; hints: Hints }, context: TaskContext): FileTables {
    return readFileTables(file.bytes, hints, reportTo(context, file));
  },

  'data.offerTables'(
    { file, hints }: { file: FileContent; hints: Hints },
    context: TaskContext,
  ): ReturnType<typeof offerFileTables> {
    return offerFileTables(file.bytes, hints, reportTo(context, file));
  },

  'data.recognise'(
    { files, hints, series }: FileInput & ProjectInput,
    context: TaskContext,
  ): (Omit<Continuation, 'reading'> & { file: string })[] {
    return files.map((file) => {
      const onProgress = reportTo(context, file);
      const { reading, ...verdict } = findContinuation(file, context.use(series), { hints, onProgress });
      return { file: file.name, ...verdict };
    });
  },

  'data.preview'({ files, hints, choices, destination, series }: ImportInput, context: TaskContext): Preview {
    const project = { ...destination, series: context.use(series) };
    return previewImport(files, hints, choices, project, reportTo(context, together(files)));
  },

  'data.plan'(
    { files, hints, choices, destination, series }: ImportInput,
    context: TaskContext,
  ): { columns: (PlannedColumn & { stored: SeriesSummary })[]; warnings: string[] } {
    const project = { ...destination, series: context.use(series) };
    const reading = readForImport(files, hints, choices, project.series, reportTo(context, together(files)));
    const { columns, warnings } = planImport(reading, choices, project);
    refuseProblems(columns.flatMap(({ problem }) => (problem ? [{ where: reading.fileName, message: problem }] : [])));
    return {
      columns: columns
        .filter(({ target }) => target !== undefined)
        .map((column) => ({ ...column, stored: summariseSeries(column.series, destination.timeZone) })),
      warnings: [...changeWarnings(columns, choices, project), ...warnings],
    };
  },

  'data.summarise'(
    { series, indexes, timeZone }: ProjectInput & { indexes: number[] },
    context: TaskContext,
  ): SeriesSummary[] {
    return indexes.map((index) => summariseSeries(context.use(series)[index], timeZone));
  },

  'data.detail'({ series, index, timeZone }: ProjectInput & { index: number }, context: TaskContext): SeriesDetails {
    return detailSeries(context.use(series)[index], timeZone);
  },

  'data.fill'(
    { series, index, fill, units }: ProjectInput & { index: number; fill: Fill; units: UnitSystem },
    context: TaskContext,
  ): FillResult<AnySeries> {
    const all = context.use(series);
    return fillSeries(all[index], fill, all, units);
  },

  'data.writeSeries'(input: {
    series: readonly AnySeries[];
    timeZone?: TimeZone;
    format: SeriesFormat;
    units: UnitSystem;
    step?: Series['step'];
    notes?: OutputTable['notes'];
  }): Promise<Uint8Array> {
    return writeSeries(
      input.series.map((each) => (input.step ? atStep(inDays(each, input.timeZone), input.step) : each)),
      input.format,
      input.units,
      input.notes,
      input.timeZone,
    );
  },

  'data.writeText'(
    { model, series }: { model: Model; series: Shared<readonly AnySeries[]> },
    context: TaskContext,
  ): Uint8Array {
    return new TextEncoder().encode(writeContents({ model, series: context.use(series) }));
  },

  'data.writeTable'({ table, format }: { table: OutputTable; format: TableFormat }): Promise<Uint8Array> {
    return writeTable(table, format);
  },
};
