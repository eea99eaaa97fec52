import { below, normal, uniform, type RandomState } from '../statistics/random.ts';

/** Every operator works on genes from 0 to 1, and returns a new array within those bounds. */
type Genes = readonly number[];

function clip(gene: number): number {
  return gene < 0 ? 0 : gene > 1 ? 1 : gene;
}

export function randomGenes(random: RandomState, count: number): number[] {
  return Array.from({ length: count }, () => uniform(random));
}

const CROSSOVER_INDEX = 15;
const MUTATION_INDEX = 20;

/** One child of simulated binary crossover (Deb and Agrawal): half the genes are spread about either parent's. */
export function simulatedBinaryCrossover(random: RandomState, base: Genes, mate: Genes): number[] {
  return base.map((gene, index) => {
    const choice = uniform(random);
    if (choice < 0.5) return gene;
    const draw = uniform(random);
    const spread = (draw < 0.5 ? 2 * draw : 1 / (2 - 2 * draw)) ** (1 / (CROSSOVER_INDEX + 1));
    return clip((gene + mate[index]) / 2 + ((choice < 0.75 ? spread : -spread) * (gene - mate[index])) / 2);
  });
}

/** Polynomial mutation (Deb and Goyal), of each gene with probability `rate`. */
export function polynomialMutation(random: RandomState, base: Genes, rate: number): number[] {
  return base.map((gene) => {
    if (uniform(random) >= rate) return gene;
    const draw = uniform(random);
    const step = 1 - (2 * Math.min(draw, 1 - draw)) ** (1 / (MUTATION_INDEX + 1));
    return clip(draw < 0.5 ? gene - step : gene + step);
  });
}

/** Draws one gene afresh, and each other with probability `rate`. */
export function uniformMutation(random: RandomState, base: Genes, rate: number): number[] {
  const certain = below(random, base.length);
  return base.map((gene, index) => (index === certain || uniform(random) < rate ? uniform(random) : gene));
}

/** Differential evolution (Storn and Price). Few genes suit separable problems and most genes coupled ones. */
export function differentialEvolution(random: RandomState, base: Genes, from: Genes, to: Genes): number[] {
  const [scale, rate] = [0.3 + 0.7 * uniform(random), uniform(random) < 0.5 ? 0.2 : 1];
  const certain = below(random, base.length);
  return base.map((gene, index) =>
    index === certain || uniform(random) < rate ? clip(gene + scale * (to[index] - from[index])) : gene,
  );
}

/** A particle keeps some of its last move and is pulled towards two leaders (Kennedy and Eberhart). */
export function swarm(random: RandomState, base: Genes, velocity: Genes, near: Genes, far: Genes): number[] {
  const [inertia, toNear, toFar] = [0.1 + 0.4 * uniform(random), 1.5 * uniform(random), 1.5 * uniform(random)];
  return base.map((gene, index) =>
    clip(gene + inertia * velocity[index] + toNear * (near[index] - gene) + toFar * (far[index] - gene)),
  );
}

const PARENT_CENTRIC_SPREAD = 0.25;

/**
 * Parent-centric crossover (Deb, Anand and Joshi): a normal step about the first parent, along its line from the
 * parents' centre and across it. The step across mixes the others' offsets, and so follows the shape of their cloud.
 */
export function parentCentric(random: RandomState, base: Genes, others: readonly Genes[]): number[] {
  const centre = base.map(
    (gene, index) => others.reduce((sum, other) => sum + other[index], gene) / (others.length + 1),
  );
  const child = [...base];
  for (const parent of [base, ...others]) {
    const weight = PARENT_CENTRIC_SPREAD * normal(random);
    for (let index = 0; index < child.length; index++) child[index] += weight * (parent[index] - centre[index]);
  }
  return child.map(clip);
}
