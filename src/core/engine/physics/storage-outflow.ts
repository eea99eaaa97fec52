/** A lake's storage–outflow table: rows of storage, between which its level and every outlet's flow are straight lines. */
import { range } from '../../base/arrays.ts';
import {
  bucketAt,
  indexRows,
  interpolate,
  rowAt,
  type Graph,
  type Node,
  type Operand,
  type RowIndex,
} from '../../numerics/kernel.ts';
import type { Geometry } from '../schema/geometry.ts';
import type { OutletType, Rating } from './outlets.ts';
import { createRecentCache } from './recent.ts';

/** `wet` is 0 up to the dead storage, and 1 above it. */
type Column = OutletType | 'wet' | 'level';

export interface Row {
  readonly lower: Node;
  readonly upper: Node;
  read(column: Column, storage: Node): Node;
}

export interface StorageOutflow {
  readonly rowCount: number;
  findRow(storage: Operand): Node;
  row(index: Node): Row;
  /** No more than the gates pass at this storage or any higher one. */
  assuredGateFlow(storage: Operand): Node;
}

/**
 * A jump in flow is spread over this much storage, a tenth of a litre or so. Outflow is then continuous, and a lake that is held
 * on a sill is no special case: it comes to rest where the outflow meets the inflow.
 */
function jumpWidth(storage: number): number {
  return 1e-10 + 1e-12 * Math.abs(storage);
}

/** hm³ by which the first and the last row reach past the others. */
const FAR = 1e9;
const BUCKETS = 4096;
/** An opening times a capacity is a parabola, which needs rows of its own. */
const ROWS_FOR_OPENINGS = 200;

interface Line {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

interface FlowLine extends Line {
  /** That of its first rating. */
  readonly place: number;
  readonly assured: Float64Array;
}

interface Table extends Record<'wet' | 'level', Line> {
  readonly index: RowIndex;
  readonly uppers: Float64Array;
  readonly flows: readonly FlowLine[];
}

function tabulate(
  ratings: readonly Rating[],
  counts: readonly (number | undefined)[],
  geometry: Geometry,
  forOpenings: boolean,
): Table {
  const { deadLevel, topLevel, storageAt, levelAt } = geometry;
  const dead = storageAt(deadLevel);
  const jumps = [
    dead,
    ...ratings.flatMap(({ sillStorage, flowByStorage }) => (flowByStorage.y[1] > 0 ? sillStorage : [])),
  ];
  const evenLevels = range(ROWS_FOR_OPENINGS).map(
    (row) => deadLevel + ((topLevel - deadLevel) * row) / ROWS_FOR_OPENINGS,
  );
  const corners = [
    ...jumps.flatMap((storage) => [storage, storage + jumpWidth(storage)]),
    ...ratings.flatMap(({ flowByStorage }) => flowByStorage.x),
    ...(forOpenings ? [...geometry.levelByStorage.x, ...evenLevels.map(storageAt)] : []),
  ];
  const inner = [...new Set(corners)].filter((storage) => storage >= dead).sort((a, b) => a - b);
  const last = inner[inner.length - 1];
  const edges = [dead - FAR, ...inner];
  const index = indexRows(edges, dead, last, BUCKETS);

  function line(valueAt: (storage: number) => number): Line {
    const values = Float64Array.from([...edges, last + FAR], valueAt);
    return {
      values,
      slopes: Float64Array.from(
        edges,
        (edge, row) => (values[row + 1] - values[row]) / ((edges[row + 1] ?? last + FAR) - edge),
      ),
    };
  }
  /** The least of a line from the start of each bucket up. */
  function assured({ values, slopes }: Line): Float64Array {
    const leastFrom = values.slice();
    for (let row = edges.length - 1; row >= 0; row--) leastFrom[row] = Math.min(values[row], leastFrom[row + 1]);
    return index.firstRows.map((row, bucket) => {
      const start = index.origin + bucket / index.bucketsPerUnit;
      return Math.min(values[row] + slopes[row] * (start - edges[row]), leastFrom[row + 1]);
    });
  }
  // The outlets of a type with fixed counts share one line. One whose count may change has its own.
  const groups = Map.groupBy(ratings.keys(), (place) => (counts[place] === undefined ? place : ratings[place].type));
  const flows = [...groups.values()].map((places) => {
    const own = line((storage) =>
      places.reduce((total, place) => {
        const { sillStorage, flowByStorage } = ratings[place];
        const flow = storage > sillStorage ? Math.max(0, interpolate(flowByStorage, storage, 'extend')) : 0;
        return total + flow * (counts[place] ?? 1);
      }, 0),
    );
    return { ...own, place: places[0], assured: assured(own) };
  });
  return {
    index,
    uppers: Float64Array.from([...inner, last + FAR]),
    flows,
    wet: line((storage) => Number(storage > dead)),
    level: line((storage) => levelAt(Math.max(storage, dead))),
  };
}

const recentTable = createRecentCache<Table>();

/** Only a table `forOpenings` gives the level. */
export function createStorageOutflow(
  graph: Graph,
  ratings: readonly Rating[],
  geometry: Geometry,
  forOpenings: boolean,
): StorageOutflow {
  // An outage outside the run leaves the table as it is, so that a saved state goes on to the bit.
  const counts = ratings.map(({ count, outlet, isDated }) =>
    outlet.outages?.length || isDated ? undefined : graph.constantOf(count),
  );
  const source = [ratings.map(({ key }) => key), counts, geometry.levelByStorage, geometry.deadLevel, forOpenings];
  const table = recentTable(source, () => tabulate(ratings, counts, geometry, forOpenings));
  const total = (type: OutletType, flow: (line: FlowLine) => Node): Node =>
    graph.sum(
      table.flows
        .filter(({ place }) => ratings[place].type === type)
        .map((line) => graph.multiply(flow(line), counts[line.place] === undefined ? ratings[line.place].count : 1)),
    );
  return {
    rowCount: table.uppers.length,
    findRow: (storage) => rowAt(graph, table.index, storage),
    row(index) {
      const lower = graph.gather(table.index.edges, index);
      function read(column: Column, storage: Node): Node {
        const along = ({ values, slopes }: Line): Node =>
          graph.add(
            graph.gather(values, index),
            graph.multiply(graph.gather(slopes, index), graph.subtract(storage, lower)),
          );
        return column === 'wet' || column === 'level' ? along(table[column]) : total(column, along);
      }
      return { lower, upper: graph.gather(table.uppers, index), read };
    },
    assuredGateFlow: (storage) =>
      total('gated', ({ assured }) => graph.gather(assured, bucketAt(graph, table.index, storage))),
  };
}
