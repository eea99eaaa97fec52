import { sum } from '../../base/arrays.ts';
import { below, uniform, weightedIndex } from '../statistics/random.ts';
import type { Algorithm, Candidate, Surroundings } from './algorithm.ts';
import { bestSolutions, createArchive, offer, type Archive } from './archive.ts';
import {
  differentialEvolution,
  parentCentric,
  polynomialMutation,
  randomGenes,
  uniformMutation,
  simulatedBinaryCrossover,
  swarm,
} from './operators.ts';
import { pickAtRandom, frontMember, neighbour, tournament } from './parents.ts';
import { beats, type Solution } from './problem.ts';

export const OPERATORS = ['sbx', 'differential', 'swarm', 'parentCentric', 'mutation'] as const;

interface Particle extends Solution {
  readonly velocity: number[];
}

export interface AdaptiveMemory {
  population: Particle[];
  /** The front in much larger boxes: few parents, well converged and evenly spread. */
  outline: Archive;
  /** For each operator, fading with time. */
  trials: number[];
  successes: number[];
  sinceAdvance: number;
  /** How many candidates are still to be scattered, at the start or after a restart. */
  toScatter: number;
  restarts: number;
}

const POPULATION = 100;
/** Exponential decay of each operator's record, with a memory of 1 / (1 − 0.999) = 1,000 evaluations. */
const RECORD_DECAY = 0.999;
const LEAST_SHARE = 0.04;
const STAGNATION = 2000;
const OUTLINE_BOXES = 6;
const FEWEST_IN_OUTLINE = 20;

function operatorShares({ trials, successes }: AdaptiveMemory): number[] {
  const rates = trials.map((count, operator) => (successes[operator] + 0.2) / (count + 5));
  const total = sum(rates);
  return rates.map((rate) => LEAST_SHARE + ((1 - LEAST_SHARE * rates.length) * rate) / total);
}

function breed(memory: AdaptiveMemory, { random, archive: fine, geneCount }: Surroundings): Candidate {
  const { population, outline } = memory;
  const archive = outline.members.length > FEWEST_IN_OUTLINE && uniform(random) < 0.5 ? outline : fine;
  const operator = weightedIndex(random, operatorShares(memory));
  const name = OPERATORS[operator];
  // A front of a few members has too little variety to breed from alone.
  const fromFront = uniform(random) < Math.min(0.95, archive.members.length / 50);
  const leader = (): Solution =>
    archive.members.length > 0 ? frontMember(random, archive) : pickAtRandom(random, archive.nearest);
  const particle = tournament(random, population);
  const base = name !== 'swarm' && (fromFront || uniform(random) < 0.3) ? leader() : particle;
  const mate = (): number[] => (fromFront ? neighbour(random, archive, base) : pickAtRandom(random, population)).genes;
  const move = (): number[] => {
    if (name === 'sbx') return simulatedBinaryCrossover(random, base.genes, mate());
    if (name === 'differential') return differentialEvolution(random, base.genes, mate(), mate());
    if (name === 'parentCentric') return parentCentric(random, base.genes, [mate(), mate(), mate(), mate()]);
    if (name === 'swarm')
      return swarm(random, base.genes, particle.velocity, mate(), fromFront ? mate() : leader().genes);
    return uniform(random) < 0.5
      ? uniformMutation(random, base.genes, 0)
      : polynomialMutation(random, base.genes, 2 / geneCount);
  };
  let genes = polynomialMutation(random, move(), 0.15 / geneCount);
  if (genes.every((gene, index) => gene === base.genes[index])) genes = uniformMutation(random, genes, 0);
  return { genes, origin: { operator, velocity: genes.map((gene, index) => gene - base.genes[index]) } };
}

function followOutline(memory: AdaptiveMemory, archive: Archive, accepted: Solution): void {
  if (archive.epsilons.some((epsilon, cost) => OUTLINE_BOXES * epsilon !== memory.outline.epsilons[cost])) {
    memory.outline = createArchive(archive.epsilons.map((epsilon) => OUTLINE_BOXES * epsilon));
    for (const solution of bestSolutions(archive)) offer(memory.outline, solution);
  }
  offer(memory.outline, accepted);
}

/** A restart keeps what has been found, and scatters a new population about it. */
function restartCandidate({ restarts }: AdaptiveMemory, { random, archive, geneCount }: Surroundings): Candidate {
  const known = archive.members.length > 0 ? archive.members : archive.nearest;
  if (restarts === 0 || known.length === 0) return { genes: randomGenes(random, geneCount) };
  return { genes: uniformMutation(random, pickAtRandom(random, known).genes, uniform(random) ** 3) };
}

/** Steady-state replacement: a newcomer replaces a member that it beats, or, if unbeaten itself, that at `start`. */
function admit(population: Particle[], newcomer: Particle, start: number): void {
  if (population.length < POPULATION) return void population.push(newcomer);
  let isBeaten = false;
  for (let offset = 0; offset < POPULATION; offset++) {
    const place = (start + offset) % POPULATION;
    if (beats(newcomer, population[place])) return void (population[place] = newcomer);
    isBeaten ||= beats(population[place], newcomer);
  }
  if (!isBeaten) population[start] = newcomer;
}

/**
 * The default. Five operators are drawn by their recent success in reaching the archive (after Vrugt and Robinson,
 * and Hadka and Reed), with parents from the sparse parts of the front and mates from near them.
 */
export const adaptive: Algorithm<AdaptiveMemory> = {
  start: () => ({
    population: [],
    outline: createArchive([]),
    trials: OPERATORS.map(() => 0),
    successes: OPERATORS.map(() => 0),
    sinceAdvance: 0,
    toScatter: POPULATION,
    restarts: 0,
  }),

  propose(memory, surroundings) {
    if (memory.toScatter === 0 && memory.population.length > 0) return breed(memory, surroundings);
    memory.toScatter = Math.max(0, memory.toScatter - 1);
    return restartCandidate(memory, surroundings);
  },

  learn(memory, { random, archive }, { candidate: { genes, origin }, solution, outcome }) {
    if (origin) {
      for (let operator = 0; operator < OPERATORS.length; operator++) {
        memory.trials[operator] *= RECORD_DECAY;
        memory.successes[operator] *= RECORD_DECAY;
      }
      memory.trials[origin.operator]++;
      memory.successes[origin.operator] += outcome === 'advanced' ? 1 : outcome === 'improved' ? 0.3 : 0;
    }
    if (solution?.violation === 0 && outcome !== 'rejected') followOutline(memory, archive, solution);
    // Beside a large front, only what reaches it is worth comparing with the whole population.
    if (
      solution &&
      (outcome !== 'rejected' || archive.members.length < 5 * POPULATION || memory.population.length < POPULATION)
    ) {
      const velocity = origin?.velocity ?? genes.map(() => 0);
      const { values, costs, violation } = solution;
      admit(memory.population, { genes, values, costs, violation, velocity }, below(random, POPULATION));
    }
    memory.sinceAdvance = outcome === 'advanced' ? 0 : memory.sinceAdvance + 1;
    if (memory.sinceAdvance < STAGNATION) return;
    Object.assign(memory, { population: [], sinceAdvance: 0, toScatter: POPULATION, restarts: memory.restarts + 1 });
  },
};
