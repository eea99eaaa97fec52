/** What the steps of one search share: its problem, and the workers that evaluate it. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { range } from '../../../core/base/arrays.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import type { Contents, Operation } from '../../../core/engine/model.ts';
import {
  rowsToColumns,
  isGoal,
  policyRow,
  countPolicies,
  warnOfTestLimits,
  type Front,
  type Settings,
  type Study,
} from '../../../core/engine/search.ts';
import { takeSnapshot, type Indicators, type SeedOutcome } from '../../../core/numerics/optimisers.ts';
import { searchStudy } from '../../../core/studies/search.ts';
import type { Workers } from '../../jobs/pool.ts';
import { share, useShared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { inputsFingerprint } from '../results/saved.ts';
import { searchTasks, type Planned } from './tasks.ts';

export interface Session {
  readonly study: Study;
  /** The project as the search found it. */
  readonly contents: Contents;
  readonly basis: string;
  readonly planned: Planned;
  readonly workers: Workers;
}

export async function openSession(
  { model, series }: Contents,
  workers: Workers,
  asked: Settings,
  saved?: Operation,
): Promise<Session> {
  const study = await workers.run('search.plan', {
    model: share(model),
    series: share(series),
    settings: asked,
    saved,
  });
  const { settings, operation } = study;
  const planned = { plan: share({ model, settings, operation }), series: share(series) };
  const contents = { model, series };
  return { study, contents, basis: inputsFingerprint(contents, searchStudy, { settings }), planned, workers };
}

function taskInput(
  { planned }: Session,
  parameterSets: readonly number[][],
  test: boolean,
): Parameters<(typeof searchTasks)['search.evaluate']>[0] {
  const sets = new Float64Array(parameterSets.length * parameterSets[0].length);
  parameterSets.forEach((set, index) => sets.set(set, index * set.length));
  return { ...planned, sets, count: parameterSets.length, test };
}

/** The values of the goals, for the search itself. */
export async function evaluateGoals(session: Session, parameterSets: number[][]): Promise<number[][]> {
  const { objectives } = session.study;
  const goals = range(objectives.length).filter((index) => isGoal(objectives[index]));
  const flat = await session.workers.run('search.evaluate', taskInput(session, parameterSets, false));
  // The worker is given its next batch before this one is learnt from.
  await nextTurn();
  return parameterSets.map((_, set) => goals.map((goal) => flat[set * objectives.length + goal]));
}

/** Cancelling takes the workers away. What a stopped search still owes is done here, for at most this long. */
const WINDING_UP_MILLISECONDS = 3000;
const here: TaskContext = { progress() {}, stopIfCancelled() {}, cancelled: () => false, use: useShared };

async function orElseHere<Result>(inWorker: Promise<Result>, instead: () => Result): Promise<Result> {
  try {
    return await inWorker;
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
    await nextTurn();
    return instead();
  }
}

const SCORED_AT_ONCE = 128;

/** Every objective of every policy, or nothing if the search was stopped and there is not the time. */
async function scoreFront(session: Session, front: Front, test: boolean): Promise<Float64Array[] | undefined> {
  const width = front.objectives.length;
  let deadline: number | undefined;
  const batches = range(Math.ceil(countPolicies(front) / SCORED_AT_ONCE)).map((batch) => {
    const count = Math.min(SCORED_AT_ONCE, countPolicies(front) - batch * SCORED_AT_ONCE);
    const sets = range(count).map((offset) => policyRow(front.parameters, batch * SCORED_AT_ONCE + offset));
    const input = taskInput(session, sets, test);
    return orElseHere<Float64Array | undefined>(session.workers.run('search.evaluate', input), () => {
      deadline ??= performance.now() + WINDING_UP_MILLISECONDS;
      return performance.now() < deadline ? searchTasks['search.evaluate'](input, here) : undefined;
    });
  });
  const rows = (await Promise.all(batches)).flatMap((flat) =>
    flat ? range(flat.length / width).map((set) => flat.subarray(set * width, (set + 1) * width)) : [],
  );
  return rows.length === countPolicies(front) ? rowsToColumns(rows, width) : undefined;
}

export function measureConvergence(
  { workers }: Session,
  front: Front,
  outcomes: readonly SeedOutcome[],
): Promise<Indicators[][]> {
  if (!front.feasible) return Promise.resolve([]);
  const histories = outcomes.map(({ state, history }) => [
    ...history.filter(({ evaluations }) => evaluations < state.evaluations),
    takeSnapshot(state),
  ]);
  const input = { histories, front: { objectives: front.objectives, values: front.values } };
  return orElseHere(workers.run('search.convergence', input), () => searchTasks['search.convergence'](input));
}

/** A search steers by its objectives alone, so only this brings an overtopped dam or the end of a table to light. */
async function watchFront({ workers, planned }: Session, front: Front, test: boolean): Promise<string[]> {
  const period = test ? front.settings.testPeriod : front.settings.period;
  if (!period || countPolicies(front) === 0) return [];
  const policies = range(countPolicies(front)).map((policy) => policyRow(front.parameters, policy));
  const watching = workers
    .run('search.watch', { ...planned, policies, test })
    .then((lines) => lines.map((line) => `On “${period}”, under ${line}`));
  return orElseHere(watching, () => [
    `The search was stopped, so its runs on “${period}” were not checked for warnings.`,
  ]);
}

/** Adds what is only worth computing once: reported objectives, the test period, the last indicators and warnings. */
export async function completeFront(session: Session, front: Front, outcomes: readonly SeedOutcome[]): Promise<Front> {
  const [lacksReported, { testPeriod }] = [!session.study.objectives.every(isGoal), front.settings];
  const [convergence, values, testValues, ...noticed] = await Promise.all([
    measureConvergence(session, front, outcomes),
    lacksReported ? scoreFront(session, front, false) : front.values,
    testPeriod ? scoreFront(session, front, true) : undefined,
    watchFront(session, front, false),
    watchFront(session, front, true),
  ]);
  const complete = { ...front, values: values ?? front.values, testValues, convergence };
  const unscored = [
    ...(values ? [] : ['in the objectives that are only reported']),
    ...(testPeriod && !testValues ? [`on “${testPeriod}”`] : []),
  ].map((where) => `The search was stopped before its policies were scored ${where}.`);
  return { ...complete, warnings: [...unscored, ...warnOfTestLimits(complete), ...front.warnings, ...noticed.flat()] };
}
