import type { Element, Plant } from '../../engine/model.ts';
import { energyPerVolume, plantAtRest } from '../../engine/simulation.ts';
import type { Basin } from './basin.ts';

/** For each reservoir, the MWh that one hm³ yields on its best way down, at full heads and full flows. */
export function productivities({ network, stores }: Basin): number[] {
  const below = new Map<Element, number>();
  function own(plant: Plant): number {
    const store = stores.find(({ name }) => name === plant.reservoir);
    return energyPerVolume(plantAtRest(plant, network), store ? store.geometry.levelAt(store.full) : plant.headwater);
  }
  for (const element of network.order.toReversed()) {
    const onward = Math.max(0, ...network.next(element).map((next) => below.get(next) ?? 0));
    below.set(element, onward + (element.kind === 'plant' ? own(element) : 0));
  }
  return stores.map(({ reservoir }) => below.get(reservoir) ?? 0);
}
