import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { QUANTITIES } from '../../base/units.ts';
import { convertColumn, findColumn, possibleMeanings, describeSource, type Reading } from '../../exchange/formats.ts';

/** One column of a data file as a flow. With no unit it is taken to be in m³/s, and a warning says so. */
export function flowOfFile(reading: Reading, label: string): { series: Series; warnings: string[] } {
  const found = findColumn(reading.columns, label);
  const warnings = [...reading.warnings];
  const column = { ...found, unit: found.unit ?? { ...QUANTITIES.flow.si, quantity: 'flow' as const, held: true } };
  if (!found.unit) {
    warnings.push(`“${found.name}” has no unit, and was taken to be in m³/s. If it is not, say so (--unit).`);
  }
  if (!possibleMeanings(column).some(({ quantity }) => quantity === 'flow')) {
    throw new InputError(
      `“${found.name}” is in ${column.unit.symbol}, which is not a flow. Name another column, or correct the unit (--unit).`,
    );
  }
  const warn = (message: string): void => void warnings.push(message);
  const { series } = convertColumn(column, { source: describeSource(reading, column), quantity: 'flow', warn });
  return { series, warnings };
}
