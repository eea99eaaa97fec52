/** Which reservoir a study is of, and which series it rests on. */
import { sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { findByName, type AnySeries } from '../../base/series.ts';
import { quoted } from '../../base/units.ts';
import {
  choose,
  createNetwork,
  isReversible,
  listSubjects,
  listsUnits,
  namesUsedBy,
  ofKind,
  type Model,
  type Reservoir,
} from '../../engine/model.ts';

/** The reservoirs that have a plant, the most powerful first. The upper lake of pumped storage, which has little inflow to forecast, comes last. */
export function reservoirsWithPlants({ elements }: Pick<Model, 'elements'>): Reservoir[] {
  const { plantsOn } = createNetwork(elements);
  const power = ({ name }: Reservoir): number => sum(plantsOn(name).map(({ capacity }) => capacity));
  const pumps = ({ name }: Reservoir): number => Number(plantsOn(name).some(isReversible));
  return ofKind(elements, 'reservoir')
    .filter(({ name }) => plantsOn(name).length > 0)
    .sort((a, b) => pumps(a) - pumps(b) || power(b) - power(a));
}

/** The reservoir that a study is kept under, whether or not it can be studied now. */
export function chooseReservoirWithPlant(model: Pick<Model, 'elements'>, name?: string): Reservoir {
  const suitable = reservoirsWithPlants(model);
  if (suitable.length === 0)
    throw new InputError('The value of a forecast is counted in energy, and no reservoir of this project has a plant.');
  const reservoir = name === undefined ? suitable[0] : choose(ofKind(model.elements, 'reservoir'), name, 'reservoir');
  if (!suitable.includes(reservoir))
    throw new InputError(`“${reservoir.name}” has no plant. The reservoirs that have one are ${quoted(suitable)}.`);
  return reservoir;
}

/** The reservoir to study, which must be one that can be operated alone. */
export function chooseReservoir(model: Pick<Model, 'elements'>, name?: string): Reservoir {
  const reservoir = chooseReservoirWithPlant(model, name);
  const pump = ofKind(model.elements, 'pump').find(({ from, to }) => [from, to].includes(reservoir.name));
  if (pump)
    throw new InputError(
      `The pump “${pump.name}” ties “${reservoir.name}” to another reservoir, and the study operates one alone. Take the pump out, or choose another reservoir.`,
    );
  const tied = ofKind(model.elements, 'plant').find(
    (plant) =>
      (plant.reservoir === reservoir.name && (plant.lakeBelow !== undefined || listsUnits(plant))) ||
      (plant.lakeBelow === reservoir.name && isReversible(plant)),
  );
  if (tied)
    throw new InputError(
      `The plant “${tied.name}” lists its units or has a lake below, and the study follows only one lake’s storage. Give the plant as a whole, or choose another reservoir.`,
    );
  return reservoir;
}

/** The series that the system and its rules read. */
export function seriesInUse<Stored extends AnySeries>(model: Model, series: readonly Stored[]): Stored[] {
  const subjects = listSubjects({ ...model, objectives: [], observations: [], inflowSets: [] });
  return [...namesUsedBy(subjects, model.parameters, 'series')].flatMap((name) => findByName(series, name) ?? []);
}
