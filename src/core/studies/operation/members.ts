/** Solves the programme for members one after another, each from the basis of the one before. */
import {
  boundsFor,
  load,
  solve,
  span,
  evaluateExpression,
  withSession,
  type LinearProblem,
  type Session,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Programme } from './programme.ts';

export interface Basis {
  readonly colStatus: Int32Array;
  readonly rowStatus: Int32Array;
}

export interface MemberBatch {
  readonly members: readonly { readonly inflows: Float64Array; readonly basis?: Basis }[];
  /** The values of the first step's columns. With them, only the later steps are solved and costed. */
  readonly after?: Float64Array;
}

export interface MemberSolution {
  /** In the programme's money unit, with the costs that only break ties. */
  readonly objective: number;
  /** In money. */
  readonly cost: number;
  readonly endCost: number;
  /** The first step's columns, and how the objective changes with each where they are fixed. */
  readonly first: Float64Array;
  readonly gradient: Float64Array;
  /** By reservoir or pump, and step. */
  readonly plan: readonly Float64Array[];
  readonly power: Float64Array;
  readonly basis: Basis;
}

/** The first step's columns stay, fixed and free of charge, since later rows name some of them. Its rows go. */
function laterSteps({ problem, first }: Programme, values: Float64Array): LinearProblem {
  const skipped = problem.starts[first.rows];
  const fixed = (bounds: Float64Array): Float64Array => bounds.map((bound, column) => values[column] ?? bound);
  return {
    cost: problem.cost.slice().fill(0, 0, first.columns),
    columnLower: fixed(problem.columnLower),
    columnUpper: fixed(problem.columnUpper),
    rowLower: problem.rowLower.subarray(first.rows),
    rowUpper: problem.rowUpper.subarray(first.rows),
    starts: problem.starts.subarray(first.rows).map((start) => start - skipped),
    indices: problem.indices.subarray(skipped),
    values: problem.values.subarray(skipped),
  };
}

export function monetaryCost({ monetaryCosts, moneyUnit }: Programme, values: Float64Array, from = 0): number {
  let total = 0;
  for (let column = from; column < values.length; column++) total += monetaryCosts[column] * values[column];
  return total * moneyUnit;
}

function solveInSession(session: Session, programme: Programme, { members, after }: MemberBatch): MemberSolution[] {
  const { problem, givens, first, steps } = programme;
  const [fromRow, fromColumn] = after ? [first.rows, first.columns] : [0, 0];
  load(session, after ? laterSteps(programme, after) : problem);
  return members.map(({ inflows, basis }) => {
    const { rowLower, rowUpper } = boundsFor(problem, givens, inflows);
    session.changeRowsBounds(span(rowLower.length - fromRow), rowLower.subarray(fromRow), rowUpper.subarray(fromRow));
    if (basis) session.setBasis(basis);
    solve(session);
    const { colValue, colDual } = session.getSolution();
    return {
      objective: session.getObjectiveValue(),
      cost: monetaryCost(programme, colValue, fromColumn),
      endCost: colValue[programme.endCost] * programme.moneyUnit,
      first: colValue.slice(0, first.columns),
      gradient: colDual.slice(0, first.columns),
      plan: steps[0].decisions.map((_, index) =>
        Float64Array.from(steps, ({ decisions }) => evaluateExpression(decisions[index], colValue)),
      ),
      power: Float64Array.from(steps, ({ power }) => evaluateExpression(power, colValue)),
      basis: session.getBasis(),
    };
  });
}

/** Every column's value, for one member's whole programme. */
export function solveColumns(solver: Solver, { problem, givens }: Programme, inflows: Float64Array): Float64Array {
  return withSession(solver, (session) => {
    load(session, { ...problem, ...boundsFor(problem, givens, inflows) });
    solve(session);
    return session.getSolution().colValue;
  });
}

export function solveMembers(solver: Solver, programme: Programme, batch: MemberBatch): MemberSolution[] {
  return withSession(solver, (session) => solveInSession(session, programme, batch));
}
