/** Policies from a table with a `name` column and one for each tunable number. */
import { extent } from '../../base/arrays.ts';
import { InputError, refuseProblems } from '../../base/errors.ts';
import { findByName, type AnySeries } from '../../base/series.ts';
import { quoted, suits, toStored, unitOf, withUnit, type Unit, type Units } from '../../base/units.ts';
import { checkStructure, withParameters, type Model, type Parameter } from '../../engine/model.ts';
import { readPlainTable } from '../formats/plain-table.ts';
import { parseUnit } from '../formats/units.ts';

export interface PolicyTable {
  readonly policies: readonly { readonly name: string; readonly parameters: number[] }[];
  readonly warnings: readonly string[];
}

/** The units in which a heading may be written. Only a price differs in the project's own. */
const headingUnits = (model: Model): Units[] => ['si', 'us', model];

/** With no unit in its heading, a column is in the stored unit: a share is then a fraction of 1. */
function unitOfColumn(heading: string, { name, quantity }: Parameter, model: Model): Unit {
  const own = headingUnits(model).find((system) => heading === withUnit(name, quantity, system));
  if (own) return unitOf(quantity, own);
  const written = heading === name ? undefined : /[[(]([^[(]+)[\])]$/.exec(heading)?.[1];
  if (written === undefined) return { symbol: '', factor: 1 };
  const unit = parseUnit(written);
  if (unit && !unit.per && suits(unit.quantity, quantity)) return unit;
  throw new InputError(`The unit of the column “${heading}” does not suit that tunable number.`);
}

export function readPolicies(bytes: Uint8Array, model: Model, series: readonly AnySeries[]): PolicyTable {
  const table = readPlainTable(bytes);
  const columns = table.headings.map((name, index) => ({ name, index }));
  const matched = model.parameters.map(({ name, quantity }) => {
    const labelled = headingUnits(model).map((system) => withUnit(name, quantity, system));
    return columns.find((column) => labelled.includes(column.name)) ?? findByName(columns, name);
  });
  const missing = model.parameters.filter((_, index) => !matched[index]);
  if (missing.length > 0) throw new InputError(`The policies have no column for ${quoted(missing)}.`);
  if (table.rows.length === 0) throw new InputError('The file holds no policy.');
  const used = matched.flatMap((column) => column ?? []);
  const twice = used.find((column) => columns.filter(({ name }) => name === column.name).length > 1);
  if (twice) throw new InputError(`The policies have two columns named “${twice.name}”.`);

  const values = table.numbers(used.map(({ index }) => index)).map((column, at) => {
    const unit = unitOfColumn(used[at].name, model.parameters[at], model);
    return column.map((value) => toStored(value, unit));
  });
  const extents = values.map(extent);
  for (const end of [0, 1]) {
    const { problems } = checkStructure(
      withParameters(
        model,
        extents.map((each) => each[end]),
      ),
      series,
    );
    refuseProblems(problems);
  }
  const outside = model.parameters.filter(({ min, max }, at) => extents[at][0] < min || extents[at][1] > max);
  const nameColumn = findByName(columns, 'name');
  const ignored = columns.filter((column) => column !== nameColumn && !used.includes(column));
  return {
    policies: table.rows.map((row, at) => ({
      name: (nameColumn && row[nameColumn.index]) || `Row ${table.rowNumbers[at]}`,
      parameters: values.map((column) => column[at]),
    })),
    warnings: [
      ...table.warnings,
      ...(ignored.length > 0 ? [`These columns name no tunable number, and are not used: ${quoted(ignored)}.`] : []),
      ...(outside.length > 0 ? [`Some policies are outside the range of ${quoted(outside)}.`] : []),
    ],
  };
}
