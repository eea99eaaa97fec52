import { DAY_VOLUME } from '../../base/units.ts';
import type { Element, Plant } from '../../engine/model.ts';
import type { Basin } from './basin.ts';
import { HOURS_PER_DAY } from './costs.ts';
import { curveOf } from './plant-fit.ts';

/** For each reservoir, the MWh that one hm³ yields on its best way down, at full heads and full flows. */
export function productivities({ network, stores }: Basin): number[] {
  const below = new Map<Element, number>();
  function own(plant: Plant): number {
    const store = stores.find(({ name }) => name === plant.reservoir);
    const [curve, level] = [
      curveOf({ ...plant, outages: [] }),
      store ? store.geometry.levelAt(store.full) : plant.headwater,
    ];
    const flow = curve.intakeAt(level);
    return flow > 0 ? (curve.powerAt(flow, level, 0) * HOURS_PER_DAY) / (flow * DAY_VOLUME) : 0;
  }
  for (const element of network.order.toReversed()) {
    const onward = Math.max(0, ...network.next(element).map((next) => below.get(next) ?? 0));
    below.set(element, onward + (element.kind === 'plant' ? own(element) : 0));
  }
  return stores.map(({ reservoir }) => below.get(reservoir) ?? 0);
}
