import type { Node } from './graph.ts';

/** What a caller wants of a graph. Whatever none of the outputs needs is never computed. */
export type Output =
  /** The node's value at every step. */
  | { readonly keep: 'steps'; readonly node: Node }
  /** One number: a state's value after the last step. */
  | { readonly keep: 'final'; readonly node: Node }
  /** The values at the steps of each group in rising order, group after group. No step may be in two groups. */
  | { readonly keep: 'sorted'; readonly node: Node; readonly groups: readonly (readonly number[])[] };
