// The table of level and storage that turns a record of levels into one of storage.
import { InputError } from '../../base/errors.ts';
import type { FileContent } from '../../base/protocol.ts';
import { toStored, type UnitSystem } from '../../base/units.ts';
import type { LakeTable } from '../../inflows/balance.ts';
import { quote, type Warn } from '../formats/hints.ts';
import { LevelTableError, type LevelTable } from '../formats/level-table.ts';
import { readDataFile } from '../formats/read.ts';
import { readMeasure } from '../formats/table/measure.ts';
import { requireUnit } from '../formats/units.ts';

const USUAL_UNITS = { level: { si: 'm', us: 'ft' }, volume: { si: 'hm³', us: 'acre-ft' } };

export function findLevelTables({ name, bytes }: FileContent): readonly LevelTable[] {
  try {
    const { levelTables } = readDataFile(bytes, name);
    if (levelTables.length > 0) return levelTables;
  } catch (error) {
    if (error instanceof LevelTableError) return error.tables;
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(
    `${quote(name)} holds no table of level and storage. It needs a column of each, rising together, under headings such as “Level (m)” and “Storage (hm³)”.`,
  );
}

export function toLakeTable(
  { headings, rows }: LevelTable,
  fileName: string,
  units: UnitSystem,
  warn: Warn,
): LakeTable {
  const name = `the table in ${quote(fileName)}`;
  const measures = headings.map(readMeasure);
  const [levels, storages] = (['level', 'volume'] as const).map((quantity, usualPlace) => {
    const place = headings.some(Boolean)
      ? measures.findIndex(({ quantities }) => quantities[0] === quantity)
      : usualPlace;
    if (place < 0) throw new InputError(`There is no storage in ${name}.`);
    const stated = measures[place].unit;
    const unit = stated?.quantity === quantity ? stated : requireUnit(USUAL_UNITS[quantity][units]);
    if (unit !== stated)
      warn(
        `The ${quantity === 'level' ? 'levels' : 'storages'} of ${name} have no unit, and were taken to be in ${unit.symbol}.`,
      );
    return rows.map((row) => (row[place] === '' ? NaN : toStored(Number(row[place]), unit)));
  });
  const pairs = levels
    .map((level, row) => [level, storages[row]])
    .filter(([level, storage]) => Number.isFinite(level + storage))
    .sort(([a], [b]) => a - b);
  const fault = pairs.findIndex(
    ([level, storage], row) => row > 0 && (level === pairs[row - 1][0] || storage < pairs[row - 1][1]),
  );
  if (fault >= 0)
    throw new InputError(`The storage does not rise with the level in ${name}, at row ${fault + 1} from the lowest.`);
  return { name, storageByLevel: { x: pairs.map(([level]) => level), y: pairs.map(([, storage]) => storage) } };
}
