/** Power is a product of flow and head, which planes follow only over a narrow range. So each step gets its own. */
import { toDay } from '../calendar/dates.ts';
import type { Timeline } from '../calendar/timeline.ts';
import { ofKind, type Plant } from '../model/elements/index.ts';
import { remember } from '../simulation/clock.ts';
import { sum } from '../statistics/summary.ts';
import { DAY_VOLUME } from '../units/quantities.ts';
import type { Basin, Store } from './basin.ts';
import { fitPlant, type PlantFit, type PlantSite } from './plant-fit.ts';
import type { Readings } from './readings.ts';
import type { Solver } from './solver.ts';

export type Range = readonly [lowest: number, highest: number];

/** Outwards to a few marks, so that fits are shared between steps and between days. */
function rounded({ floor, full }: Store, lowest: number, highest: number): Range {
  const useful = Math.max(full - floor, 1e-9);
  const [from, to] = [lowest, highest].map((storage) => Math.min(Math.max((storage - floor) / useful, 0), 1));
  const marks = to - from > 1 / 8 ? 8 : 32;
  return [floor + (useful * Math.floor(from * marks)) / marks, floor + (useful * Math.ceil(to * marks)) / marks];
}

/** By reservoir and step, where the mean storage of the step can be, short of opening gates beside the turbines. */
export function storageRanges(
  basin: Basin,
  { days }: Timeline,
  storages: readonly number[],
  members: readonly Readings[],
): Range[][] {
  const { network, model, stores } = basin;
  const fullFlowOf = (name: string): number => sum(network.plantsOn(name).map(({ fullFlow }) => fullFlow));
  return stores.map((store, index) => {
    const feeds = ({ name }: { name: string }): boolean => network.below(name).has(store.name);
    const natural = ofKind(model.elements, 'inflow').flatMap((inflow, at) => (feeds(inflow) ? at : []));
    const released = Math.max(0, ...stores.filter(feeds).map(({ name }) => fullFlowOf(name)));
    let [lowest, highest] = [storages[index], storages[index]];
    return Array.from(days, (length, step) => {
      const wettest = Math.max(0, ...members.map(({ inflows }) => sum(natural.map((at) => inflows[at][step]))));
      const [fall, rise] = [fullFlowOf(store.name), wettest + released].map((flow) => flow * length * DAY_VOLUME);
      [lowest, highest] = [lowest - fall, highest + rise];
      return rounded(store, lowest + fall / 2, highest - rise / 2);
    });
  });
}

/** With no days, all units are in service. */
export function siteOf({ stores }: Basin, plant: Plant, storages: Range, days?: PlantSite['days']): PlantSite {
  const store = stores.find(({ name }) => name === plant.reservoir);
  const outages = plant.outages.filter(({ from, to }) => days && toDay(from) <= days[1] && days[0] <= toDay(to));
  return {
    plant: { ...plant, outages },
    days: days && outages.length > 0 ? days : [0, 0],
    storages: store ? storages : [0, 0],
    levelAt: (storage) => (store ? store.geometry.levelAt(storage) : plant.headwater),
  };
}

export function fitOf(solver: Solver, { fits }: Basin, site: PlantSite): PlantFit {
  const { plant, days, storages } = site;
  // Steps that lie wholly within the same outages have the same units.
  const overlaps = plant.outages.map(({ from, to, units }) => [
    units,
    Math.max(0, toDay(from) - days[0]),
    Math.max(0, days[1] - toDay(to)),
  ]);
  return remember(fits, JSON.stringify([plant.name, storages, days[1] - days[0], overlaps]), () =>
    fitPlant(solver, site),
  );
}
