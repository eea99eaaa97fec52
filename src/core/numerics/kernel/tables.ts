import type { Condition, Graph, Loop, Node, Operand } from './graph.ts';

/** A piecewise-linear function. `x` never falls; two rows with the same `x` make a jump. */
export interface Curve {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** Past the last row a curve holds its value or extends its slope. Before the first it always holds. */
export type Beyond = 'hold' | 'extend';

export function interpolate({ x, y }: Curve, at: number, beyond: Beyond = 'hold'): number {
  const last = x.length - 1;
  if (at < x[0] || last === 0) return y[0];
  if (at === x[last] || (at > x[last] && beyond === 'hold')) return y[last];
  let row = 0;
  while (row < last - 1 && at >= x[row + 1]) row++;
  return y[row] + ((y[row + 1] - y[row]) * (at - x[row])) / (x[row + 1] - x[row]);
}

interface Segments {
  readonly start: Float64Array;
  readonly value: Float64Array;
  readonly slope: Float64Array;
}

const segmentsByCurve = new WeakMap<Curve, Partial<Record<Beyond, Segments>>>();

/** Padded to a power of two for the binary search. */
function splitIntoSegments(curve: Curve, beyond: Beyond): Segments {
  const cached = segmentsByCurve.get(curve) ?? {};
  segmentsByCurve.set(curve, cached);
  if (cached[beyond]) return cached[beyond];
  const { x, y } = curve;
  let count = 2;
  while (x.length > count) count *= 2;
  const column = (): Float64Array => new Float64Array(count);
  const segments = { start: column().fill(Infinity), value: column(), slope: column() };
  x.forEach((start, row) => {
    const from = row === x.length - 1 && beyond === 'extend' ? row - 1 : row;
    const width = x[from + 1] - x[from];
    segments.start[row] = start;
    segments.value[row] = y[row];
    segments.slope[row] = width > 0 ? (y[from + 1] - y[from]) / width : 0;
  });
  return (cached[beyond] = segments);
}

function alongSegment(graph: Graph, segments: Segments, row: Node, at: Operand): Node {
  const offset = graph.excess(at, graph.gather(segments.start, row));
  return graph.add(graph.gather(segments.value, row), graph.multiply(graph.gather(segments.slope, row), offset));
}

function search(graph: Graph, segments: Segments, at: Operand): Node {
  const finite = graph.min(at, Number.MAX_VALUE);
  let row = graph.node(0);
  for (let stride = segments.start.length / 2; stride >= 1; stride /= 2) {
    const probe = graph.gather(segments.start, graph.add(row, stride));
    row = graph.add(row, graph.select(graph.lessOrEqual(probe, finite), stride, 0));
  }
  return row;
}

/** Whole and within 0…last whatever comes in, NaN included, so that a gather stays inside its array. */
export function safeIndex(graph: Graph, position: Operand, last: number): Node {
  // With the constant first, `min` and `max` turn NaN into that constant.
  const raised = graph.boundsOf(position)[0] >= 0 ? position : graph.max(0, position);
  return graph.unary('floor', graph.min(last, raised));
}

/** Even buckets over rising `edges`, each with the last row that begins before it. */
export interface RowIndex {
  readonly edges: Float64Array;
  readonly ends: Float64Array;
  readonly firstRows: Float64Array;
  readonly origin: number;
  readonly bucketsPerUnit: number;
  /** The most edges in one bucket. */
  readonly crowding: number;
}

/** The buckets span `from` to `to`. The first and the last also take what lies beyond. */
export function indexRows(edges: readonly number[], from: number, to: number, buckets: number): RowIndex {
  const bucketsPerUnit = buckets / (to - from);
  // The same arithmetic as `bucketAt`, so that rounding cannot put a value before an edge in a later bucket.
  const counts = new Float64Array(buckets);
  for (const edge of edges.slice(1))
    counts[Math.floor(Math.min(buckets - 1, Math.max(0, (edge - from) * bucketsPerUnit)))]++;
  let before = 0;
  return {
    edges: Float64Array.from(edges),
    ends: Float64Array.from([...edges.slice(1), NaN]),
    firstRows: counts.map((count) => (before += count) - count),
    origin: from,
    bucketsPerUnit,
    crowding: Math.max(...counts),
  };
}

export function bucketAt(graph: Graph, { origin, bucketsPerUnit, firstRows }: RowIndex, at: Operand): Node {
  return safeIndex(graph, graph.multiply(graph.subtract(at, origin), bucketsPerUnit), firstRows.length - 1);
}

/** The last row that begins at or before `at`, or else the first. */
export function rowAt(graph: Graph, index: RowIndex, at: Operand): Node {
  // The last row's end is NaN, which nothing passes.
  const isPast = (row: Node): Condition => graph.lessOrEqual(graph.gather(index.ends, row), at);
  const advance = (row: Node): Node => graph.add(row, graph.select(isPast(row), 1, 0));
  const first = graph.gather(index.firstRows, bucketAt(graph, index, at));
  if (index.crowding <= 1) return advance(first);
  const round: Loop<'row'>['round'] = ({ row }) => ({ next: { row: advance(row) }, repeats: isPast(row) });
  return graph.repeat({ mostRounds: index.crowding, initial: { row: first }, round }).row;
}

const MOST_BUCKETS = 4096;
const indexByRows = new WeakMap<Curve['x'], RowIndex | undefined>();

/** An index with no more than one edge in a bucket, where the rows are even enough for that. */
function sparseIndex(x: Curve['x']): RowIndex | undefined {
  if (indexByRows.has(x)) return indexByRows.get(x);
  const [from, to] = [x[0], x[x.length - 1]];
  const narrowest = x.slice(1).reduce((least, edge, row) => Math.min(least, edge - x[row]), Infinity);
  const buckets = Math.ceil((1.5 * (to - from)) / narrowest);
  const index = buckets <= MOST_BUCKETS ? indexRows(x, from, to, buckets) : undefined;
  indexByRows.set(x, index);
  return index;
}

function isEven({ x }: Curve): boolean {
  const width = (x[x.length - 1] - x[0]) / (x.length - 1);
  return width > 0 && x.every((value, row) => Math.abs(value - x[0] - row * width) <= 1e-9 * width);
}

// Up to here, comparing with every row at once is faster than the dependent loads of a search.
const ROWS_COMPARED_AT_ONCE = 12;

export function lookUp(graph: Graph, curve: Curve, at: Operand, beyond: Beyond = 'hold'): Node {
  const { x, y } = curve;
  const known = graph.constantOf(at);
  if (known !== undefined) return graph.node(interpolate(curve, known, beyond));
  if (y.every((value) => value === y[0])) return graph.node(y[0]);
  const last = x.length - 1;
  if (isEven(curve)) {
    const scaled = graph.multiply(graph.subtract(at, x[0]), last / (x[last] - x[0]));
    const position = graph.clamp(scaled, 0, beyond === 'hold' ? last : Infinity);
    if (last === 1) return graph.add(y[0], graph.multiply(y[1] - y[0], position));
    return alongCell(graph, cellsOf(curve), safeIndex(graph, position, last - 1), position, 0);
  }
  const segments = splitIntoSegments(curve, beyond);
  const index = x.length > ROWS_COMPARED_AT_ONCE ? sparseIndex(x) : undefined;
  if (index) return alongSegment(graph, segments, rowAt(graph, index, at), at);
  const row =
    x.length <= ROWS_COMPARED_AT_ONCE
      ? graph.sum(x.slice(1).map((start) => graph.select(graph.lessOrEqual(start, at), 1, 0)))
      : search(graph, segments, at);
  return alongSegment(graph, segments, row, at);
}

/** Cells of equal width, each a straight line of its own, so that the function may jump between them. */
export interface Cells {
  readonly value: Float64Array;
  readonly rise: Float64Array;
}

const cellsByCurve = new WeakMap<Curve, Cells>();

function cellsOf(curve: Curve): Cells {
  const value = Float64Array.from(curve.y.slice(0, -1));
  const cells = cellsByCurve.get(curve) ?? { value, rise: value.map((start, row) => curve.y[row + 1] - start) };
  cellsByCurve.set(curve, cells);
  return cells;
}

function alongCell(graph: Graph, cells: Cells, cell: Node, position: Node, first: Operand): Node {
  const row = graph.add(cell, first);
  const rise = graph.multiply(graph.gather(cells.rise, row), graph.subtract(position, cell));
  return graph.add(graph.gather(cells.value, row), rise);
}

/**
 * Looks up `position`, from 0 to `count`, in the `which`th run of `count` cells. A border belongs to
 * the cell before it, with room for rounding.
 */
export function lookUpCells(graph: Graph, cells: Cells, count: number, which: Operand, position: Node): Node {
  const first = graph.multiply(safeIndex(graph, which, cells.value.length / count - 1), count);
  return alongCell(graph, cells, safeIndex(graph, graph.subtract(position, 1e-9), count - 1), position, first);
}

/** A curve whose points are themselves computed: y₀ plus the part of each segment that lies before `at`. */
export function lookUpComputed(graph: Graph, x: readonly Operand[], y: readonly Operand[], at: Operand): Node {
  const [fixedX, fixedY] = [x, y].map((column) => column.flatMap((value) => graph.constantOf(value) ?? []));
  if (fixedX.length + fixedY.length === 2 * x.length) return lookUp(graph, { x: fixedX, y: fixedY }, at);
  const rises = x.slice(1).map((end, row) => {
    const width = graph.max(graph.subtract(end, x[row]), 1e-12);
    const part = graph.clamp(graph.per(graph.subtract(at, x[row]), width), 0, 1);
    return graph.multiply(graph.subtract(y[row + 1], y[row]), part);
  });
  return graph.sum([y[0], ...rises]);
}
