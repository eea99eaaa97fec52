/** A node of a growing tree, with the best split found for it so far. */
export interface Node {
  /** Its place in the tree. */
  readonly index: number;
  /** Its stretch of the tree's rows. */
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  /** Σ target */
  readonly total: number;
  /** −1 while there is no split. */
  input: number;
  threshold: number;
  /** The fall in squared error that the split brings. */
  gain: number;
  /** Sums and counts by input and bin, where they are kept for the node's children. */
  histogram: Float64Array | undefined;
}

/** The rows that a tree grows on. Both arrays are reordered together, so that each node's rows are neighbours. */
export interface Rows {
  readonly indices: Int32Array;
  readonly targets: Float64Array;
}

/** Looks for the splits of one tree. */
export interface Splitter {
  /** Sets the node's split, if it has one. */
  search(node: Node): void;
  /** Told of each split before its children are searched. */
  divide?(parent: Node, left: Node, right: Node): void;
}

/** (ΣL − nL·mean)² · n / (nL·nR): unlike the difference of sums of squares, it keeps its digits under a large mean. */
export function splitGain(leftTotal: number, leftCount: number, mean: number, count: number): number {
  const excess = leftTotal - leftCount * mean;
  return (excess * excess * count) / (leftCount * (count - leftCount));
}
