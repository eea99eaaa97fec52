import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';

/** Gives some of a random system's reservoirs gates, and their outlets an order, outages and places of their own. */
export function addRandomGates(elements: any[], names: string[], seed: number) {
  const random = seedRandom(seed + 1);
  const between = (low: number, high: number) => low + (high - low) * uniform(random);
  const maybe = <Value>(value: Value, chance = 0.5) => (uniform(random) < chance ? value : undefined);
  for (const reservoir of elements.filter(({ kind }) => kind === 'reservoir')) {
    if (reservoir.turbinesInOutlets || reservoir.capacityAt || maybe(true, 0.7)) continue;
    const cells = [
      [0, 0],
      [10, null],
      [25, 60],
    ];
    reservoir.outlets.push({
      name: 'Gates',
      type: 'gated',
      law: ['crestGate', 'sluice', 'gateTable'][below(random, 3)],
      sill: between(102, 135),
      gateTable: { rows: [115, 125, 145], columns: [1, 3], cells },
      width: between(0.3, 3),
      height: maybe(between(2, 10)),
      count: 1 + below(random, 3),
      weirCoefficient: maybe(1.8),
      largestOpening: maybe(between(2, 6)),
      opens: maybe('inTurn'),
      smallestMove: maybe(0.25, 0.3),
    });
    const later = names.slice(names.indexOf(reservoir.name) + 1);
    for (const outlet of reservoir.outlets) {
      const stuckAt = outlet.name === 'Gates' ? maybe(between(0, 2)) : undefined;
      outlet.order = maybe(1 + below(random, 2), 0.3);
      outlet.to = maybe(later[below(random, later.length)], 0.25);
      outlet.outages = maybe([{ from: '2023-01-20', to: '2023-02-10', toTime: '09:00', gate: maybe(1), stuckAt }], 0.4);
    }
  }
}
