/** What induced surcharge goes on releasing once the diagram calls for less than it did. */
import { required } from '../../../base/errors.ts';
import type { Node } from '../../../numerics/kernel.ts';
import { createGateFlow, WIDE_OPEN } from '../../physics/gate-flow.ts';
import { hasOpenings } from '../../schema/gates.ts';
import { sillLevel } from '../../schema/geometry.ts';
import type { Pool, Scope } from '../../scope/scope.ts';

export const KEPT = { opening: 'keep the largest opening', release: 'keep the peak release' };

/**
 * What gates that passed a flow in the last step pass now, if they have not moved. Gates whose size or table is known
 * keep their opening, all alike. Any others keep their share of the full capacity.
 */
function atSameOpening(scope: Scope, pool: Pool, flow: Node): Node {
  const { graph } = scope;
  const { reservoir } = pool;
  const storageBefore = scope.previous(pool.storage, `storage under induced surcharge of “${reservoir.name}”`);
  const capacityBefore = pool.gateFlowAt(storageBefore);
  function passedBeforeAndNow(): Node[] {
    const outlet = reservoir.outlets.find(hasOpenings);
    if (!outlet) return [capacityBefore, pool.gateFlowAt(pool.storage)];
    const gate = createGateFlow(graph, outlet, required(sillLevel(outlet, reservoir), 'sill'));
    const levelBefore = pool.levelAt(storageBefore);
    const share = graph.divide(flow, graph.max(capacityBefore, 1e-12));
    const opening = gate.openingFor(levelBefore, graph.multiply(share, gate.added(levelBefore, WIDE_OPEN)));
    return [levelBefore, pool.level].map((level) => gate.added(level, opening));
  }
  function scaled(): { now: Node } {
    const [before, now] = passedBeforeAndNow();
    return { now: graph.select(graph.less(0, before), graph.multiply(flow, graph.divide(now, before)), flow) };
  }
  return graph.when(graph.less(0, flow), scaled, { now: 0 }).now;
}

/**
 * It takes the lake down to the storage `until`, and no further. Shutting the gates there would let the flood's tail
 * fill the lake again, so the release then follows the inflow down, until the diagram calls for nothing.
 */
export function keptRelease(scope: Scope, pool: Pool, keeps: keyof typeof KEPT, byDiagram: Node, until: Node): Node {
  const { graph } = scope;
  const last = scope.memory.carry(`release kept by induced surcharge of “${pool.reservoir.name}”`, 0);
  const unchanged = keeps === 'opening' ? atSameOpening(scope, pool, last) : last;
  const toLevel = scope.flowOf(graph.excess(pool.water, until));
  const kept = graph.min(unchanged, toLevel);
  const isOver = graph.and(graph.less(toLevel, unchanged), graph.lessOrEqual(byDiagram, 0));
  graph.setNext(last, graph.select(isOver, 0, graph.max(kept, byDiagram)));
  return kept;
}
