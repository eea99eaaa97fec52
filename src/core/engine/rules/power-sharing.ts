/** Shares a power target among plants (Ritter et al. 2020, equation 13). */
import { sum } from '../../base/arrays.ts';
import type { Node } from '../../numerics/kernel.ts';
import { field, preset } from '../schema/fields.ts';
import type { Value } from '../schema/values.ts';
import type { Directive, Pool, RuleScope } from '../scope/scope.ts';
import type { Member } from './definition.ts';

export const sharingFields = {
  byFilling: preset(field.value('Weight of filling', 'fraction', { min: 0, max: 1 }), 0.5),
  lookAhead: preset(
    field.number('Release expected from a full reservoir upstream', 'fraction', {
      min: 0,
      max: 1,
      help: 'As a share of its plant’s full flow, for the expected filling of those below it.',
    }),
    1 / 3,
  ),
};

export const SHARING_WORDS =
  'Share what other rules leave of it, {byFilling} by expected filling and the rest by position, lowest in the cascade first.';

export const SHARING_METHOD =
  'Take off what the reservoirs’ own rules generate. Share the rest among the plants with room: one part in proportion to their ' +
  'expected fillings, and the other in proportion to 1 − (the power installed at and below the plant) ÷ (the sum of that over the plants). ' +
  'What a plant cannot take is shared again among the others.';

export function guessTurbineFlow({ lookAhead }: { lookAhead: number }, pool: Pool, scope: RuleScope): Node {
  const fullFlow = sum(scope.network.plantsOn(pool.reservoir.name).map((plant) => plant.fullFlow));
  return scope.graph.multiply(pool.expectedFilling, lookAhead * fullFlow);
}

/** Each round fills at least one plant. What is left after this many goes to the others by their headroom. */
const MOST_ROUNDS = 6;
/** Keeps a weight from being nothing, so that empty reservoirs or a single plant still get their share. */
const LEAST_WEIGHT = 1e-9;

/** The power that is still to be shared and, by the place of each member, the room that it has left. */
type Sharing = Record<string, Node>;
const sharing = (rest: Node, rooms: readonly Node[]): Sharing => ({ ...Object.fromEntries(rooms.entries()), rest });

export function sharePower(target: Node, byFilling: Value, members: readonly Member[], scope: RuleScope): Directive[] {
  const { graph, network } = scope;
  const below = members.map(({ pool }) => network.powerBelow(pool.reservoir.name));
  const positions = below.map((power) => Math.max(1 - power / sum(below), LEAST_WEIGHT));
  const fillings = members.map(({ pool }) => graph.max(pool.expectedFilling, LEAST_WEIGHT));
  const weight = scope.value(byFilling);

  const limits = members.map(({ pool, mostPower }) => mostPower ?? pool.availablePower);
  const committed = members.map(({ committedPower, mostPower }) => graph.min(committedPower, mostPower ?? Infinity));

  function shareOnce({ rest, ...byMember }: Sharing): Sharing {
    const rooms = Object.values(byMember);
    const open = rooms.map((room) => graph.less(0, room));
    const [ownFilling, ownPosition] = [fillings, positions].map((weights) =>
      weights.map((each, index) => graph.select(open[index], each, 0)),
    );
    const perFilling = graph.divide(graph.multiply(weight, rest), graph.max(graph.sum(ownFilling), LEAST_WEIGHT));
    const perPosition = graph.divide(
      graph.multiply(graph.subtract(1, weight), rest),
      graph.max(graph.sum(ownPosition), LEAST_WEIGHT),
    );
    const left = rooms.map((room, index) =>
      graph.subtract(
        room,
        graph.add(graph.multiply(perFilling, ownFilling[index]), graph.multiply(perPosition, ownPosition[index])),
      ),
    );
    return sharing(
      graph.subtract(0, graph.sum(left.map((room) => graph.min(room, 0)))),
      left.map((room) => graph.max(room, 0)),
    );
  }
  /** A round with nothing left to share changes nothing, so it is skipped with those after it. */
  function shareRounds(before: Sharing, rounds: number): Sharing {
    if (rounds === 0) return before;
    const after = shareOnce(before);
    return rounds === 1 ? after : graph.when(graph.less(0, after.rest), () => shareRounds(after, rounds - 1), after);
  }
  const unshared = sharing(
    graph.excess(target, graph.sum(committed)),
    limits.map((limit, index) => graph.subtract(limit, committed[index])),
  );
  const { rest, ...byMember } = shareRounds(unshared, Math.min(members.length - 1, MOST_ROUNDS));
  const rooms = Object.values(byMember);
  const unused = graph.excess(1, graph.divide(rest, graph.max(graph.sum(rooms), 1e-300)));
  // What none can make is still asked for, so that it shows as a violation.
  const beyond = members.map(({ pool }, index) => graph.subtract(pool.availablePower, limits[index]));
  const short = graph.min(graph.divide(graph.excess(target, graph.sum(limits)), graph.max(graph.sum(beyond), 1e-9)), 1);
  return limits.map((limit, index) => ({
    limit: 'atLeast',
    measure: 'power',
    value: graph.add(graph.subtract(limit, graph.multiply(rooms[index], unused)), graph.multiply(beyond[index], short)),
  }));
}
