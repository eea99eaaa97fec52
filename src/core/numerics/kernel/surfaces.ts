/** A function of two variables, given on a grid and bilinear between its points. Past an edge it holds the edge's value. */
import { range } from '../../base/arrays.ts';
import type { Graph, Node, Operand } from './graph.ts';
import { interpolate, lookUp, safeIndex, type Curve } from './tables.ts';

/** Each axis rises, and has at least two points. `values` runs row by row. */
export interface Surface {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly values: Float64Array;
}

const positionsByAxis = new WeakMap<readonly number[], Curve>();

/** From a value on an axis to its place among the points, with a fraction. */
function positionsAlong(axis: readonly number[]): Curve {
  const curve = positionsByAxis.get(axis) ?? { x: axis, y: range(axis.length) };
  positionsByAxis.set(axis, curve);
  return curve;
}

export function interpolateSurface({ rows, columns, values }: Surface, atRow: number, atColumn: number): number {
  const locate = (axis: readonly number[], at: number): [index: number, fraction: number] => {
    const position = interpolate(positionsAlong(axis), at);
    const index = Math.min(Math.floor(position), axis.length - 2);
    return [index, position - index];
  };
  const [[row, down], [column, across]] = [locate(rows, atRow), locate(columns, atColumn)];
  const along = (first: number): number => values[first] + (values[first + 1] - values[first]) * across;
  const [upper, lower] = [row, row + 1].map((each) => along(each * columns.length + column));
  return upper + (lower - upper) * down;
}

export function lookUpSurface(
  graph: Graph,
  { rows, columns, values }: Surface,
  atRow: Operand,
  atColumn: Operand,
): Node {
  const locate = (axis: readonly number[], at: Operand): [index: Node, fraction: Node] => {
    const position = lookUp(graph, positionsAlong(axis), at);
    const index = safeIndex(graph, position, axis.length - 2);
    return [index, graph.subtract(position, index)];
  };
  const between = (from: Node, to: Node, fraction: Node): Node =>
    graph.add(from, graph.multiply(graph.subtract(to, from), fraction));
  const [[row, down], [column, across]] = [locate(rows, atRow), locate(columns, atColumn)];
  const corner = graph.add(graph.multiply(row, columns.length), column);
  const cell = (offset: number): Node => graph.gather(values, graph.add(corner, offset));
  const along = (offset: number): Node => between(cell(offset), cell(offset + 1), across);
  return between(along(0), along(columns.length), down);
}
