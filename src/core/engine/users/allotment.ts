/** What one user takes in a step: its demand, within its licence, the water that it can reach and the rights of others. */
import { sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import { daysPerStep } from '../physics/projection.ts';
import { travelTimeThrough } from '../physics/reach.ts';
import { ofKind, type Diversion } from '../schema/elements/index.ts';
import { pathDown } from '../schema/network.ts';
import { intakesOn, standing } from '../schema/users.ts';
import type { Scope } from '../scope/scope.ts';
import { flowOpenTo, lakeOfIntake, type Turn } from './trial.ts';

/** Each flow is at most the one before. */
export interface Allotment {
  readonly demand: Node;
  readonly licensed: Node;
  readonly reachable: Node;
  readonly delivered: Node;
  /** The users for whom water may be left, and whether each would suffer if this one took any more. */
  readonly calls: readonly { readonly user: Diversion; readonly binds: Condition }[];
}

/** Each halves the range, which ends within 10⁻¹³ of the demand. */
const HALVINGS = 44;
/** m³/s. A smaller change in what reaches a user is rounding. */
const NO_EFFECT = 1e-10;

/** The steps in which water that passes one user now reaches another. A long step ignores a small part of itself. */
function arrivalSteps(scope: Scope, user: Diversion, other: Diversion): number[] {
  const { network } = scope;
  const path = required(pathDown(network, lakeOfIntake(network, user) ?? user, other.name), 'path downstream');
  const travel = sum(ofKind(path, 'reach').map((reach) => travelTimeThrough(scope, reach))) / daysPerStep(scope);
  const slack = daysPerStep(scope) > 1 ? 0.25 : 1e-6;
  return [...new Set([Math.floor(travel + slack), Math.ceil(travel - slack) + 0])];
}

/** The seniors and equals that this one's water could reach, and that have not had their turn. */
function usersToRespect({ scope: { network } }: Turn, user: Diversion): Diversion[] {
  const lake = lakeOfIntake(network, user);
  const intakes = lake ? intakesOn(network.elements, lake) : [];
  const before = intakes.slice(0, intakes.indexOf(user) + 1);
  return ofKind(network.elements, 'diversion').filter(
    (other) =>
      network.below((lake ?? user).name).has(other.name) &&
      !before.includes(other) &&
      standing(other, user) !== 'junior',
  );
}

/** `open` is the flow that the user can reach. It takes the most that harms nobody whom it must respect. */
export function allot(turn: Turn, user: Diversion, demand: Node, licensed: Node, open: Node): Allotment {
  const { scope } = turn;
  const { graph } = scope;
  const reachable = graph.min(licensed, open);
  const others = usersToRespect(turn, user);

  /** Another is harmed if it lacks its due, and this user's taking lessens water that it could have used. */
  function harms(other: Diversion, takes: Node): Condition {
    const share = graph.divide(takes, graph.max(licensed, 1e-30));
    const harmsIn = (steps: number): Condition => {
      const openWith = (taken: Operand, byEquals: Operand): Node =>
        flowOpenTo(turn, { user, takes: taken, share: byEquals }, other, steps);
      const [left, untouched] = [openWith(takes, share), openWith(0, share)];
      if (left.id === untouched.id) return graph.truth(false);
      const due = graph.multiply(scope.allowedDemand(other, steps), standing(other, user) === 'equal' ? share : 1);
      const isShort = graph.less(graph.max(left, 0), due);
      const isOfUse = graph.less(0, openWith(0, 0));
      return graph.and(graph.and(isShort, isOfUse), graph.less(graph.add(left, NO_EFFECT), untouched));
    };
    return arrivalSteps(scope, user, other)
      .map(harmsIn)
      .reduce((a, b) => graph.or(a, b));
  }
  const harmsAny = (takes: Node): Condition =>
    others.reduce((any, other) => graph.or(any, harms(other, takes)), graph.truth(false));

  const mustYield = harmsAny(reachable);
  const { harmless, harmful } = graph.repeat({
    enters: mustYield,
    mostRounds: HALVINGS,
    initial: { harmless: 0, harmful: reachable },
    round(range) {
      const middle = graph.multiply(graph.add(range.harmless, range.harmful), 0.5);
      const isTooMuch = harmsAny(middle);
      const next = {
        harmless: graph.select(isTooMuch, range.harmless, middle),
        harmful: graph.select(isTooMuch, middle, range.harmful),
      };
      return { next, repeats: graph.truth(true) };
    },
  });
  const yielded = graph.select(graph.less(1000 * NO_EFFECT, harmless), harmless, 0);
  const justMore = graph.min(graph.add(harmful, 1000 * NO_EFFECT), reachable);
  const calls = others.map((other) => ({ user: other, binds: graph.and(mustYield, harms(other, justMore)) }));
  return { demand, licensed, reachable, delivered: graph.select(mustYield, yielded, reachable), calls };
}
