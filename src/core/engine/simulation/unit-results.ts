/** What each listed unit of a plant did in a step, and what that adds to the plant's own variables. */
import { required } from '../../base/errors.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { pumpingPower } from '../physics/pumping.ts';
import { FLOW_TOLERANCE, type Variables } from '../physics/release.ts';
import type { Turbines } from '../physics/turbines.ts';
import { runningLoad, type SetFlows } from '../physics/unit-fleet.ts';
import type { ResultSignal } from '../schema/parts.ts';
import { variableOf } from '../schema/values.ts';
import type { Scope } from '../scope/scope.ts';
import { spareStarts, type SparedStarts, type StartSparing } from './sparing-starts.ts';
import type { Pumping } from './unit-orders.ts';

export interface UnitOrders {
  readonly set?: SetFlows;
  readonly pumping?: Pumping;
  /** Whether a rule in force asks for a power. Its flow is then that of the best combination. */
  readonly owesPower?: Condition;
}

interface UnitResults {
  readonly spared?: SparedStarts;
  readonly ofPlant: Variables;
  readonly byUnit: ReadonlyMap<string, Variables>;
}

/** `before` reads the step before. A unit starts when it generates or pumps, and did not do the same then. */
export function unitResults(
  scope: Scope,
  { plant, fleet, runningAt }: Turbines,
  settled: Variables,
  before: (signal: ResultSignal) => Node,
  sparing?: StartSparing,
  { set, pumping, owesPower }: UnitOrders = {},
): UnitResults {
  const { graph, twoWay } = scope;
  const none = graph.node(0);
  const [turbine, head, power] = [settled.turbine, settled.head, settled.power].map((node) =>
    required(node, 'a plant’s variable'),
  );
  if (!fleet) {
    const { name, startCost } = plant;
    const starts =
      startCost === undefined ? none : graph.excess(runningAt(turbine), runningAt(before(variableOf(name, 'turbine'))));
    const startCosts = graph.multiply(starts, startCost ?? 0);
    return { ofPlant: { starts, startCosts, pumped: none, pumpPower: none }, byUnit: new Map() };
  }
  const best = fleet.share(turbine, head, set);
  const isBound = graph.or(set?.inForce ?? graph.truth(false), owesPower ?? graph.truth(false));
  const spared =
    sparing &&
    spareStarts(scope, fleet, sparing, {
      flow: turbine,
      head,
      best,
      before: fleet.units.map(({ name }) => before({ ...variableOf(plant.name, 'turbine'), part: name })),
      isFree: graph.and(graph.not(isBound), graph.less(0, power)),
    });
  const shares = spared?.shares ?? best;
  const units = fleet.units.map(({ name, group }, unit) => {
    const begins = (variable: 'turbine' | 'pumped', flow: Node): Node => {
      const wasAtRest = graph.lessOrEqual(before({ ...variableOf(plant.name, variable), part: name }), FLOW_TOLERANCE);
      return graph.select(graph.and(wasAtRest, graph.less(FLOW_TOLERANCE, flow)), 1, 0);
    };
    const { flow, power: generated } = shares[unit];
    const { efficiencyByHead: table } = group;
    // Read again at the settled values, so that the run can say when a running unit was past an edge.
    if (table) {
      const atHead = graph.select(graph.less(FLOW_TOLERANCE, flow), head, table.rows[0]);
      twoWay(table, atHead, runningLoad(graph, group, flow, fleet.inService[unit], table.columns[0]));
    }
    const pumped = pumping?.flows[unit] ?? none;
    const taken = pumping ? pumpingPower(graph, pumped, pumping.head, group.pumpEfficiency) : none;
    const starts = graph.add(begins('turbine', flow), group.pumpFlow === undefined ? 0 : begins('pumped', pumped));
    // An overtopped plant may pass water and make nothing.
    const load = graph.subtract(graph.select(graph.less(0, power), generated, 0), taken);
    return {
      name,
      load,
      turbine: flow,
      pumped,
      starts,
      pumpPower: taken,
      startCosts: graph.multiply(starts, group.startCost),
    };
  });
  const total = (variable: 'starts' | 'startCosts' | 'pumped' | 'pumpPower'): Node =>
    graph.sum(units.map((unit) => unit[variable]));
  const onlyPumps = pumping && graph.and(graph.less(0, pumping.total), graph.lessOrEqual(turbine, FLOW_TOLERANCE));
  return {
    spared,
    ofPlant: {
      ...(spared && { power: graph.select(graph.less(0, power), graph.sum(shares.map((each) => each.power)), 0) }),
      starts: total('starts'),
      startCosts: total('startCosts'),
      pumped: total('pumped'),
      pumpPower: total('pumpPower'),
      ...(pumping && onlyPumps && { head: graph.select(onlyPumps, pumping.head, head) }),
    },
    byUnit: new Map(units.map(({ name, ...variables }) => [name, variables])),
  };
}
