import { below, uniform, type RandomState } from '../statistics/random.ts';
import type { Archive } from './archive.ts';
import { beats, type Solution } from './problem.ts';

export function anyOf<Item>(random: RandomState, items: readonly Item[]): Item {
  return items[below(random, items.length)];
}

export function tournament<Member extends Solution>(random: RandomState, population: readonly Member[]): Member {
  const [first, second] = [anyOf(random, population), anyOf(random, population)];
  return beats(second, first) ? second : first;
}

/** In units of ε, so that no objective's own unit weighs in. */
function distance({ epsilons }: Archive, a: Solution, b: Solution): number {
  let total = 0;
  for (let cost = 0; cost < epsilons.length; cost++) total += Math.abs(a.costs[cost] - b.costs[cost]) / epsilons[cost];
  return total;
}

/** The closest of a sample of the front. A sample costs the same however large the front has grown. */
export function neighbour(random: RandomState, archive: Archive, of: Solution, sampleSize: number): Solution {
  let closest = of;
  let least = Infinity;
  for (let drawn = 0; drawn < sampleSize; drawn++) {
    const other = anyOf(random, archive.members);
    const apart = distance(archive, of, other);
    if (apart > 0 && apart < least) {
      closest = other;
      least = apart;
    }
  }
  return closest;
}

const DENSITY_SAMPLE = 12;

/** Of two members, the one with more room around it. */
export function sparseMember(random: RandomState, archive: Archive): Solution {
  const room = (member: Solution): number =>
    distance(archive, member, neighbour(random, archive, member, DENSITY_SAMPLE));
  const [first, second] = [anyOf(random, archive.members), anyOf(random, archive.members)];
  return room(second) > room(first) ? second : first;
}

const AIM_SAMPLE = 100;
const IGNORED_SHARE = 0.3;

/**
 * The best of a sample for random weights (augmented Chebyshev). Every direction is as likely however few members
 * lie in it, and the edges of the front get their turn when an objective is all but ignored.
 */
function aimedMember(random: RandomState, { members, extremes, epsilons }: Archive): Solution {
  const ideal = extremes.map(({ costs }, cost) => costs[cost]);
  const weights = epsilons.map(
    (epsilon) => ((uniform(random) < IGNORED_SHARE ? 0.01 : 1) * -Math.log(uniform(random))) / epsilon,
  );
  let best = members[0];
  let least = Infinity;
  for (let drawn = Math.min(AIM_SAMPLE, members.length); drawn > 0; drawn--) {
    const member = anyOf(random, members);
    let largest = 0;
    let total = 0;
    for (let cost = 0; cost < weights.length; cost++) {
      const gap = weights[cost] * (member.costs[cost] - ideal[cost]);
      largest = Math.max(largest, gap);
      total += gap;
    }
    if (largest + 0.1 * total >= least) continue;
    least = largest + 0.1 * total;
    best = member;
  }
  return best;
}

const RECENT_MEMBERS = 30;

/** An extreme, a newcomer (where the front is moving), the best in some direction, or one with room around it. */
export function frontMember(random: RandomState, archive: Archive): Solution {
  const { members, extremes } = archive;
  const way = uniform(random);
  if (way < 0.05) return anyOf(random, extremes);
  if (way < 0.35) return members[members.length - 1 - below(random, Math.min(members.length, RECENT_MEMBERS))];
  return way < 0.75 ? aimedMember(random, archive) : sparseMember(random, archive);
}
