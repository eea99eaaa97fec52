/** A lag that a search tunes. Each step's share of the outflow is then worked out in the kernel. */
import type { Graph, Node } from '../../numerics/kernel.ts';

/** The span of an earlier step, counted from the start of the present one, and the length of the present one. */
export type StepSpan = Record<'from' | 'to' | 'length', Node>;

/** The share of the present step's outflow that entered in that span, and the time of it that is still in transit after. */
export function weighTunableLag(
  graph: Graph,
  lag: Node,
  { from, to, length }: StepSpan,
): Record<'leaving' | 'staying', Node> {
  const overlap = (start: Node, end: Node): Node => graph.excess(graph.min(end, to), graph.max(start, from));
  const lastToLeave = graph.subtract(length, lag);
  return {
    leaving: graph.divide(overlap(graph.subtract(0, lag), lastToLeave), length),
    staying: overlap(lastToLeave, length),
  };
}
