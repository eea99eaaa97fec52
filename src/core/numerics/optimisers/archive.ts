import { toDigits } from '../../base/arrays.ts';
import { ensureGrid, lastComparable, epsilonCoordinates, setPlace } from './grid.ts';
import type { Goal, Solution } from './problem.ts';

/** The best so far: one feasible solution in each box of side ε that no other box dominates (Laumanns et al.). */
export interface Archive {
  epsilons: number[];
  members: Solution[];
  /** The best in each cost, which a box alone would lose. */
  extremes: Solution[];
  /** Until one is feasible, those that come closest, best first. */
  nearest: Solution[];
}

/** `advanced` fills a new box, `improved` does better in a box that was filled. */
export type Outcome = 'rejected' | 'improved' | 'advanced';

const BOXES_ACROSS = 200;
export const MOST_MEMBERS = 5000;
const NEAREST_KEPT = 20;

export function createArchive(epsilons: number[]): Archive {
  return { epsilons, members: [], extremes: [], nearest: [] };
}

function offerInfeasible({ members, nearest }: Archive, solution: Solution): Outcome {
  if (members.length > 0) return 'rejected';
  const same = ({ values }: Solution): boolean => values.every((value, index) => value === solution.values[index]);
  const place = nearest.findLastIndex((other) => other.violation <= solution.violation) + 1;
  if (place >= NEAREST_KEPT || nearest.some(same)) return 'rejected';
  nearest.splice(place, 0, solution);
  nearest.length = Math.min(nearest.length, NEAREST_KEPT);
  return place === 0 ? 'advanced' : 'improved';
}

/** Ties go to the other costs in turn, so that an extreme is never dominated. */
function isMoreExtreme(a: readonly number[], b: readonly number[], cost: number): boolean {
  if (a[cost] !== b[cost]) return a[cost] < b[cost];
  const differing = a.findIndex((value, index) => value !== b[index]);
  return differing >= 0 && a[differing] < b[differing];
}

function offerToExtremes({ extremes }: Archive, solution: Solution): boolean {
  let taken = false;
  for (let cost = 0; cost < solution.costs.length; cost++) {
    if (cost < extremes.length && !isMoreExtreme(solution.costs, extremes[cost].costs, cost)) continue;
    extremes[cost] = solution;
    taken = true;
  }
  return taken;
}

function offerToBoxes(archive: Archive, solution: Solution): Outcome {
  const { members } = archive;
  const [grid, place] = [ensureGrid(archive), epsilonCoordinates(archive, solution)];
  const { places, words } = grid;
  const [size, word] = [place.length, grid.wordOf(place)];
  // Newest first: a candidate is most often beaten by a recent member.
  for (let member = members.length; (member = lastComparable(grid, word, member)) >= 0;) {
    let [better, worse, gain] = [false, false, 0];
    for (let cost = 0; cost < size; cost++) {
      const other = places[member * size + cost];
      better ||= Math.floor(place[cost]) < Math.floor(other);
      worse ||= Math.floor(place[cost]) > Math.floor(other);
      gain += other - place[cost];
    }
    if (better && worse) continue;
    // Within a box the smaller sum wins: unlike a distance to the corner, it cannot favour a dominated point.
    if (worse || (!better && gain <= 0)) return 'rejected';
    if (!better) {
      members[member] = solution;
      setPlace(grid, member, place);
      return 'improved';
    }
    const last = members.length - 1;
    members[member] = members[last];
    words[member] = words[last];
    places.copyWithin(member * size, last * size, (last + 1) * size);
    members.pop();
  }
  setPlace(grid, members.push(solution) - 1, place);
  return 'advanced';
}

export function offer(archive: Archive, solution: Solution): Outcome {
  if (solution.violation > 0) return offerInfeasible(archive, solution);
  if (archive.nearest.length > 0) archive.nearest = [];
  const extreme = offerToExtremes(archive, solution);
  const outcome = offerToBoxes(archive, solution);
  return outcome === 'rejected' && extreme ? 'improved' : outcome;
}

/** The feasible front, or the nearest to feasible when there is none. */
export function bestSolutions({ members, extremes, nearest }: Archive): Solution[] {
  if (members.length === 0) return [...nearest];
  const best = [...members];
  for (const extreme of extremes)
    if (!best.some(({ costs }) => costs.every((cost, index) => cost === extreme.costs[index]))) best.push(extreme);
  return best;
}

function rebox(archive: Archive, epsilons: number[]): void {
  const kept = bestSolutions(archive);
  Object.assign(archive, { epsilons, members: [] });
  for (const solution of kept) offerToBoxes(archive, solution);
}

/** Widens every box until the front fits, as it would not with many objectives or a tiny ε. */
export function limitSize(archive: Archive): number {
  let widening = 1;
  for (; archive.members.length > MOST_MEMBERS; widening *= 1.25)
    rebox(
      archive,
      archive.epsilons.map((epsilon) => 1.25 * epsilon),
    );
  return widening;
}

/** Fine enough to lose nothing before the first review. */
export function firstEpsilons(goals: readonly Goal[]): number[] {
  return goals.filter(({ direction }) => direction).map(({ epsilon }) => epsilon ?? 1e-9);
}

/** Where the user gave no ε, it is 1/200 of the front's range. The archive is reboxed once an ε is off by 30 %. */
export function adaptEpsilons(archive: Archive, goals: readonly Goal[], widening: number): void {
  if (archive.members.length === 0) return;
  const searched = goals.filter(({ direction }) => direction);
  const [{ places }, size] = [ensureGrid(archive), searched.length];
  const wanted = archive.epsilons.map((current, cost) => {
    if (searched[cost].epsilon !== undefined) return current;
    let [lowest, highest] = [Infinity, -Infinity];
    for (let at = cost; at < size * archive.members.length; at += size) {
      lowest = Math.min(lowest, places[at] * current);
      highest = Math.max(highest, places[at] * current);
    }
    // A front that has shrunk into one box shows no range, so the box is split until it does.
    const epsilon = highest > lowest ? (widening * (highest - lowest)) / BOXES_ACROSS : current / 8;
    return Math.max(toDigits(epsilon, 2), 1e-9 * Math.abs(lowest), 1e-12);
  });
  const drift = Math.max(...wanted.map((epsilon, cost) => Math.abs(Math.log(epsilon / archive.epsilons[cost]))));
  if (drift > Math.log(1.3)) rebox(archive, wanted);
}
