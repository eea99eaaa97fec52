import { z } from 'zod';
import { InputError, refuseProblems } from '../../../core/base/errors.ts';
import { fileSchema } from '../../../core/base/protocol.ts';
import { foldName, nameKey } from '../../../core/base/series.ts';
import type { Parsed } from '../../../core/base/units.ts';
import { checkModel, dropReplacedGuesses, setField, type Model } from '../../../core/engine/model.ts';
import {
  describeColumn,
  findTablePlace,
  hintsSchema,
  quote,
  takeTable,
  takeTwoWay,
  type FileTable,
  type TablePlace,
} from '../../../core/exchange/formats.ts';
import { handler, job } from '../../api/handler.ts';

const tablesSchema = z.object({ file: fileSchema, hints: hintsSchema.default({}) });
/** The left of each pair is a column of the model's table, or a side of a two-way one. */
const pairsSchema = z.array(z.tuple([z.string(), z.string()]).readonly()).readonly();
const importTableSchema = tablesSchema.extend({
  into: z.string(),
  table: z.string().optional(),
  columns: pairsSchema.default([]),
  units: pairsSchema.default([]),
  isSwapped: z.boolean().optional(),
  dryRun: z.boolean().optional(),
});
type Request = z.infer<typeof importTableSchema>;

interface Taken {
  readonly value: unknown;
  readonly rows: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

function byLabel(labels: readonly string[], pairs: Request['units']): (string | undefined)[] {
  const stray = pairs.find(([label]) => !labels.some((each) => foldName(each) === foldName(label)));
  if (stray) throw new InputError(`The table has no ${quote(stray[0])}. It has ${labels.map(quote).join(', ')}.`);
  return labels.map((label) => pairs.findLast(([given]) => foldName(given) === foldName(label))?.[1]);
}

function take(table: FileTable, { field }: TablePlace, model: Model, request: Request): Parsed<Taken> {
  if (field.type === 'twoWay') {
    if (request.columns.length > 0) throw new InputError('A two-way table is taken whole, so no column is chosen.');
    const { rows, columns, cells } = field.axes;
    const units = byLabel([rows.label, columns.label, cells.label], request.units);
    const taken = takeTwoWay(table, field.axes, model, { units, isSwapped: request.isSwapped });
    if ('error' in taken) return taken;
    const { table: value, notes } = taken.value;
    return {
      value: { value, rows: value.rows.length, notes, warnings: notes.filter((note) => note.includes('(assumed)')) },
    };
  }
  const labels = field.columns.map(({ label }) => label);
  const wanted = byLabel(labels, request.columns);
  const sources = wanted.map((text) => {
    if (text === undefined || text === 'none') return text && null;
    const byName = [table.headings.indexOf(text), table.headings.findIndex((each) => nameKey(each) === nameKey(text))];
    return byName.find((at) => at >= 0) ?? Number(text) - 1;
  });
  const unknown = sources.findIndex((at) => typeof at === 'number' && table.headings[at] === undefined);
  if (unknown >= 0) {
    const list = table.headings.map((_, at) => quote(describeColumn(table, at))).join(', ');
    return { error: `It has no column ${quote(wanted[unknown] ?? '')}, but ${list}.` };
  }
  const taken = takeTable(table, field.columns, model.units, { sources, units: byLabel(labels, request.units) });
  if ('error' in taken) return { error: taken.error.replace(/Choose it\.$/, 'Name it (--column).') };
  return { value: { ...taken.value, value: taken.value.rows, rows: taken.value.rows.length } };
}

function candidates(tables: readonly FileTable[], wanted: string | undefined): readonly FileTable[] {
  if (wanted === undefined) return tables;
  const found = /^\d+$/.test(wanted)
    ? tables.filter((_, at) => at + 1 === Number(wanted))
    : tables.filter(({ name }) => foldName(name).includes(foldName(wanted)));
  if (found.length === 0)
    throw new InputError(`The file has no table ${quote(wanted)}. "inspect --tables" lists them.`);
  return found;
}

/** Of the tables that the request allows, the only one that suits the place. */
function takeOne(
  tables: readonly FileTable[],
  place: TablePlace,
  model: Model,
  request: Request,
): Taken & { table: string } {
  // A table that was found lying along its rows is listed both ways, and only a two-way table is wanted as it lies.
  const isTwin = (table: FileTable): boolean =>
    place.field.type === 'twoWay' ? table.isTurned === true : tables[tables.indexOf(table) - 1]?.isTurned === true;
  const allowed = candidates(tables, request.table);
  const tried = allowed
    .filter((table) => allowed.length === 1 || !isTwin(table))
    .map((table) => ({ table, taken: take(table, place, model, request) }));
  const suiting = tried.flatMap(({ table, taken }) => ('value' in taken ? { ...taken.value, table: table.name } : []));
  if (suiting.length === 1) return suiting[0];
  const lines = tried.flatMap(({ table, taken }) => {
    const line = `\n  ${tables.indexOf(table) + 1}. ${table.name}`;
    return 'value' in taken ? line : suiting.length > 0 ? [] : `${line}: ${taken.error}`;
  });
  const verdict =
    suiting.length > 0 ? 'Several tables of the file would suit. Choose one (--table):' : 'No table of the file suits:';
  throw new InputError(verdict + lines.slice(0, 20).join(''));
}

export const tableHandlers = {
  'data.tables': job('Reading a file', tablesSchema, (input, { workers, progress }) =>
    workers(1).run('data.tables', input, progress),
  ),

  'data.offerTables': handler(tablesSchema, (input, { workers, progress }) =>
    workers(1).run('data.offerTables', input, progress),
  ),

  'data.importTable': job('Importing a table', importTableSchema, async (input, { project, workers, progress }) => {
    const found = await workers(1).run('data.tables', { file: input.file, hints: input.hints }, progress);
    const model = structuredClone(project.model);
    const place = findTablePlace(model, input.into);
    const { value, warnings, ...taken } = takeOne(found.tables, place, model, input);
    setField(model, place.path, value, project.series);
    dropReplacedGuesses(model);
    const problems = checkModel(model, project.series);
    const own = problems.filter(({ path }) => place.path.every((key, at) => path?.[at] === key));
    refuseProblems(own);
    const before = new Set(checkModel(project.model, project.series).map(({ where, message }) => where + message));
    const caused = problems.filter(({ where, message }) => !before.has(where + message));
    if (!input.dryRun) project.edit({ label: `Import a table from ${input.file.name}`, model });
    return {
      into: place.where,
      ...taken,
      values: value,
      warnings: [...warnings, ...found.warnings, ...caused.map(({ where, message }) => `${where}: ${message}`)],
    };
  }),
};
