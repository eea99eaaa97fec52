/** Building and solving linear programmes. */
export {
  boundsFor,
  constant,
  createBuilder,
  evaluateExpression,
  given,
  minus,
  plus,
  rowExpression,
  single,
  times,
  type Builder,
  type Expression,
  type GivenTerms,
  type LinearProblem,
} from './linear-programming/linear.ts';
export { solveMixedInteger, type Incumbent } from './linear-programming/mixed-integer.ts';
export {
  backwardPass,
  cutAt,
  forwardPass,
  futureCostAt,
  highestCut,
  mergeCuts,
  NO_CUTS,
  optimalityGaps,
  type FutureCost,
  type Opening,
  type Policy,
  type RandomStage,
  type State,
} from './linear-programming/sddp.ts';
export { load, loadSolver, solve, span, withSession, type Session, type Solver } from './linear-programming/solver.ts';
export { createStage, loadStage, type Cut, type Stage } from './linear-programming/stage.ts';
