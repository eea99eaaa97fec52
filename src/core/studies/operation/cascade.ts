/** How the reservoirs lie to one another. */
import { sum } from '../../base/arrays.ts';
import { feedsDirectly, type Basin } from './basin.ts';

/** The index of the next reservoir down the river from an element, or −1. */
export function nextLake(basin: Basin, name: string): number {
  return basin.stores.findIndex((store) => store.name !== name && feedsDirectly(basin, name, store.name));
}

/** The reservoirs' indices, from upstream to downstream. */
export function lakesDownstream({ stores, network }: Basin): number[] {
  return network.order.map(({ name }) => stores.findIndex((store) => store.name === name)).filter((lake) => lake >= 0);
}

export function turbineCapacities({ stores, network }: Basin): number[] {
  return stores.map(({ name }) => sum(network.plantsOn(name).map(({ fullFlow }) => fullFlow)));
}
