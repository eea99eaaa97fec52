import type { Operation } from './operations.ts';

/** What a node of the graph is. Operands are the places of earlier definitions. */
export type Definition =
  | { readonly type: 'constant'; readonly value: number }
  | { readonly type: 'truth'; readonly value: number }
  | { readonly type: 'parameter'; readonly index: number }
  | { readonly type: 'input'; readonly members: readonly Float64Array[] }
  | { readonly type: 'state'; readonly initial: number; next: number }
  | { readonly type: 'gather'; readonly values: Float64Array; readonly operands: readonly number[] }
  /** A variable of a block, as it stands when a round begins. */
  | { readonly type: 'variable'; readonly initial: number; next: number }
  /** Runs its rounds. The operands say whether a lane enters it, and whether it goes round again. */
  | {
      readonly type: 'block';
      readonly mostRounds: number;
      readonly variables: readonly number[];
      readonly operands: readonly [enters: number, repeats: number];
    }
  /** A variable after the last round. */
  | { readonly type: 'result'; readonly operands: readonly [block: number, variable: number] }
  | { readonly type: Operation; readonly operands: readonly number[] };

export type Block = Extract<Definition, { type: 'block' }>;
