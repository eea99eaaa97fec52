/** The flow of one gate at a level and an opening, and back. Runs, manuals and the control room all read it here. */
import { required } from '../../base/errors.ts';
import { GRAVITY } from '../../base/units.ts';
import { Graph, lookUpSurface, type Node, type Operand, type Surface } from '../../numerics/kernel.ts';
import type { Outlet } from '../schema/elements/index.ts';
import { USUAL_WEIR_COEFFICIENT } from '../schema/elements/outlet.ts';
import { tableSurface } from '../schema/two-way-table.ts';

/** In metres: an opening that no water reaches. */
export const WIDE_OPEN = 1e4;
/** Of the jet under a sharp-edged gate. */
const CONTRACTION = 0.611;
/** Critical flow over a flat floor is this × W × H^1.5. */
const CRITICAL_FLOW = (2 / 3) * Math.sqrt((2 / 3) * GRAVITY);
/** They narrow an opening of 20 m to a nanometre or so. */
const HALVINGS = 34;

export interface GateFlow {
  /** Under the gate and over its top. It never falls as the opening grows. */
  total(level: Operand, opening: Operand): Node;
  /** What the opening adds to the flow over the shut gate. */
  added(level: Operand, opening: Operand): Node;
  /** The opening past which nothing changes: the gate is at the end of its travel, or clear of the water. */
  widest(level: Operand): Node;
  /** The least opening that adds a flow, or else the widest. */
  openingFor(level: Operand, added: Operand): Node;
}

export function largestOpening({ law, gateTable, largestOpening: given }: Outlet): number {
  return (law === 'gateTable' ? gateTable?.columns.at(-1) : given) ?? WIDE_OPEN;
}

/** Unless the table says otherwise, a shut gate passes nothing. */
function surfaceFromShut({ gateTable }: Outlet): Surface {
  const table = required(gateTable, 'table of a gate');
  const { columns, cells } = table;
  return tableSurface(
    columns[0] === 0
      ? { ...table, cells: cells.map(([shut, ...open]) => [shut ?? 0, ...open]) }
      : { ...table, columns: [0, ...columns], cells: cells.map((row) => [0, ...row]) },
  );
}

export function createGateFlow(graph: Graph, outlet: Outlet, sill: number): GateFlow {
  const { law, height, width = 0, weirCoefficient = USUAL_WEIR_COEFFICIENT } = outlet;
  const surface = law === 'gateTable' ? surfaceFromShut(outlet) : undefined;
  const threeHalves = (head: Node): Node => graph.multiply(head, graph.unary('sqrt', head));
  const overWeir = (head: Node): Node => graph.multiply(threeHalves(head), weirCoefficient * width);

  /** Q = Cd·W·B·√(2gH), with Cd = Cc / √(1 + Cc·B/H). A gate that is nearly clear passes no more than none would. */
  function underSluice(head: Node, opening: Node): Node {
    const jet = graph.multiply(graph.min(opening, head), CONTRACTION);
    const speed = graph.multiply(
      head,
      graph.unary('sqrt', graph.divide(2 * GRAVITY, graph.add(graph.max(head, 1e-12), jet))),
    );
    return graph.multiply(
      graph.min(graph.multiply(jet, speed), graph.multiply(threeHalves(head), CRITICAL_FLOW)),
      width,
    );
  }

  function total(level: Operand, asked: Operand): Node {
    const [head, opening] = [graph.excess(level, sill), graph.clamp(asked, 0, largestOpening(outlet))];
    const aboveLip = graph.excess(head, opening);
    const under = surface
      ? graph.select(graph.less(level, sill), 0, lookUpSurface(graph, surface, level, opening))
      : law === 'sluice'
        ? underSluice(head, opening)
        : graph.subtract(overWeir(head), overWeir(aboveLip));
    // The top rises with the gate.
    return height === undefined ? under : graph.add(under, overWeir(graph.excess(aboveLip, height)));
  }

  const added: GateFlow['added'] = (level, opening) => graph.excess(total(level, opening), total(level, 0));
  const widest: GateFlow['widest'] = (level) =>
    surface ? graph.node(largestOpening(outlet)) : graph.min(graph.excess(level, sill), largestOpening(outlet));

  function openingFor(level: Operand, flow: Operand): Node {
    const { high } = graph.repeat({
      enters: graph.less(0, flow),
      mostRounds: HALVINGS,
      initial: { low: 0, high: graph.select(graph.less(0, flow), widest(level), 0) },
      round({ low, high }) {
        const middle = graph.multiply(graph.add(low, high), 0.5);
        const isEnough = graph.lessOrEqual(flow, added(level, middle));
        return {
          next: { low: graph.select(isEnough, low, middle), high: graph.select(isEnough, middle, high) },
          repeats: graph.truth(true),
        };
      },
    });
    return high;
  }
  return { total, added, widest, openingFor };
}

/** The same in plain numbers. */
export type GateRating = { [Key in keyof GateFlow]: (...given: number[]) => number };

export function rateGate(outlet: Outlet, sill: number): GateRating {
  // Constants fold, so the graph is a calculator.
  const graph = new Graph(1);
  const flow = createGateFlow(graph, outlet, sill);
  const value = (node: Node): number => required(graph.constantOf(node), 'flow of a gate');
  return {
    total: (level, opening) => value(flow.total(level, opening)),
    added: (level, opening) => value(flow.added(level, opening)),
    widest: (level) => value(flow.widest(level)),
    openingFor: (level, added) => value(flow.openingFor(level, added)),
  };
}
