/** The users of water in one pass over the network. */
import type { Graph, Node } from '../../numerics/kernel.ts';
import { demandIn, flowOpenInRiver } from '../physics/river.ts';
import type { Diversion, Reservoir } from '../schema/elements/index.ts';
import { intakesOn, shareDrawn } from '../schema/users.ts';
import { remember } from '../scope/clock.ts';
import type { RuleScope, Scope } from '../scope/scope.ts';
import { allot, type Allotment } from './allotment.ts';
import type { Licence } from './licence.ts';
import { deliverable, type Turn } from './trial.ts';

export type Licences = ReadonlyMap<string, Licence | undefined>;

/** Until the step in question, a user is taken to get all that its licence allows. */
export function createAllowedDemand(scope: Scope, licences: Licences): RuleScope['allowedDemand'] {
  const demands = new Map<string, Node>();
  const futures = new Map<string, Licence[]>();
  return (user, steps) => {
    const demandAt = (step: number): Node =>
      remember(demands, `${step} ${user.name}`, () => demandIn(scope.later(step), user));
    const licence = licences.get(user.name);
    if (!licence) return demandAt(steps);
    const future = remember(futures, user.name, () => [licence]);
    for (let step = future.length - 1; step < steps; step++)
      future.push(future[step].after(demandAt(step), future[step].allow(demandAt(step))));
    return future[Math.max(steps, 0)].allow(demandAt(steps));
  };
}

export interface Users {
  readonly allotments: ReadonlyMap<string, Allotment>;
  /** Lets a lake's intakes draw, and gives the flow that the lake loses to them. */
  drawFromLake(scope: RuleScope, reservoir: Reservoir, inflow: Node): Node;
  shortSupply(graph: Graph, user: Diversion): Node;
  /** An intake has had its turn with its lake. */
  takeTurn(scope: RuleScope, user: Diversion, inflow: Node): Allotment;
}

export function createUsers(
  licences: Licences,
  turnIn: (scope: RuleScope) => Omit<Turn, 'scope' | 'delivered'>,
  setNext: (state: Node, next: Node) => void,
): Users {
  const allotments = new Map<string, Allotment>();

  function serve(scope: RuleScope, user: Diversion, open: Node): Allotment {
    const turn = { ...turnIn(scope), scope, delivered: (name: string) => allotments.get(name)?.delivered };
    const [demand, licence] = [demandIn(scope, user), licences.get(user.name)];
    const allotment = allot(turn, user, demand, licence?.allow(demand) ?? demand, open);
    allotments.set(user.name, allotment);
    if (licence) setNext(licence.carried, licence.after(demand, allotment.delivered).carried);
    return allotment;
  }

  return {
    allotments,
    drawFromLake(scope, reservoir, inflow) {
      const { graph } = scope;
      const intakes = intakesOn(scope.network.elements, reservoir);
      if (intakes.length === 0) return graph.node(0);
      const water = turnIn(scope).waterIn(reservoir, inflow);
      return intakes.reduce((drawn, intake) => {
        const spareAbove = (floor: Node): Node => graph.excess(scope.flowOf(graph.subtract(water, floor)), drawn);
        const { delivered } = serve(scope, intake, deliverable(scope, intake, reservoir, spareAbove));
        return graph.add(drawn, graph.multiply(delivered, shareDrawn(intake)));
      }, graph.node(0));
    },
    shortSupply(graph, { name }) {
      const had = allotments.get(name);
      return had
        ? graph.select(graph.less(had.delivered, had.licensed), had.delivered, Infinity)
        : graph.node(Infinity);
    },
    takeTurn: (scope, user, inflow) =>
      allotments.get(user.name) ?? serve(scope, user, flowOpenInRiver(scope, user, inflow)),
  };
}
