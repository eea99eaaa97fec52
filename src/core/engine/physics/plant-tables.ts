/** A plant's flow against its gross head, with the head that the flow itself costs already allowed for. */
import { range } from '../../base/arrays.ts';
import { WATER_POWER } from '../../base/units.ts';
import {
  byPlace,
  createKernel,
  Graph,
  interpolate,
  lookUpCells,
  type Cells,
  type Condition,
  type Loop,
  type Node,
  type Operand,
} from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import type { Characteristic } from './characteristic.ts';
import { createRecentCache } from './recent.ts';
import { fixedValue } from '../schema/values.ts';

/** The plant with all its units in service, in a graph of the table's own. */
type Characterise = (graph: Graph) => Characteristic;

const INTAKE_CELLS = 1024;
const LOAD_CELLS = 128;
const DROP_ROWS = 16;
/** The greatest share of the gross head that the table lets the full flow cost. */
const MOST_DROP = 0.4;

/** Head and flow depend on each other weakly, so each round of substitution gains a digit or more. */
const MOST_ROUNDS = 12;

/** Shares of a flow by which a round may move it. What is then left is smaller again, by that same weakness. */
const NEAR_ENOUGH = { estimate: 1e-3, substitution: 1e-5 };

/**
 * Corrects estimates of flows by substitution. One round is enough where they were good, or where `isMoot` says
 * that the exact flows do not matter.
 */
export function settleFlows(
  graph: Graph,
  estimates: readonly Node[],
  improve: (flows: Node[]) => Node[],
  isMoot: (flows: Node[]) => Condition = () => graph.truth(false),
): Node[] {
  const settled = graph.repeat<string>({
    mostRounds: MOST_ROUNDS,
    initial: { ...byPlace(estimates), tolerance: NEAR_ENOUGH.estimate },
    round({ tolerance, ...variables }) {
      const flows = Object.values(variables);
      const next = improve(flows);
      const hasMoved = next
        .map((flow, place) =>
          graph.less(graph.multiply(flow, tolerance), graph.unary('abs', graph.subtract(flow, flows[place]))),
        )
        .reduce((a, b) => graph.or(a, b));
      return {
        next: { ...byPlace(next), tolerance: NEAR_ENOUGH.substitution },
        repeats: graph.and(hasMoved, graph.not(isMoot(next))),
      };
    },
  });
  return estimates.map((_, place) => settled[place]);
}

/** For a table, which is made once and so can afford every round. */
function solveFlow(graph: Graph, start: number, improve: (flow: Node) => Node): Node {
  const round: Loop<'flow'>['round'] = ({ flow }) => ({ next: { flow: improve(flow) }, repeats: graph.truth(true) });
  return graph.repeat({ mostRounds: 2 * MOST_ROUNDS, initial: { flow: start }, round }).flow;
}

/** Runs of `count` cells, from `count + 1` points each. `build` is given each point's place in its run, and the run. */
function tabulate(count: number, runs: number, build: (graph: Graph, place: Node, run: Node) => Node): Cells {
  const points = range((count + 1) * runs);
  const graph = new Graph(points.length);
  const places = graph.input(Float64Array.from(points, (point) => point % (count + 1)));
  const node = build(graph, places, graph.input(Float64Array.from(points, (point) => Math.floor(point / (count + 1)))));
  const [values] = createKernel(graph, [{ keep: 'steps', node }], 1).evaluate(
    [{ parameters: [], member: 0 }],
    ([each]) => each.slice(),
  );
  const starts = points.filter((point) => point % (count + 1) < count);
  return {
    value: Float64Array.from(starts, (point) => values[point]),
    rise: Float64Array.from(starts, (point) => values[point + 1] - values[point]),
  };
}

const recentCells = createRecentCache<Cells>();
const tableSource = ({ capacity, fullFlow, units, efficiency, tailwater, headLoss, minimumLoad }: Plant): unknown => [
  capacity,
  fullFlow,
  units,
  efficiency,
  tailwater,
  headLoss,
  minimumLoad,
];

/** The most that the whole plant takes at a gross head. It is tabulated against 1 / head, in which it is nearly straight. */
export function lookUpIntake(graph: Graph, plant: Plant, characterise: Characterise, grossHead: Node): Node {
  const efficiency = interpolate(
    { x: plant.efficiency.map(([load]) => load), y: plant.efficiency.map(([, value]) => value) },
    1,
  );
  // Below this head the full flow gives less than the installed power.
  const ratedHead =
    plant.capacity / (WATER_POWER * plant.fullFlow * Math.max(efficiency, 1e-9)) + fixedValue(plant.headLoss);
  const cells = recentCells(['intake', tableSource(plant)], () =>
    tabulate(INTAKE_CELLS, 1, (own, place) => {
      const { netHead, flowFor } = characterise(own);
      const gross = own.divide(ratedHead * INTAKE_CELLS, own.max(place, 1e-6));
      return solveFlow(own, plant.fullFlow, (flow) => flowFor(plant.capacity, netHead(gross, flow)));
    }),
  );
  const position = graph.divide(ratedHead * INTAKE_CELLS, graph.max(grossHead, ratedHead));
  return graph.select(
    graph.less(ratedHead, grossHead),
    lookUpCells(graph, cells, INTAKE_CELLS, 0, position),
    plant.fullFlow,
  );
}

/**
 * The flow that gives a power if nothing else flows out, at a head above the tailwater at rest. It depends on two
 * ratios alone: of the power to that of the full flow at that head, and of `fullDrop`, which that flow costs, to the head.
 */
export function lookUpFlow(
  graph: Graph,
  plant: Plant,
  characterise: Characterise,
  fullDrop: number,
  power: Operand,
  head: Node,
): Node {
  const powerPerCell = (WATER_POWER * plant.fullFlow) / LOAD_CELLS;
  const headTimesRow = (fullDrop * DROP_ROWS) / MOST_DROP;
  const cells = recentCells(['flow', tableSource(plant)], () =>
    tabulate(LOAD_CELLS, DROP_ROWS + 1, (own, place, row) => {
      const { headAt, flowFor, restingTailwater } = characterise(own);
      const gross = own.divide(headTimesRow, own.max(row, 1e-6));
      const [wanted, level] = [
        own.multiply(own.multiply(place, powerPerCell), gross),
        own.add(gross, restingTailwater),
      ];
      return solveFlow(own, 0, (flow) => flowFor(wanted, headAt(level, flow, flow)));
    }),
  );
  const perHead = graph.divide(1, graph.max(head, fullDrop / MOST_DROP));
  const position = graph.min(graph.multiply(graph.multiply(power, 1 / powerPerCell), perHead), LOAD_CELLS);
  const drop = graph.multiply(headTimesRow, perHead);
  const row = graph.unary('floor', drop);
  const [below, above] = [row, graph.add(row, 1)].map((each) => lookUpCells(graph, cells, LOAD_CELLS, each, position));
  return graph.add(below, graph.multiply(graph.subtract(above, below), graph.subtract(drop, row)));
}
