/** The members of an archive laid out for scanning. It is rebuilt from them at will, and so changes no result. */
import type { Solution } from './problem.ts';

export interface Grid {
  /** Each member's costs in units of ε, one member after another. Their whole parts are its box. */
  readonly places: Float64Array;
  /**
   * Each member's box, coarsened into one word with a guard bit above every cost. One subtraction then shows that two
   * boxes cannot dominate each other, which is so for nearly all pairs on a front.
   */
  readonly words: Int32Array;
  readonly guards: number;
  wordOf(place: readonly number[]): number;
}

interface Gridded {
  readonly epsilons: readonly number[];
  readonly members: readonly Solution[];
}

const grids = new WeakMap<readonly Solution[], Grid>();

export function epsilonCoordinates({ epsilons }: Gridded, { costs }: Solution): number[] {
  return costs.map((cost, index) => cost / epsilons[index]);
}

function createGrid(archive: Gridded): Grid {
  const size = archive.epsilons.length;
  const all = archive.members.map((member) => epsilonCoordinates(archive, member));
  const width = Math.min(15, Math.floor(31 / size));
  const top = 2 ** (width - 1) - 1;
  const lowest = archive.epsilons.map((_, cost) =>
    all.reduce((least, place) => Math.min(least, place[cost]), Infinity),
  );
  const spans = lowest.map((least, cost) => all.reduce((most, place) => Math.max(most, place[cost] - least), 1));
  const capacity = Math.ceil(1.25 * all.length) + 32;
  const grid: Grid = {
    places: new Float64Array(capacity * size),
    words: new Int32Array(capacity),
    guards: lowest.reduce((guards, _, cost) => guards | ((top + 1) << (cost * width)), 0),
    wordOf(place) {
      let word = 0;
      for (let cost = 0; cost < size; cost++) {
        const level = ((Math.floor(place[cost]) - lowest[cost]) / spans[cost]) * top;
        word |= Math.max(0, Math.min(top, level)) << (cost * width);
      }
      return word;
    },
  };
  all.forEach((place, member) => setPlace(grid, member, place));
  return grid;
}

/** With room for one more member. */
export function ensureGrid(archive: Gridded): Grid {
  let grid = grids.get(archive.members);
  if (!grid || archive.members.length >= grid.words.length) grids.set(archive.members, (grid = createGrid(archive)));
  return grid;
}

export function setPlace(grid: Grid, member: number, place: readonly number[]): void {
  grid.places.set(place, member * place.length);
  grid.words[member] = grid.wordOf(place);
}

/** The last member before `before` whose box may dominate, equal or be dominated by that of `word`. Or −1. */
export function lastComparable({ words, guards }: Grid, word: number, before: number): number {
  const raised = word | guards;
  for (let member = before - 1; member >= 0; member--) {
    const other = words[member];
    if (((raised - other) & guards) === guards || (((other | guards) - word) & guards) === guards) return member;
  }
  return -1;
}
