/** Linear programmes as plain arrays, which can cross to a worker, and a way to write one down. */
export interface LinearProblem {
  readonly cost: Float64Array;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** The matrix, row by row. */
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Σ factor × term. A term is a column, `CONSTANT`, or a `given` number that differs between members. */
export type Expression = readonly (readonly [term: number, factor: number])[];

const CONSTANT = -1;
export const constant = (value: number): Expression => [[CONSTANT, value]];
export const given = (slot: number): Expression => [[-2 - slot, 1]];
export const single = (column: number): Expression => [[column, 1]];
export const times = (expression: Expression, by: number): Expression =>
  expression.map(([term, factor]) => [term, factor * by]);
export const plus = (...expressions: Expression[]): Expression => expressions.flat();
export const minus = (a: Expression, b: Expression): Expression => plus(a, times(b, -1));

/** Where the given numbers stand: a row's bounds move by −factor × number. */
export interface GivenTerms {
  readonly rows: Int32Array;
  readonly slots: Int32Array;
  readonly factors: Float64Array;
}

export interface Builder {
  column(lower: number, upper: number, cost?: number): number;
  row(lower: number, expression: Expression, upper: number): void;
  size(): { columns: number; rows: number };
  finish(): { problem: LinearProblem; givens: GivenTerms };
}

/** HiGHS drops smaller coefficients itself, with a warning. */
const NEGLIGIBLE = 1e-9;

export function createBuilder(): Builder {
  const lists = (): number[][] => [[], [], []];
  const [cost, columnLower, columnUpper] = lists();
  const [rowLower, rowUpper, starts] = lists();
  const [indices, values] = lists();
  const [rows, slots, factors] = lists();
  return {
    column(lower, upper, price = 0) {
      columnLower.push(lower);
      columnUpper.push(upper);
      return cost.push(price) - 1;
    },
    row(lower, expression, upper) {
      const merged = new Map<number, number>();
      for (const [term, factor] of expression) merged.set(term, (merged.get(term) ?? 0) + factor);
      starts.push(indices.length);
      for (const [term, factor] of merged) {
        if (term === CONSTANT || Math.abs(factor) <= NEGLIGIBLE) continue;
        if (term < 0) rows.push(rowLower.length);
        (term < 0 ? slots : indices).push(term < 0 ? -2 - term : term);
        (term < 0 ? factors : values).push(factor);
      }
      rowLower.push(lower - (merged.get(CONSTANT) ?? 0));
      rowUpper.push(upper - (merged.get(CONSTANT) ?? 0));
    },
    size: () => ({ columns: cost.length, rows: rowLower.length }),
    finish: () => ({
      problem: {
        cost: Float64Array.from(cost),
        columnLower: Float64Array.from(columnLower),
        columnUpper: Float64Array.from(columnUpper),
        rowLower: Float64Array.from(rowLower),
        rowUpper: Float64Array.from(rowUpper),
        starts: Int32Array.from([...starts, indices.length]),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
      givens: { rows: Int32Array.from(rows), slots: Int32Array.from(slots), factors: Float64Array.from(factors) },
    }),
  };
}

export type RowBounds = Pick<LinearProblem, 'rowLower' | 'rowUpper'>;

export function boundsFor(problem: RowBounds, { rows, slots, factors }: GivenTerms, numbers: Float64Array): RowBounds {
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  for (let term = 0; term < rows.length; term++) {
    rowLower[rows[term]] -= factors[term] * numbers[slots[term]];
    rowUpper[rows[term]] -= factors[term] * numbers[slots[term]];
  }
  return { rowLower, rowUpper };
}

export function rowExpression({ starts, indices, values }: LinearProblem, row: number): Expression {
  return Array.from(indices.subarray(starts[row], starts[row + 1]), (column, at) => [column, values[starts[row] + at]]);
}

/** Of an expression of columns alone. */
export function evaluateExpression(expression: Expression, solution: Float64Array): number {
  return expression.reduce((total, [column, factor]) => total + factor * solution[column], 0);
}
