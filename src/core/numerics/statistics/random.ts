/** The state of a generator, as plain numbers so that a checkpoint can hold it. */
export type RandomState = [number, number, number, number];

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return value ^ (value >>> 15);
}

/** Different `stream`s of one seed are independent. */
export function seedRandom(seed: number, stream = 0): RandomState {
  const word = (index: number): number => mix(mix(seed + Math.imul(index, 0x9e3779b9)) + mix(stream ^ 0x5bd1e995));
  return [word(1), word(2), word(3), word(4)];
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** Uniform strictly between 0 and 1, by xoshiro128** (Blackman and Vigna). Advances the state. */
export function uniform(state: RandomState): number {
  const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
  const shifted = state[1] << 9;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = rotate(state[3], 11);
  return ((result >>> 0) + 0.5) / 2 ** 32;
}

export function below(state: RandomState, count: number): number {
  return Math.floor(uniform(state) * count);
}

/** Standard normal, by Box and Muller. */
export function normal(state: RandomState): number {
  return Math.sqrt(-2 * Math.log(uniform(state))) * Math.cos(2 * Math.PI * uniform(state));
}

/** An index drawn in proportion to its weight. */
export function weightedIndex(state: RandomState, weights: readonly number[]): number {
  let rest = uniform(state) * weights.reduce((total, weight) => total + weight, 0);
  const index = weights.findIndex((weight) => (rest -= weight) < 0);
  return index < 0 ? weights.length - 1 : index;
}

export function shuffled<T>(state: RandomState, items: readonly T[]): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = below(state, last + 1);
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}
