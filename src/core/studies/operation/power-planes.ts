/**
 * Power is flow × head, which no concave function follows: one laid over a range of levels promises full head at part
 * load, and so sees no worth in a full lake. Each step takes instead the tangent at a likely flow and storage.
 */
import { clamp } from '../../base/arrays.ts';
import { clockSpan, MINUTES_PER_DAY, toDay, type Day } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Plant } from '../../engine/model.ts';
import { plantAtRest, remember } from '../../engine/simulation.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import type { Basin, Store } from './basin.ts';
import { evenly, lowestPlane, type Plane } from './envelope.ts';
import { fitPlant, type PlantFit } from './plant-fit.ts';

/** A plant's turbine flow, and its reservoir's mean storage over the step. */
export interface OperatingPoint {
  readonly flow: number;
  readonly storage: number;
}

export interface PlantStep {
  readonly plant: Plant;
  readonly days: readonly [first: Day, last: Day];
  readonly likely: OperatingPoint;
}

export interface PowerPlanes extends Pick<PlantFit, 'mostFlow' | 'mostPower' | 'overestimate'> {
  /** In turbine flow, storage and other outflow. */
  readonly planes: readonly Plane[];
  /** At the likely flow and storage. */
  readonly powerPerFlow: number;
}

/** The useful storage is cut into this many intervals. Fits are made only at their edges, so steps and days share them. */
const STORAGE_INTERVALS = 16;

export const findStore = ({ stores }: Basin, { reservoir }: Plant): Store | undefined =>
  stores.find(({ name }) => name === reservoir);

const clampStorage = ({ floor, full }: Store, storage: number): number => clamp(storage, floor, full);

function fitFor(solver: Solver, basin: Basin, { plant: given, days, likely }: PlantStep): PlantFit {
  const plant = plantAtRest(given, basin.network);
  const store = findStore(basin, plant);
  const marks = store ? evenly(store.floor, store.full, STORAGE_INTERVALS + 1) : [0];
  // The mark above the floor stands for it, where there may be no head at all.
  const mark = marks.findLast((each, index) => index <= 1 || each <= likely.storage) ?? 0;
  const level = store ? store.geometry.levelAt(mark) : plant.headwater;
  const during = (all: Plant['outages']): Plant['outages'] =>
    all.filter(({ from, to }) => toDay(from) <= days[1] && days[0] <= toDay(to));
  const unitGroups = plant.unitGroups?.map((group) => ({ ...group, outages: during(group.outages) }));
  const owners = [{ outages: during(plant.outages) }, ...(unitGroups ?? [])];
  const outages = owners.flatMap((each, owner) => each.outages.map((outage) => ({ ...outage, owner })));
  // Steps that lie wholly within the same outages have the same units.
  const overlaps = outages.map(({ from, to, fromTime, toTime, units, owner }) => {
    const [start, end] = [days[0] * MINUTES_PER_DAY, (days[1] + 1) * MINUTES_PER_DAY];
    return [
      owner,
      units,
      end - start,
      clockSpan(from, to, fromTime, toTime).map((time) => clamp(time, start, end) - start),
    ];
  });
  return remember(basin.fits, JSON.stringify([plant.name, level, overlaps]), () =>
    fitPlant(
      solver,
      { ...plant, outages: owners[0].outages, unitGroups },
      level,
      outages.length > 0 ? days : undefined,
    ),
  );
}

/** The level is taken as straight over a mark to either side: the very bottom of a lake is too steep to go by. */
function tangentsAt(fit: PlantFit, store: Store | undefined, { flow, storage }: OperatingPoint): Plane[] {
  if (!store) return fit.planes.map(([height, byFlow, byOther]) => [height, byFlow, 0, byOther]);
  const { geometry, floor, full } = store;
  const [below, above] = [-1, 1].map((side) =>
    clampStorage(store, storage + (side * (full - floor)) / STORAGE_INTERVALS),
  );
  const rise = above > below ? (geometry.levelAt(above) - geometry.levelAt(below)) / (above - below) : 0;
  const scale = Math.max(0, 1 + fit.perMetre * (geometry.levelAt(storage) - fit.level));
  const byStorage = Math.max(0, lowestPlane(fit.planes, [Math.min(flow, fit.mostFlow), 0])) * fit.perMetre * rise;
  return fit.planes.map(([height, byFlow, byOther]) => [
    scale * height - byStorage * storage,
    scale * byFlow,
    byStorage,
    scale * byOther,
  ]);
}

/** A plant that is likely to stand still is rated at a tenth of its flow. */
function powerPerFlow({ mostFlow, mostPower }: PlantFit, planes: readonly Plane[], likely: OperatingPoint): number {
  const flow = clamp(likely.flow, mostFlow / 10, mostFlow);
  return flow > 0 ? clamp(lowestPlane(planes, [flow, likely.storage, 0]), 0, mostPower) / flow : 0;
}

export function laterPlanes(solver: Solver, basin: Basin, step: PlantStep): PowerPlanes {
  const fit = fitFor(solver, basin, step);
  const planes = tangentsAt(fit, findStore(basin, step.plant), step.likely);
  return { ...fit, planes, powerPerFlow: powerPerFlow(fit, planes, step.likely) };
}

/** The operating point at another flow, from a known start: mean storage = likely storage + (likely flow − flow)·Δt / 2. */
export function pointAt(store: Store | undefined, { days, likely }: PlantStep, flow: number): OperatingPoint {
  if (!store) return { flow, storage: 0 };
  const kept = ((likely.flow - flow) * (days[1] - days[0] + 1) * DAY_VOLUME) / 2;
  const [lowest, highest] = [Math.min(store.floor, likely.storage), Math.max(store.full, likely.storage)];
  return { flow, storage: clamp(likely.storage + kept, lowest, highest) };
}

/** The best flow lies where two tangents meet, so they are laid this share of the head apart, up to a number. */
const [HEAD_BETWEEN_TANGENTS, MOST_TANGENTS] = [0.0015, 24];

/** From a known start, more flow means less head. That is concave, so the tangents at all flows hold. */
export function firstPlanes(solver: Solver, basin: Basin, step: PlantStep): PowerPlanes {
  const [fit, store] = [fitFor(solver, basin, step), findStore(basin, step.plant)];
  if (!store) return laterPlanes(solver, basin, step);
  const [highest, lowest] = [0, fit.mostFlow].map((flow) => store.geometry.levelAt(pointAt(store, step, flow).storage));
  const count = clamp(1 + Math.ceil(((highest - lowest) * fit.perMetre) / HEAD_BETWEEN_TANGENTS), 2, MOST_TANGENTS);
  const flows = new Set([...evenly(0, fit.mostFlow, count), Math.min(step.likely.flow, fit.mostFlow)]);
  const planes = [...flows].flatMap((flow) => tangentsAt(fit, store, pointAt(store, step, flow)));
  const errors = evenly(0, fit.mostFlow, 5).map((flow) => {
    const point = pointAt(store, step, flow);
    const at = [flow, point.storage, 0];
    return lowestPlane(planes, at) - lowestPlane(tangentsAt(fit, store, point), at);
  });
  const overestimate = fit.overestimate + Math.max(0, ...errors);
  return { ...fit, planes, overestimate, powerPerFlow: powerPerFlow(fit, planes, step.likely) };
}
