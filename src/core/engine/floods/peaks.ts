/** The nodes whose greatest values are a flood's peaks. */
import { placeAmong } from '../../base/series.ts';
import { MILLISECONDS_PER_HOUR } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Prepared } from '../runs/prepare.ts';
import type { Element } from '../schema/elements/index.ts';
import type { Flood, Hydrograph } from '../schema/floods.ts';
import { pathDown, type Network } from '../schema/network.ts';
import { variableOf } from '../schema/values.ts';
import { flowAt, meanFlows, totalFlow } from './hydrograph.ts';

/** The places below a dam at which a flood is reported, from upstream down. */
export function pointsBelowDams(network: Network): Element[] {
  const dams = network.elements.filter(({ kind }) => kind === 'reservoir');
  const isPoint = (element: Element): boolean =>
    element.kind === 'diversion'
      ? element.reservoir === undefined
      : element.kind === 'junction' ||
        element.kind === 'channel' ||
        (element.kind === 'reach' && element.to === undefined);
  return network.order.filter((each) => isPoint(each) && dams.some((dam) => network.below(dam.name).has(each.name)));
}

/** By how much the highest flow within each step passes its mean. */
function riseWithinSteps(hydrographs: readonly Hydrograph[], instants: Float64Array): Float64Array {
  const total = totalFlow(hydrographs);
  const edges = instants.map((instant) => (instant - instants[0]) / MILLISECONDS_PER_HOUR);
  return meanFlows(total, edges).map((mean, step) => {
    const [from, to] = [edges[step], edges[step + 1]];
    const within = total.flows.slice(placeAmong(total.hours, from) + 1, placeAmong(total.hours, to) + 1);
    return within.reduce((a, b) => Math.max(a, b), Math.max(flowAt(total, from), flowAt(total, to))) - mean;
  });
}

/** The flow that reaches an element in a step, as a mean. A reach is a point by its lower end. */
export function arrivingFlow({ system: { scope } }: Prepared, { name, kind }: Element): Node {
  return scope.signal(variableOf(name, kind === 'reach' ? 'outflow' : 'inflow'));
}

/** The same at its highest within the step: the flood's own flows are known at every instant, where they arrive unchanged. */
export function highestArrivingFlow(prepared: Prepared, flood: Flood, element: Element): Node {
  const { graph, network, timeline } = prepared.system.scope;
  const direct = flood.hydrographs.filter(({ inflow }) => {
    const source = network.find(inflow);
    const path = source && element.kind !== 'reach' ? pathDown(network, source, element.name) : undefined;
    return path?.slice(0, -1).every(({ kind }) => kind === 'junction');
  });
  const mean = arrivingFlow(prepared, element);
  if (direct.length === 0) return mean;
  return graph.add(mean, graph.multiply(graph.input(riseWithinSteps(direct, timeline.instants)), flood.scale));
}
