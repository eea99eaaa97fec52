/** Follows down the river how far a flow may be from its mean within a step. */
import type { Graph, Node } from '../../numerics/kernel.ts';
import { flowOfInflow } from '../physics/river.ts';
import type { Element } from '../schema/elements/index.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { Prepared } from './prepare.ts';

/** How far below and above the step's mean a flow may be. */
export interface Swing {
  readonly down: Node;
  readonly up: Node;
}

export function steadyFlow(graph: Graph): Swing {
  return { down: graph.node(0), up: graph.node(0) };
}

export function addSwings(graph: Graph, swings: readonly Swing[]): Swing {
  return { down: graph.sum(swings.map(({ down }) => down)), up: graph.sum(swings.map(({ up }) => up)) };
}

export function halvesOrDoubles(graph: Graph, flow: Node): Swing {
  return { down: graph.multiply(graph.unary('abs', flow), 0.5), up: graph.unary('abs', flow) };
}

/** Gives the swing of what flows into an element. */
export function followSwings(
  { model, system: { scope } }: Prepared,
  swingOfAmount: (amount: Amount) => Swing,
): (element: Element) => Swing {
  const { graph, network } = scope;
  const swings = new Map<Element, Swing>();
  function swingInto(element: Element): Swing {
    const sources = model.elements.filter(
      (each) =>
        (each.kind !== 'pump' && network.destinationOf(each) === element.name) ||
        (each.kind === 'reservoir' && each.outlets.some(({ to }) => to === element.name)),
    );
    return remember(swings, element, () => addSwings(graph, sources.map(swingOutOf)));
  }

  function swingOutOf(element: Element): Swing {
    if (element.kind === 'inflow') {
      const { down, up } = swingOfAmount(element.flow);
      const factor = flowOfInflow(scope, { ...element, flow: 1 });
      return { down: graph.multiply(down, factor), up: graph.multiply(up, factor) };
    }
    if (element.kind === 'plant' && element.reservoir !== undefined) return steadyFlow(graph);
    const { down, up } = swingInto(element);
    if (element.kind !== 'reservoir') return { down, up };
    // A lake passes on some of what it gets, by its spill or by a rule that follows the inflow.
    const most = halvesOrDoubles(graph, scope.signal(variableOf(element.name, 'outflow')));
    return { down: graph.min(down, most.down), up: graph.min(up, most.up) };
  }

  return swingInto;
}
