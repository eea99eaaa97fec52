/** The saved result of a search. Policies are rows; each parameter and each objective is a column. */
import { z } from 'zod';
import { extent, range, sum } from '../../base/arrays.ts';
import { formatQuantity, plural, QUANTITY_NAMES, type Units } from '../../base/units.ts';
import { columnSchema, decode, mergeSeeds, shortfall, type SeedOutcome } from '../../numerics/optimisers.ts';
import { policySchema, type Operation } from '../model/model.ts';
import { withParameters } from '../model/scenario.ts';
import type { ObjectiveInfo } from '../runs/objectives.ts';
import { settingsSchema } from './settings.ts';
import { objectiveGoal, isGoal, type Study } from './study.ts';
import { orderValveLevels } from './valve-order.ts';
import { stableId } from '../model/ids.ts';

export const objectiveInfoSchema = z.object({
  id: z.string(),
  name: z.string(),
  use: z.enum(['optimise', 'report']),
  direction: z.enum(['minimise', 'maximise']),
  quantity: z.enum(QUANTITY_NAMES),
  /** As the search ended with it, whether set or found. */
  epsilon: z.number().optional(),
  limit: z.number().optional(),
});

const indicatorsSchema = z.object({
  evaluations: z.number(),
  hypervolume: z.number(),
  generationalDistance: z.number(),
  additiveEpsilon: z.number(),
});

export const frontSchema = z
  .object({
    id: z.string(),
    settings: settingsSchema,
    /** A fingerprint of the problem. Fronts that share it were searched on the same system. */
    basis: z.string(),
    operation: policySchema.omit({ name: true, uid: true }),
    objectives: z.array(objectiveInfoSchema).min(1),
    /** Of all seeds together. */
    evaluations: z.int().min(0),
    seconds: z.number().min(0),
    /** If not, the policies are those that come nearest to the limits. */
    feasible: z.boolean(),
    parameters: z.array(columnSchema),
    values: z.array(columnSchema),
    testValues: z.array(columnSchema).optional(),
    /** For each seed. */
    convergence: z.array(z.array(indicatorsSchema)),
    warnings: z.array(z.string()),
  })
  .refine(
    ({ operation, objectives, parameters, values, testValues = values }) =>
      parameters.length === operation.parameters.length &&
      [values, testValues].every(({ length }) => length === objectives.length) &&
      [...parameters, ...values, ...testValues].every(({ length }) => length === values[0].length),
    'Its columns do not match',
  );
export type Front = z.infer<typeof frontSchema>;

export const countPolicies = ({ values }: Pick<Front, 'values'>): number => values[0].length;
export const policyRow = (columns: readonly Float64Array[], policy: number): number[] =>
  columns.map((each) => each[policy]);

export function rowsToColumns(rows: readonly ArrayLike<number>[], width: number): Float64Array[] {
  return range(width).map((index) => {
    const column = new Float64Array(rows.length);
    for (let row = 0; row < rows.length; row++) column[row] = rows[row][index];
    return column;
  });
}

export function isFinished({ evaluations, settings }: Pick<Front, 'evaluations' | 'settings'>): boolean {
  return evaluations >= settings.evaluations * settings.seeds;
}

export function policyOperation({ operation, parameters }: Front, policy: number): Operation {
  return withParameters(operation, policyRow(parameters, policy));
}

/** The place of the policy whose tunable numbers these are. */
export function findPolicy(front: Front, { parameters }: Pick<Operation, 'parameters'>): number | undefined {
  const wanted = front.operation.parameters.map(
    (own) =>
      (parameters.find((each) => stableId(each) === stableId(own)) ?? parameters.find(({ name }) => name === own.name))
        ?.value,
  );
  const index = front.values[0].findIndex((_, policy) =>
    front.parameters.every((column, at) => column[policy] === wanted[at]),
  );
  return index < 0 ? undefined : index;
}

export function describeFailures({ objectives }: Study, outcomes: readonly SeedOutcome[]): string[] {
  const evaluations = sum(outcomes.map(({ state }) => state.evaluations));
  return objectives.filter(isGoal).flatMap(({ name }, goal) => {
    const failures = sum(outcomes.map(({ state }) => state.failures[goal]));
    const where = `${plural(failures, 'policy', 'policies')} of ${evaluations}`;
    return failures > 0 ? [`“${name}” had no value for ${where}, which were left out.`] : [];
  });
}

/** The seeds merged. An objective that is only reported has no values yet. */
export function mergeSeedFronts(
  study: Study,
  outcomes: readonly SeedOutcome[],
  rest: Pick<Front, 'id' | 'basis' | 'seconds' | 'convergence'>,
): Front {
  const { settings, operation, objectives, problem, valves } = study;
  const { feasible, solutions, epsilons } = mergeSeeds(outcomes.map(({ state }) => state));
  const [goals, searched] = [objectives.filter(isGoal), objectives.filter(({ use }) => use === 'optimise')];
  const scores = rowsToColumns(
    solutions.map(({ values }) => values),
    goals.length,
  );
  return {
    ...rest,
    settings,
    operation,
    objectives: objectives.map((each) => ({ ...each, epsilon: epsilons[searched.indexOf(each)] })),
    evaluations: sum(outcomes.map(({ state }) => state.evaluations)),
    feasible,
    parameters: rowsToColumns(
      solutions.map(({ genes }) => orderValveLevels(decode(problem, genes), valves)),
      problem.variables.length,
    ),
    values: objectives.map((each) => scores[goals.indexOf(each)] ?? new Float64Array(solutions.length).fill(NaN)),
    warnings: [...describeFailures(study, outcomes), ...study.warnings],
  };
}

export interface FailingLimit {
  readonly objective: ObjectiveInfo;
  readonly limit: number;
  /** The best that any of the nearest policies does. */
  readonly nearest: number;
}

/** The limits that the nearest policy misses. */
export function failingLimits({ feasible, objectives, values }: Front): FailingLimit[] {
  return objectives.flatMap((objective, index) => {
    const { limit, direction } = objective;
    if (feasible || limit === undefined || !(shortfall(objectiveGoal(objective), values[index][0]) > 0)) return [];
    return [{ objective, limit, nearest: extent(values[index])[direction === 'maximise' ? 1 : 0] }];
  });
}

/** Empty while the front is feasible. */
export function describeInfeasible(front: Front, units: Units): string {
  const failing = failingLimits(front).map(({ objective, limit, nearest }) => {
    const show = (value: number): string => formatQuantity(value, objective.quantity, units);
    const required = `${objective.name} must be ${objective.direction === 'maximise' ? 'at least' : 'at most'} ${show(limit)}`;
    return shortfall(objectiveGoal(objective), nearest) > 0
      ? `${required}, and the nearest policies reach ${show(nearest)}.`
      : `${required}, which no policy meets together with the other limits.`;
  });
  return failing.length === 0 ? '' : `No feasible policy was found. ${failing.join(' ')}`;
}

/** A policy's tunable numbers by name and its scores by id, as commands give them in JSON. */
export function policyDocument(front: Front, policy: number): object {
  const { operation, parameters, objectives, values } = front;
  return {
    parameters: Object.fromEntries(operation.parameters.map(({ name }, at) => [name, parameters[at][policy]])),
    objectives: Object.fromEntries(objectives.map(({ id }, at) => [id, values[at][policy]])),
  };
}
