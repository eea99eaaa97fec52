import type { Node } from '../../../numerics/kernel.ts';
import { field } from '../../schema/fields.ts';
import type { Pool, RuleScope } from '../../scope/scope.ts';
import { roleByLimit } from '../constraint.ts';
import { defineSystemRule, limitField } from '../definition.ts';

/** At the level at the start of the step. What one reservoir cannot pass falls to the other. */
function capacityOf(pool: Pool, { graph, network }: RuleScope): Node {
  const { name, outlets, turbinesInOutlets } = pool.reservoir;
  const hasGates = outlets.some(({ type }) => type === 'gated');
  const turbines = hasGates && turbinesInOutlets ? [] : network.plantsOn(name).map(({ fullFlow }) => fullFlow);
  return hasGates || turbines.length > 0
    ? graph.sum([pool.bypass, pool.gateFlowAt(pool.storage), ...turbines])
    : graph.node(Infinity);
}

export const balanceParallel = defineSystemRule({
  kind: 'balance-parallel',
  title: 'Share a release between two reservoirs',
  group: 'Several reservoirs',
  help: 'For reservoirs side by side: the fuller one releases first, until their fillings are equal.',
  fields: { limit: limitField, flow: field.amount('Joint release', 'flow', { min: 0 }) },
  sentence: 'From {reservoirs} together, release {limit} {flow}, keeping their fillings equal.',
  role: roleByLimit,
  constraints: ({ reservoirs, limit, flow }) => [{ elements: reservoirs, variable: 'release', limit, amount: flow }],
  create: ({ flow }) => ({ limit: 'atLeast' as const, flow }),
  check({ reservoirs }, network) {
    if (reservoirs.length !== 2) return 'Choose two reservoirs.';
    const [first, second] = reservoirs;
    const inSeries = network.below(first).has(second) || network.below(second).has(first);
    return inSeries ? 'One of these flows into the other. Use “Balance with a reservoir downstream”.' : undefined;
  },
  guess: ({ flow }, _, scope) => scope.graph.multiply(scope.amount(flow, 'flow'), 0.5),
  share({ limit, flow }, [{ pool: first }, { pool: second }], scope) {
    const { graph } = scope;
    const total = graph.max(scope.amount(flow, 'flow'), 0);
    const [held, heldByOther] = [first, second].map((pool) => scope.flowOf(graph.excess(pool.water, pool.deadStorage)));
    const part = graph.divide(first.usefulStorage, graph.add(first.usefulStorage, second.usefulStorage));
    const kept = graph.multiply(part, graph.subtract(graph.add(held, heldByOther), total));
    const [most, mostOfOther] = [first, second].map((pool) => capacityOf(pool, scope));
    const own = graph.clamp(
      graph.clamp(graph.subtract(held, kept), graph.subtract(total, mostOfOther), most),
      0,
      total,
    );
    return [own, graph.subtract(total, own)].map((value) => ({ limit, measure: 'flow', value }));
  },
});
