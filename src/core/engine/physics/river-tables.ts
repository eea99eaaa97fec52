/** What a river's own tables give: the loss along a reach, and the stage at a gauge. */
import { lookUp, type Curve, type Graph, type Node } from '../../numerics/kernel.ts';
import type { ElementOf, Reach } from '../schema/elements/index.ts';
import type { Scope } from '../scope/scope.ts';
import { whileInService } from './service.ts';

export interface Seepage {
  /** The two parts of the loss that were asked for. */
  readonly share: Node;
  readonly tabled: Node;
  readonly seepage: Node;
  readonly outflow: Node;
}

/** The loss is taken from the routed flow, and is never more than that. A table is joined to no loss at no flow. */
export function loseOnTheWay(scope: Pick<Scope, 'graph' | 'amount'>, reach: Reach, routed: Node): Seepage {
  const { graph } = scope;
  const { lossShare = 0, lossTable = [] } = reach;
  const rows = lossTable[0]?.[0] === 0 ? lossTable : [[0, 0], ...lossTable];
  const flow = graph.max(routed, 0);
  const share = graph.clamp(scope.amount(lossShare, 'fraction'), 0, 1);
  const tabled = lookUp(graph, { x: rows.map(([at]) => at), y: rows.map(([, loss]) => loss) }, flow);
  const asked = graph.add(graph.multiply(share, flow), tabled);
  const seepage = graph.constantOf(asked) === 0 ? asked : graph.min(asked, flow);
  return { share, tabled, seepage, outflow: graph.subtract(routed, seepage) };
}

/** For a look-ahead, which does not send the river round a reach that is out of service. */
export function foreseeLoss(scope: Scope, reach: Reach, flow: Node): Seepage {
  const asIfInService = loseOnTheWay(scope, reach, flow);
  const [share, tabled, seepage] = (['share', 'tabled', 'seepage'] as const).map((key) =>
    whileInService(scope, asIfInService[key], reach),
  );
  return { share, tabled, seepage, outflow: scope.graph.subtract(flow, seepage) };
}

type Gauge = ElementOf<'junction'>;

export function flowByStage({ rating = [] }: Gauge): Curve {
  return { x: rating.map(([stage]) => stage), y: rating.map(([, flow]) => flow) };
}

/** Below its first row a rating holds, and above its last its slope is extended. */
export function stageAtFlow(graph: Graph, gauge: Gauge, flow: Node): Node {
  const { x, y } = flowByStage(gauge);
  return lookUp(graph, { x: y, y: x }, flow, 'extend');
}
