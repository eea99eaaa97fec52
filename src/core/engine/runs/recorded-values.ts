import type { Model } from '../model/model.ts';
import { ofKind } from '../schema/elements/index.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import { isReversible } from '../schema/units.ts';
import { variableOf, type VariableSignal } from '../schema/values.ts';
import { named, type SeriesReader } from '../scope/series-reader.ts';

/**
 * A variable's record by step. A level follows from a recorded storage and the reverse, and the system's power
 * from that of all its plants.
 */
export function recordedValues(
  model: Model,
  reader: SeriesReader,
  signal: VariableSignal,
  gaps?: 'allowed',
): Float64Array | undefined {
  const direct = ({ element, variable }: VariableSignal): Float64Array | undefined => {
    const found = model.observations.find(({ of }) => of.element === element && of.variable === variable);
    return found && reader.quantityOf(found.series) ? reader.read(named(found.series), gaps)[0] : undefined;
  };
  const own = direct(signal);
  if (own) return own;
  const reservoir = ofKind(model.elements, 'reservoir').find(({ name }) => name === signal.element);
  if (reservoir && (signal.variable === 'level' || signal.variable === 'storage')) {
    const { levelAt, storageAt } = lakeGeometry(reservoir);
    const [other, convert] =
      signal.variable === 'level' ? (['storage', levelAt] as const) : (['level', storageAt] as const);
    return direct(variableOf(reservoir.name, other))?.map((value) => (Number.isNaN(value) ? NaN : convert(value)));
  }
  if (signal.variable !== 'power' || (signal.element !== undefined && !reservoir)) return undefined;
  const plants = ofKind(model.elements, 'plant').filter((plant) => !reservoir || plant.reservoir === reservoir.name);
  const pumps = reservoir ? [] : ofKind(model.elements, 'pump');
  // A record of what reversible units generate says nothing of what they take.
  if (!reservoir && plants.some(isReversible)) return undefined;
  const records = [...plants, ...pumps].flatMap(
    ({ name, kind }) => direct(variableOf(name, 'power'))?.map((power) => (kind === 'pump' ? -power : power)) ?? [],
  );
  if (records.length === 0 || records.length < plants.length + pumps.length) return undefined;
  return records.reduce((total, record) => total.map((value, step) => value + record[step]));
}
