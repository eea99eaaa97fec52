/** Today's levels from a file: a row for each reservoir, or a dated column for each. */
import { InputError } from '../../base/errors.ts';
import type { FileContent } from '../../base/protocol.ts';
import { findByName, nameKey } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { listInWords, toStored, unitOf } from '../../base/units.ts';
import { ofKind, type Model } from '../../engine/model.ts';
import { convertColumn, parseHeading, readDataFile, readPlainTable, type FileUnit } from '../../exchange/formats.ts';
import { dailyBetween } from '../../inflows/catchments.ts';
import type { Start } from './requests.ts';

export interface LevelsRead {
  readonly starts: Start[];
  readonly warnings: string[];
}

const MEASURE_WORDS = /\b(level|elevation|stage|storage|volume)\b/g;

/** By its unit, or else by its name, in the units that the project shows. */
function levelOrStorageUnit(model: Model, name: string, unit: FileUnit | undefined): FileUnit | undefined {
  if (unit) return unit.quantity === 'level' || unit.quantity === 'volume' ? unit : undefined;
  const word = nameKey(name).match(MEASURE_WORDS)?.[0];
  const quantity = word === 'storage' || word === 'volume' ? 'volume' : 'level';
  return word === undefined ? undefined : { ...unitOf(quantity, model.units), quantity };
}

function toStart(reservoir: string, { quantity }: FileUnit, value: number): Start {
  return quantity === 'level' ? { reservoir, level: value } : { reservoir, storage: value };
}

function readRows(model: Model, { bytes }: FileContent): LevelsRead | undefined {
  const reservoirs = ofKind(model.elements, 'reservoir');
  const table = readPlainTable(bytes);
  const named = table.rows.map(([name]) => findByName(reservoirs, name)?.name);
  if (named.every((name) => name === undefined)) return undefined;
  const measures = table.headings.map((heading) => levelOrStorageUnit(model, heading, parseHeading(heading).unit));
  const column = measures.findIndex((measure, index) => index > 0 && measure !== undefined);
  const measure = measures[column];
  if (!measure) throw new InputError('No column is headed “Level” or “Storage”.');
  const twice = named.find((name, row) => name !== undefined && named.indexOf(name) < row);
  if (twice) throw new InputError(`${twice} has more than one row.`);
  const [values] = table.numbers([column]);
  return {
    starts: named.flatMap((name, row) =>
      name === undefined ? [] : toStart(name, measure, toStored(values[row], measure)),
    ),
    warnings: table.rows.flatMap(([name], row) => (named[row] === undefined ? `There is no reservoir “${name}”.` : [])),
  };
}

function readColumns(model: Model, file: FileContent, day: Day): LevelsRead {
  const { columns } = readDataFile(file.bytes, file.name);
  const bare = (name: string): string => nameKey(name).replace(MEASURE_WORDS, '').trim();
  const warnings = new Set<string>();
  const starts = ofKind(model.elements, 'reservoir').flatMap(({ name }) => {
    const found = columns
      .flatMap((column) => {
        const unit = bare(column.stem) === bare(name) ? levelOrStorageUnit(model, column.name, column.unit) : undefined;
        return unit ? { column: { ...column, unit }, unit } : [];
      })
      .at(0);
    if (!found) return [];
    const { series } = convertColumn(found.column, {
      source: '',
      quantity: found.unit.quantity,
      warn: (warning) => void warnings.add(warning),
    });
    // A level is that at the end of its day. A reading dated today is this morning's.
    const values = dailyBetween(series, day - 1, day);
    const value = values.find(Number.isFinite);
    if (values.every(Number.isFinite) && values[0] !== values[1])
      warnings.add(
        `Values are taken as at the end of their day, so those of ${isoDate(day - 1)} are used, and not those of ${isoDate(day)}.`,
      );
    if (value !== undefined && Number.isNaN(values[0]))
      warnings.add(
        `“${found.column.name}” has no value on ${isoDate(day - 1)}, so that of ${isoDate(day)} is taken as this morning’s.`,
      );
    if (value === undefined)
      throw new InputError(`“${found.column.name}” has no value on ${isoDate(day - 1)} or ${isoDate(day)}.`);
    return toStart(name, found.unit, value);
  });
  return { starts, warnings: [...warnings] };
}

export function readLevels(model: Model, file: FileContent, day: Day): LevelsRead {
  const { starts, warnings } = readRows(model, file) ?? readColumns(model, file, day);
  const lacking = ofKind(model.elements, 'reservoir')
    .filter(({ name }) => !starts.some(({ reservoir }) => reservoir === name))
    .map(({ name }) => name);
  if (starts.length === 0) throw new InputError(`The file has no level or storage for ${listInWords(lacking, 'or')}.`);
  return {
    starts,
    warnings: [...warnings, ...(lacking.length > 0 ? [`The file has nothing for ${listInWords(lacking)}.`] : [])],
  };
}
