import { range } from '../../base/arrays.ts';
import { below, uniform } from '../statistics/random.ts';
import type { Algorithm } from './algorithm.ts';
import { polynomialMutation, randomGenes, simulatedBinaryCrossover } from './operators.ts';
import { beats, type Solution } from './problem.ts';

export interface Nsga2Memory {
  /** Best first, by rank and then by crowding distance. */
  population: Solution[];
  offspring: Solution[];
  evaluated: number;
}

const POPULATION = 100;
const CROSSOVER_RATE = 0.9;

function byCrowding(front: Solution[]): Solution[] {
  const distances = front.map(() => 0);
  for (const cost of range(front[0].costs.length)) {
    const order = range(front.length).sort((a, b) => front[a].costs[cost] - front[b].costs[cost]);
    const at = (place: number): number => front[order[place]].costs[cost];
    const span = at(order.length - 1) - at(0);
    if (span === 0) continue;
    order.forEach((member, place) => {
      const atEnd = place === 0 || place === order.length - 1;
      distances[member] += atEnd ? front.length : (at(place + 1) - at(place - 1)) / span;
    });
  }
  return range(front.length)
    .sort((a, b) => distances[b] - distances[a])
    .map((member) => front[member]);
}

function survivors(solutions: Solution[]): Solution[] {
  const kept: Solution[] = [];
  let rest = solutions;
  while (kept.length < POPULATION && rest.length > 0) {
    const beaten = rest.map((solution) => rest.some((other) => beats(other, solution)));
    kept.push(...byCrowding(rest.filter((_, index) => !beaten[index])));
    rest = rest.filter((_, index) => beaten[index]);
  }
  return kept.slice(0, POPULATION);
}

/** NSGA-II (Deb, Pratap, Agarwal and Meyarivan), a whole generation at a time. It never reads the archive. */
export const nsga2: Algorithm<Nsga2Memory> = {
  start: () => ({ population: [], offspring: [], evaluated: 0 }),

  propose({ population, evaluated }, { random, geneCount }, waiting) {
    if (evaluated + waiting >= POPULATION) return undefined;
    if (population.length === 0) return { genes: randomGenes(random, geneCount) };
    const tournament = (): number[] =>
      population[Math.min(below(random, population.length), below(random, population.length))].genes;
    const base = tournament();
    const crossed = uniform(random) < CROSSOVER_RATE ? simulatedBinaryCrossover(random, base, tournament()) : base;
    return { genes: polynomialMutation(random, crossed, 1 / geneCount) };
  },

  learn(memory, _, { solution }) {
    if (solution) memory.offspring.push(solution);
    if (++memory.evaluated < POPULATION) return;
    Object.assign(memory, {
      population: survivors([...memory.population, ...memory.offspring]),
      offspring: [],
      evaluated: 0,
    });
  },
};
