/** Gives some plants of a random system listed units, a lake below and pumps. */
import { range } from '../../../../src/core/base/arrays.ts';
import type { Model } from '../../../../src/core/engine/model/model.ts';
import { elementSchema, ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { createNetwork } from '../../../../src/core/engine/schema/network.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { series } from '../../../support/models.ts';

export function addRandomUnits(model: Model, stored: any[], seed: number, days: number) {
  const random = seedRandom(seed + 1);
  const between = (low: number, high: number) => low + (high - low) * uniform(random);
  const maybe = <Value>(value: Value, chance = 0.5) => (uniform(random) < chance ? value : undefined);
  const prices = range(days).map(() => between(-10, 90));
  stored.push(series('Price', prices, { quantity: 'price' }));
  const network = createNetwork(model.elements);

  function group(index: number, canPump: boolean) {
    const fullFlow = between(5, 30);
    return {
      name: `Unit ${'AB'[index]}`,
      count: 1 + below(random, 2),
      capacity: between(3, 15),
      fullFlow,
      leastFlow: maybe(between(0.1, 0.4) * fullFlow),
      roughZones: maybe([[0.5 * fullFlow, between(0.55, 0.9) * fullFlow]]),
      efficiencyByHead: maybe(
        {
          rows: [20, 21],
          columns: [0, 0.8, 1],
          cells: [
            [0.4, 0.88, 0.85],
            [0.5, 0.92, 0.9],
          ],
        },
        0.3,
      ),
      startCost: maybe(500),
      pumpFlow: canPump ? maybe(between(2, 20), 0.8) : undefined,
      pumpEfficiency: maybe(0.8),
      outages: maybe([{ from: '2023-01-10', to: '2023-02-12', units: 1 }], 0.2),
    };
  }

  for (const plant of ofKind(model.elements, 'plant')) {
    const lake = ofKind(model.elements, 'reservoir').find(({ name }) => network.below(plant.name).has(name));
    const lakeBelow = maybe(lake?.name, 0.6);
    const isAlone = network.plantsOn(plant.reservoir ?? '').length === 1;
    const canPump = lakeBelow !== undefined && plant.reservoir !== undefined;
    // Few, since their tables take long to make.
    const isListed = uniform(random) < (isAlone && canPump ? 0.3 : 0.01);
    const more = {
      lakeBelow,
      tailwaterFrom: lakeBelow && [undefined, 'higher', 'rating', 'rating'][below(random, 4)],
      unitGroups: isListed ? range(1 + below(random, 2)).map((index) => group(index, canPump)) : undefined,
      energyWorth: isListed && seed % 2 === 0 ? 5 : undefined,
      pumpsDownTo: isListed && canPump ? maybe(112) : undefined,
      pumpsUpTo: isListed && canPump ? maybe(135) : undefined,
    };
    Object.assign(plant, elementSchema.parse(JSON.parse(JSON.stringify({ ...plant, ...more }))));
  }
}

/** A rule about units for each reservoir that can have one, since few can. */
export function randomUnitRule(model: Model, reservoir: string, choice: number): [string, object] | undefined {
  const [plant, ...others] = createNetwork(model.elements).plantsOn(reservoir);
  if (!plant?.unitGroups || others.length > 0) return undefined;
  const [{ name, count, pumpFlow }] = plant.unitGroups;
  const pumping = pumpFlow && { kind: 'monthly', values: range(12).map((month) => (month % 2) * 5) };
  const kinds: [string, object][] = [
    ['unit-loads', { units: [{ unit: count > 1 ? `${name} 1` : name, load: 2, pumping }] }],
    ['pump-back', { when: { hours: [{ from: '00:00', to: '07:00' }] } }],
    ['pump-by-price', { price: { kind: 'series', name: 'Price' }, flow: 8 }],
  ];
  return kinds[pumpFlow ? choice % kinds.length : 0];
}
