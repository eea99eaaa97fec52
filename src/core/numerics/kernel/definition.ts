import type { Operation } from './operations.ts';

/** What a node of the graph is. Operands are the places of earlier definitions. */
export type Definition =
  | { readonly type: 'constant'; readonly value: number }
  | { readonly type: 'truth'; readonly value: number }
  | { readonly type: 'parameter'; readonly index: number }
  | { readonly type: 'input'; readonly members: readonly Float64Array[] }
  | { readonly type: 'state'; readonly initial: number; next: number }
  | { readonly type: 'gather'; readonly values: Float64Array; readonly operands: readonly number[] }
  | { readonly type: Operation; readonly operands: readonly number[] };
