/** Building and solving linear programmes. */
export {
  boundsFor,
  constant,
  createBuilder,
  given,
  minus,
  plus,
  rowExpression,
  single,
  times,
  evaluateExpression,
  type Builder,
  type Expression,
  type GivenTerms,
  type LinearProblem,
} from './linear-programming/linear.ts';
export { load, loadSolver, solve, span, withSession, type Session, type Solver } from './linear-programming/solver.ts';
