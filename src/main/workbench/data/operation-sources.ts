// Where a record of operation is read from: a file, or the open project.
import { z } from 'zod';
import { InputError, unlessRefused } from '../../../core/base/errors.ts';
import { fileSchema, type FileContent } from '../../../core/base/protocol.ts';
import type { AnySeries } from '../../../core/base/series.ts';
import type { TimeZone } from '../../../core/base/time.ts';
import { quoted, type UnitSystem } from '../../../core/base/units.ts';
import { choose, findLake, lakeGeometry, ofKind, type Model } from '../../../core/engine/model.ts';
import { enforceLimit, hintsSchema, readDataFile, type Hints } from '../../../core/exchange/formats.ts';
import {
  fileSources,
  findLevelTables,
  projectSources,
  toLakeTable,
  type Sources,
} from '../../../core/exchange/operation.ts';
import type { LakeTable } from '../../../core/inflows/balance.ts';
import type { Context } from '../../api/handler.ts';
import { share, type Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { reportTo } from './tasks.ts';

export const originSchema = z.object({
  /** With none, the series of the open project are read. */
  file: fileSchema.optional(),
  hints: hintsSchema.default({}),
  /** A file with the table of level and storage. */
  table: fileSchema.optional(),
  /** In a project, whose table that is. By default, that of the only reservoir. */
  reservoir: z.string().optional(),
});

export type Origin = { readonly table?: FileContent } & (
  | { readonly file: FileContent; readonly hints: Hints }
  | {
      readonly series: Shared<readonly AnySeries[]>;
      readonly units: UnitSystem;
      readonly timeZone: TimeZone;
      readonly lake?: LakeTable;
    }
);

function reservoirTable(model: Model, name: string | undefined, isNeeded: boolean): LakeTable | undefined {
  const reservoirs = ofKind(model.elements, 'reservoir');
  if (name === undefined && reservoirs.length > 1 && isNeeded)
    throw new InputError(`The project has ${quoted(reservoirs)}. Say whose levels these are (--reservoir).`);
  if (name === undefined && reservoirs.length !== 1) return undefined;
  const lake = findLake(model, (name === undefined ? reservoirs[0] : choose(reservoirs, name, 'reservoir')).name);
  if (!lake) return undefined;
  const { storageByLevel, areaByStorage } = lakeGeometry(lake.reservoir);
  // As in a run, the last slope of the table holds up to the crest.
  const isShort = lake.top > storageByLevel.x[storageByLevel.x.length - 1];
  return {
    name: `the table of ${lake.reservoir.name}`,
    storageByLevel: isShort
      ? { x: [...storageByLevel.x, lake.top], y: [...storageByLevel.y, lake.fromLevel(lake.top, 'volume')] }
      : storageByLevel,
    areaByStorage,
  };
}

/** What a worker needs to open the sources. */
export function packOrigin(
  { file, hints, table, reservoir }: z.infer<typeof originSchema>,
  context: Pick<Context, 'project'>,
  readsLevels: boolean,
): Origin {
  for (const each of [file, table]) enforceLimit('fileBytes', each?.bytes.length ?? 0);
  if (file && reservoir !== undefined)
    throw new InputError(`--reservoir needs a project, and “${file.name}” is not one.`);
  if (file) return { file, hints, table };
  const { model, series } = context.project;
  const lake = table ? undefined : reservoirTable(model, reservoir, readsLevels);
  return { series: share(series), units: model.units, timeZone: model.timeZone, lake, table };
}

export function openOrigin(
  origin: Origin,
  context: TaskContext,
): { sources: Sources; table?: LakeTable; warnings: string[] } {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const given = (units: UnitSystem): LakeTable | undefined =>
    origin.table && toLakeTable(findLevelTables(origin.table)[0], origin.table.name, units, warn);
  if ('series' in origin) {
    const sources = projectSources(context.use(origin.series), origin.units, origin.timeZone);
    return { sources, table: given(origin.units) ?? origin.lake, warnings };
  }
  const { file, hints } = origin;
  const reading = readDataFile(file.bytes, file.name, hints, reportTo(context, file));
  const sources = fileSources(reading, hints.timeZone);
  const own = reading.levelTables.at(0);
  const table = given(sources.units) ?? (own && unlessRefused(() => toLakeTable(own, file.name, sources.units, warn)));
  return { sources, table, warnings: [...reading.warnings, ...warnings] };
}
