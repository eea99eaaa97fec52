/** The expression graph and its compiler. */
export type { Lanes } from './kernel/compiler.ts';
export type { Definition } from './kernel/definition.ts';
export { exponential, logarithm, polynomial, portablePower, power } from './kernel/functions.ts';
export { byPlace, Graph, type Condition, type Loop, type Node, type Operand } from './kernel/graph.ts';
export { createKernel, type Run } from './kernel/kernel.ts';
export { limitKernelMemories } from './kernel/memories.ts';
export type { Operation } from './kernel/operations.ts';
export type { Output } from './kernel/outputs.ts';
export { findFallingRoot } from './kernel/roots.ts';
export { listOperands } from './kernel/schedule.ts';
export { interpolateSurface, lookUpSurface, type Surface } from './kernel/surfaces.ts';
export {
  bucketAt,
  indexRows,
  interpolate,
  lookUp,
  lookUpCells,
  lookUpComputed,
  rowAt,
  safeIndex,
  type Cells,
  type Curve,
  type RowIndex,
} from './kernel/tables.ts';
