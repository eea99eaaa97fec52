/** Something wrong with a model, placed for the user (`where`) and for the window (`path`). */
export interface Problem {
  /** Empty for what concerns a whole result. */
  readonly where: string;
  readonly message: string;
  readonly path?: readonly (string | number)[];
  /** A warning does not stop a run. */
  readonly warning?: boolean;
  /** Where the run's step is too long, one that would do, written like `1h`. */
  readonly shorterStep?: string;
}

/** Bad input, as opposed to a defect: its message is all that the user needs to see. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Undefined where the input is refused. A defect is still thrown. */
export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function describeProblem(problem: Problem): string {
  return problem.where ? `${problem.where}: ${problem.message}` : problem.message;
}

/** What a result's `warnings` list holds: a fallback that was taken, or a reason to doubt a number. */
export type Warning = string | Problem;

export function describeWarning(warning: Warning): string {
  return typeof warning === 'string' ? warning : describeProblem(warning);
}

const PROBLEMS_SHOWN = 8;

export function refuseProblems(problems: readonly Problem[]): void {
  const lines = problems.filter((problem) => !problem.warning).map(describeProblem);
  if (lines.length === 0) return;
  const hidden = lines.length - PROBLEMS_SHOWN;
  const more = hidden > 0 ? [`… and ${hidden} more.`] : [];
  throw new InputError([...lines.slice(0, PROBLEMS_SHOWN), ...more].join('\n'));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Unwraps a value that an earlier check has guaranteed. */
export function required<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new Error(`Internal error: no ${what}`);
  return value;
}

/** The work's result, or the message of the bad input that stopped it. */
export function attempt<Value>(work: () => Value): { value?: Value; problem?: string } {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}
