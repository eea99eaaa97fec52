/** The optimiser has no rule to name, but it can name the limits that a release has come up against. */
import { sum } from '../../base/arrays.ts';
import type { Timeline } from '../../base/time.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { feedsDirectly, type Basin, type Store } from './basin.ts';
import { findBreaches } from './costs.ts';
import { evenly } from './envelope.ts';
import type { Limit } from './limit.ts';
import { boundsInForce, type Readings } from './readings.ts';

const isNear = (value: number, bound: number): boolean => Math.abs(value - bound) <= 0.005 * bound;

function worksReached({ network }: Basin, store: Store, readings: Readings['reservoirs'][number]): string[] {
  const { name, reservoir, floor, full } = store;
  const [storage, release, power] = [readings.storage[0], readings.release[0], readings.power[0]];
  const plants = network.plantsOn(name);
  const [fullFlow, capacity] = (['fullFlow', 'capacity'] as const).map((key) => sum(plants.map((plant) => plant[key])));
  const gates = { x: evenly(floor, full, readings.gates.length), y: readings.gates.map(([flow]) => flow) };
  const gateFlow = interpolate(gates, storage);
  const reached = {
    'Full lake': storage >= full - 1e-4 * (full - floor),
    'Lowest level': storage <= floor + 1e-4 * (full - floor),
    'Turbines’ capacity': plants.length > 0 && (isNear(release, fullFlow) || isNear(power, capacity)),
    'Gates’ capacity': gateFlow > 0 && release >= 0.995 * (gateFlow + (reservoir.turbinesInOutlets ? 0 : fullFlow)),
  };
  return Object.entries(reached).flatMap(([words, isReached]) => (isReached ? words : []));
}

/** By reservoir, in the first step. */
export function limitsReached(basin: Basin, timeline: Timeline, readings: Readings): string[][] {
  const breaches = findBreaches(basin, timeline, readings);
  const reached = basin.limits.filter((limit, index) => {
    const { bound, value } = readings.limits[index];
    const room = (limit.side === 'above' ? 1 : -1) * (value[0] - boundsInForce(limit, timeline, bound)[0]);
    return room <= breaches[index].tolerance[0];
  });
  return basin.stores.map((store, index) => {
    const own = readings.reservoirs[index];
    function bears({ owner, element, variable }: Limit): boolean {
      // A bypass holds a release only where nothing else is released.
      if (variable === 'outlet') return element === store.name && isNear(own.release[0], own.bypass[0]);
      if (owner !== undefined || basin.stores.some(({ name }) => name === element))
        return (owner ?? element) === store.name;
      return own.release[0] > 0 && (element === undefined || feedsDirectly(basin, store.name, element));
    }
    return [
      ...reached.filter(bears).map((limit) => limit.rule?.name ?? limit.name),
      ...worksReached(basin, store, own),
    ];
  });
}
