import { below, uniform, type RandomState } from '../statistics/random.ts';
import type { Archive } from './archive.ts';
import { ensureGrid, epsilonCoordinates } from './grid.ts';
import { beats, type Solution } from './problem.ts';

const NEIGHBOUR_SAMPLE = 12;

export function pickAtRandom<Item>(random: RandomState, items: readonly Item[]): Item {
  return items[below(random, items.length)];
}

export function tournament<Member extends Solution>(random: RandomState, population: readonly Member[]): Member {
  const [first, second] = [pickAtRandom(random, population), pickAtRandom(random, population)];
  return beats(second, first) ? second : first;
}

/**
 * The closest of a sample of the front, and its distance in units of ε, so that no objective's own unit weighs in.
 * A sample costs the same however large the front has grown.
 */
function closestOfSample(random: RandomState, archive: Archive, to: Solution): { member: Solution; apart: number } {
  const [{ members }, { places }, place] = [archive, ensureGrid(archive), epsilonCoordinates(archive, to)];
  let closest = -1;
  let least = Infinity;
  for (let drawn = 0; drawn < NEIGHBOUR_SAMPLE; drawn++) {
    const member = below(random, members.length);
    let apart = 0;
    for (let cost = 0; cost < place.length; cost++)
      apart += Math.abs(places[member * place.length + cost] - place[cost]);
    if (apart === 0 || apart >= least) continue;
    closest = member;
    least = apart;
  }
  return closest < 0 ? { member: to, apart: 0 } : { member: members[closest], apart: least };
}

export function neighbour(random: RandomState, archive: Archive, of: Solution): Solution {
  return closestOfSample(random, archive, of).member;
}

/** Binary tournament on crowding: the member farther from its nearest sampled neighbour wins. */
function sparseMember(random: RandomState, archive: Archive): Solution {
  const room = (member: Solution): number => closestOfSample(random, archive, member).apart;
  const [first, second] = [pickAtRandom(random, archive.members), pickAtRandom(random, archive.members)];
  return room(second) > room(first) ? second : first;
}

const AIM_SAMPLE = 100;
const IGNORED_SHARE = 0.3;

/**
 * The best of a sample for random weights (augmented Chebyshev). Every direction is as likely however few members
 * lie in it, and the edges of the front get their turn when an objective is all but ignored.
 */
function aimedMember(random: RandomState, archive: Archive): Solution {
  const [{ members, extremes, epsilons }, { places }] = [archive, ensureGrid(archive)];
  const ideal = extremes.map(({ costs }, cost) => costs[cost] / epsilons[cost]);
  const weights = epsilons.map(() => (uniform(random) < IGNORED_SHARE ? 0.01 : 1) * -Math.log(uniform(random)));
  let best = 0;
  let least = Infinity;
  for (let drawn = Math.min(AIM_SAMPLE, members.length); drawn > 0; drawn--) {
    const member = below(random, members.length);
    let largest = 0;
    let total = 0;
    for (let cost = 0; cost < weights.length; cost++) {
      const gap = weights[cost] * (places[member * weights.length + cost] - ideal[cost]);
      if (gap > largest) largest = gap;
      total += gap;
    }
    if (largest + 0.1 * total >= least) continue;
    least = largest + 0.1 * total;
    best = member;
  }
  return members[best];
}

const RECENT_MEMBERS = 30;

/** An extreme, a newcomer (where the front is moving), the best in some direction, or one with room around it. */
export function frontMember(random: RandomState, archive: Archive): Solution {
  const { members, extremes } = archive;
  const way = uniform(random);
  if (way < 0.05) return pickAtRandom(random, extremes);
  if (way < 0.35) return members[members.length - 1 - below(random, Math.min(members.length, RECENT_MEMBERS))];
  return way < 0.75 ? aimedMember(random, archive) : sparseMember(random, archive);
}
