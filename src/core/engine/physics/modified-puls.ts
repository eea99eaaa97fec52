/** Routing by storage and outflow: each subreach is a level pool, dS/dt = I − O(S), that holds its share of the table. */
import { clamp, range } from '../../base/arrays.ts';
import { stepLengths } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { byPlace, interpolate, lookUp, type Curve, type Graph, type Node } from '../../numerics/kernel.ts';
import type { Reach } from '../schema/elements/index.ts';
import type { Clock } from '../scope/scope.ts';
import { advance } from './linear-reservoir.ts';

/** hm³ by which the first and the last slope are extended. A negative inflow passes on, as in any other reach. */
const FAR = 1e6;
/** A subreach gets the mean outflow of the one above over a part of the step, which is this short against its own K. */
const PARTS_IN_TRAVEL_TIME = 8;
const MOST_PARTS = 48;

/** Outflow by storage. A table that starts at some flow is joined to an empty reach. */
function outflowByStorage({ storageOutflow = [] }: Reach): Curve {
  const rows = storageOutflow[0][1] > 0 ? [[0, 0], ...storageOutflow] : storageOutflow;
  return { x: rows.map(([storage]) => storage), y: rows.map(([, outflow]) => outflow) };
}

/** hm³ in the whole reach under a steady flow. */
export function steadyStorage(reach: Reach, flow: number): number {
  const { x, y } = outflowByStorage(reach);
  return interpolate({ x: y, y: x }, flow, 'extend');
}

/** ΔS/ΔO over the whole table, in days. */
export function meanTravelTime(reach: Reach): number {
  const { x, y } = outflowByStorage(reach);
  return (x[x.length - 1] - x[0]) / y[y.length - 1] / DAY_VOLUME;
}

interface Subreach {
  readonly storages: Float64Array;
  readonly outflows: Float64Array;
  /** Its whole part is the row that holds a storage. */
  readonly rowByStorage: Curve;
  /** The least ΔS/ΔO of any row, in days. */
  readonly quickest: number;
}

function tabulateSubreach(reach: Reach): Subreach {
  const { x, y } = outflowByStorage(reach);
  const own = x.map((storage) => storage / reach.subreaches);
  const slopes = own.slice(1).map((storage, row) => (y[row + 1] - y[row]) / (storage - own[row]));
  const last = own.length - 1;
  return {
    storages: Float64Array.from([own[0] - FAR, ...own, own[last] + FAR]),
    outflows: Float64Array.from([-FAR * slopes[0], ...y, y[last] + FAR * slopes[last - 1]]),
    rowByStorage: { x: [own[0] - 1, ...own], y: range(own.length + 1) },
    quickest: 1 / Math.max(...slopes) / DAY_VOLUME,
  };
}

/** The mean outflow under a steady inflow, exact on each row. `volume` is the hm³ that 1 m³/s brings in that time. */
function meanOutflow(graph: Graph, table: Subreach, start: Node, inflow: Node, volume: Node): Node {
  const lastRow = table.storages.length - 2;
  const within = (row: Node): Node => graph.min(lastRow, graph.max(0, row));
  const readRow = (row: Node, storage: Node): Record<'lower' | 'upper' | 'least' | 'most' | 'outflow', Node> => {
    const [[lower, upper], [least, most]] = [table.storages, table.outflows].map((column) =>
      [row, graph.add(row, 1)].map((at) => graph.gather(column, at)),
    );
    const slope = graph.divide(graph.subtract(most, least), graph.subtract(upper, lower));
    // The first row is read from its upper end, since its lower one is too far off to keep the digits.
    const isFirst = graph.less(row, 0.5);
    const [from, flow] = [graph.select(isFirst, upper, lower), graph.select(isFirst, most, least)];
    const outflow = graph.add(flow, graph.multiply(slope, graph.subtract(storage, from)));
    return { lower, upper, least, most, outflow };
  };
  const firstRow = within(graph.unary('floor', lookUp(graph, table.rowByStorage, start)));
  const isRising = graph.less(readRow(firstRow, start).outflow, inflow);
  const direction = graph.select(isRising, 1, -1);
  const rate = (outflow: Node): Node =>
    graph.multiply(graph.subtract(inflow, outflow), graph.multiply(volume, direction));

  return graph.repeat({
    mostRounds: lastRow + 2,
    initial: { mean: 0, storage: start, row: firstRow, timeLeft: 1 },
    round({ mean, storage, row, timeLeft }) {
      const { lower, upper, least, most, outflow } = readRow(row, storage);
      const [end, far] = [graph.select(isRising, upper, lower), graph.select(isRising, most, least)];
      const stretch = {
        length: graph.unary('abs', graph.subtract(end, storage)),
        nearRate: graph.max(rate(outflow), 0),
        farRate: rate(far),
      };
      const { time, reachesEnd, meanPosition } = advance(graph, stretch, timeLeft);
      const passed = graph.add(outflow, graph.multiply(meanPosition, graph.subtract(far, outflow)));
      return {
        repeats: reachesEnd,
        next: {
          mean: graph.add(mean, graph.multiply(time, passed)),
          storage: end,
          row: within(graph.add(row, direction)),
          timeLeft: graph.subtract(timeLeft, time),
        },
      };
    },
  }).mean;
}

/** One step of all the subreaches, from their storages at its start. */
export function routeByStorage(
  { graph, step, volumeOf }: Clock,
  reach: Reach,
  starts: readonly Node[],
  inflow: Node,
): { readonly outflow: Node; readonly ends: Node[] } {
  const table = tabulateSubreach(reach);
  const wanted = Math.ceil((PARTS_IN_TRAVEL_TIME * stepLengths(step)[0]) / table.quickest);
  const parts = starts.length === 1 ? 1 : clamp(wanted, 1, MOST_PARTS);
  const volume = volumeOf(1 / parts);
  const found = graph.repeat<string>({
    mostRounds: parts,
    initial: { ...byPlace(starts), outflow: 0 },
    round(sofar) {
      let flow = inflow;
      const ends = starts.map((_, place) => {
        const entering = flow;
        flow = meanOutflow(graph, table, sofar[place], entering, volume);
        return graph.add(sofar[place], graph.multiply(volume, graph.subtract(entering, flow)));
      });
      const outflow = graph.add(sofar.outflow, graph.divide(flow, parts));
      return { repeats: graph.truth(true), next: { ...byPlace(ends), outflow } };
    },
  });
  return { outflow: found.outflow, ends: starts.map((_, place) => found[place]) };
}
