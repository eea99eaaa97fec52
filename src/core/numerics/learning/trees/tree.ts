import type { Columns } from '../samples.ts';
import type { Node, Rows, Splitter } from './node.ts';

/** A regression tree, as arrays by node. The root is node 0. */
export interface Tree {
  /** The input that a node tests, or −1 at a leaf. */
  readonly inputs: Int16Array;
  /** A node's threshold, or a leaf's prediction. */
  readonly values: Float64Array;
  /** The child for values up to the threshold. The other is the next node. */
  readonly children: Int32Array;
}

export interface TreeLimits {
  /** The fewest rows in a leaf. */
  readonly leafSize: number;
  readonly maxDepth?: number;
  /** With a limit, the leaf whose split gains most is always split first. */
  readonly maxLeaves?: number;
}

/** A gain below this share of the node's n·mean² is rounding error. */
const LEAST_GAIN = 1e-20;

function createNode(index: number, start: number, end: number, depth: number, { targets }: Rows): Node {
  let total = 0;
  for (let place = start; place < end; place++) total += targets[place];
  const gain = (LEAST_GAIN * total * total) / (end - start);
  return { index, start, end, depth, total, input: -1, threshold: 0.5, gain, histogram: undefined };
}

/** Moves the rows up to the threshold to the front of the node's stretch, and gives the place of the first other. */
function partition({ indices, targets }: Rows, column: Float64Array, { start, end, threshold }: Node): number {
  let middle = start;
  for (let place = start; place < end; place++) {
    // Swapping every row avoids a branch that cannot be predicted.
    const row = indices[place];
    const target = targets[place];
    indices[place] = indices[middle];
    targets[place] = targets[middle];
    indices[middle] = row;
    targets[middle] = target;
    middle += +(column[row] <= threshold);
  }
  return middle;
}

function takeBest(open: Node[]): Node {
  let best = 0;
  for (let index = 1; index < open.length; index++) if (open[index].gain > open[best].gain) best = index;
  return open.splice(best, 1)[0];
}

/** Grows one tree, and adds each split's gain to its input in `gains`. `leaves` tells where each row ended up. */
export function growTree(
  columns: Columns,
  rows: Rows,
  splitter: Splitter,
  { leafSize, maxDepth = Infinity, maxLeaves = Infinity }: TreeLimits,
  gains: Float64Array,
): { tree: Tree; leaves: Node[] } {
  const nodes: Node[] = [createNode(0, 0, rows.indices.length, 0, rows)];
  const splits: Node[] = [];
  const open: Node[] = [];
  const consider = (node: Node): void => {
    if (node.end - node.start >= 2 * leafSize && node.depth < maxDepth) splitter.search(node);
    if (node.input >= 0) open.push(node);
  };
  consider(nodes[0]);
  while (open.length > 0 && splits.length + 1 < maxLeaves) {
    const node = maxLeaves === Infinity ? (open.pop() as Node) : takeBest(open);
    const middle = partition(rows, columns[node.input], node);
    const left = createNode(nodes.length, node.start, middle, node.depth + 1, rows);
    const right = createNode(nodes.length + 1, middle, node.end, node.depth + 1, rows);
    nodes.push(left, right);
    gains[node.input] += node.gain;
    if (splits.push(node) + 1 === maxLeaves) break;
    splitter.divide?.(node, left, right);
    consider(left);
    consider(right);
  }
  const tree = {
    inputs: new Int16Array(nodes.length).fill(-1),
    values: new Float64Array(nodes.length),
    children: new Int32Array(nodes.length),
  };
  for (const { index, total, start, end } of nodes) tree.values[index] = total / (end - start);
  splits.forEach(({ index, input, threshold }, order) => {
    tree.inputs[index] = input;
    tree.values[index] = threshold;
    tree.children[index] = 2 * order + 1;
  });
  return { tree, leaves: nodes.filter(({ index }) => tree.inputs[index] < 0) };
}

/** Adds `weight` times the tree's prediction to each of `totals`. */
export function addTree(
  { inputs, values, children }: Tree,
  columns: Columns,
  weight: number,
  totals: Float64Array,
): void {
  for (let row = 0; row < totals.length; row++) {
    let node = 0;
    for (let input = inputs[0]; input >= 0; input = inputs[node])
      node = children[node] + +(columns[input][row] > values[node]);
    totals[row] += weight * values[node];
  }
}
