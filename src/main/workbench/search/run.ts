import { sum } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { CancelledError, type Progress } from '../../../core/base/protocol.ts';
import { formatNumber } from '../../../core/base/units.ts';
import {
  describeFailures,
  mergeSeedFronts,
  listSeeds,
  type Front,
  type Settings,
} from '../../../core/engine/search.ts';
import {
  LAG,
  recordHistory,
  searchSeed,
  startSearch,
  suitsProblem,
  type SeedOutcome,
} from '../../../core/numerics/optimisers.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import { searchStudy } from '../../../core/studies/search.ts';
import type { Context } from '../../api/handler.ts';
import { describeTimeLeft } from '../../api/time-left.ts';
import { freshProvenance } from '../results/saved.ts';
import { loadSeed, removeSearch, saveSearch, withSearch } from './saved.ts';
import { completeFront, measureConvergence, evaluateGoals, openSession, type Session } from './session.ts';

export function startSeed({ study }: Session, seed: number): SeedOutcome {
  return { state: startSearch(study.problem, study.settings.algorithm, seed), history: [] };
}

const foundNothing = ({ state }: SeedOutcome): boolean =>
  state.archive.members.length + state.archive.nearest.length === 0;

/** After this many without one usable score, the fault is in the objective and not in the policies. */
const PATIENCE = 2000;

export function refuseUnscored({ study }: Session, outcomes: readonly SeedOutcome[]): void {
  if (!outcomes.every(foundNothing) || outcomes.every(({ state }) => state.evaluations === 0)) return;
  const advice = 'Check that the period is long enough for it, and that every formula has a value.';
  throw new InputError(`No policy could be scored. ${describeFailures(study, outcomes)[0]} ${advice}`);
}

/** Takes the seeds on side by side, until they have had their evaluations or the call is cancelled. */
export async function advanceSeeds(
  session: Session,
  outcomes: readonly SeedOutcome[],
  context: Pick<Context, 'signal' | 'progress'>,
  onBatch?: () => void,
): Promise<void> {
  const { problem, settings } = session.study;
  const done = (): number => sum(outcomes.map(({ state }) => Math.min(state.evaluations, settings.evaluations)));
  const total = settings.evaluations * outcomes.length;
  // Timed from the first result, which includes starting the workers and compiling.
  let first: { time: number; done: number } | undefined;
  let reported = 0;
  function report(): void {
    const now = performance.now();
    first ??= { time: now, done: done() };
    if (now - reported < 100) return;
    reported = now;
    const seconds = (((now - first.time) / 1000) * (total - done())) / (done() - first.done);
    const left = now - first.time > 500 ? `, ${describeTimeLeft(seconds)} left` : '';
    const message = `${formatNumber(done())} of ${formatNumber(total)} evaluations${left}`;
    context.progress({ fraction: done() / total, message });
  }

  // Two batches for each worker, so that none waits, and a multiple of the kernel's eight lanes in each.
  const batchesAtOnce = Math.ceil((2 * session.workers.size) / outcomes.length);
  const stop = new AbortController();
  const signal = AbortSignal.any([context.signal, stop.signal]);
  const runs = outcomes.map(({ state, history }) =>
    searchSeed(problem, state, {
      evaluations: settings.evaluations,
      evaluate: (sets) => evaluateGoals(session, sets),
      batchSize: 8 * Math.max(1, Math.floor(Math.min(state.waiting.length, LAG) / Math.max(2, batchesAtOnce) / 8)),
      batchesAtOnce,
      signal,
      onBatch() {
        recordHistory(history, state);
        if (state.evaluations >= PATIENCE) refuseUnscored(session, outcomes);
        report();
        onBatch?.();
      },
    }).catch((error: unknown) => stop.abort(error)),
  );
  await Promise.all(runs);
  if (stop.signal.aborted && !(stop.signal.reason instanceof CancelledError)) throw stop.signal.reason;
}

/** Does `work` when called, but so seldom that it takes no more than `share` of the time. */
function paced(leastMilliseconds: number, share: number, work: () => Promise<void> | void): () => Promise<void> | void {
  let due = performance.now() + leastMilliseconds;
  return () => {
    const began = performance.now();
    if (began < due) return;
    due = Infinity;
    const rest = (): void => {
      due = performance.now() + Math.max(leastMilliseconds, (performance.now() - began) / share);
    };
    const pending = work();
    return pending ? pending.then(rest) : rest();
  };
}

export interface RunOptions {
  readonly id: string;
  readonly resumed?: Front;
  /** Whether the front so far is sent with the progress. */
  readonly live: boolean;
}

/** A whole search, saved as it goes. Cancelled, it gives what it has found. */
export async function runSearch(
  session: Session,
  options: RunOptions,
  context: Context<Front>,
): Promise<Front & { provenance: ResultProvenance }> {
  const { id, resumed, live } = options;
  const { project } = context;
  const { study, contents, basis } = session;
  const outcomes = listSeeds(study.settings).map(
    (seed) => (resumed && loadSeed(project, id, seed)) ?? startSeed(session, seed),
  );
  if (!outcomes.every((outcome) => suitsProblem(outcome, study.problem)))
    throw new InputError(`The checkpoint of search ${id} does not suit its rules. Start a new search.`);

  const began = performance.now();
  const seconds = (): number => (resumed?.seconds ?? 0) + (performance.now() - began) / 1000;
  let convergence = resumed?.convergence ?? [];
  const current = (): Front => mergeSeedFronts(study, outcomes, { id, basis, seconds: seconds(), convergence });
  let shown = current();
  if (!resumed) saveSearch(project, contents, shown, []);

  let told: Progress<never> = {};
  const progress = (latest: Progress<never>): void => context.progress((told = latest));
  const checkpoint = paced(2000, 0.008, () => saveSearch(project, contents, current(), outcomes));
  const show = paced(300, 0.03, () => context.progress({ ...told, partial: (shown = current()) }));
  const measure = paced(400, 0.08, async () => void (convergence = await measureConvergence(session, shown, outcomes)));
  try {
    await advanceSeeds(session, outcomes, { signal: context.signal, progress }, () => {
      checkpoint();
      if (!live) return;
      show();
      // The last indicators are computed again below, where a failure is reported.
      measure()?.catch(() => undefined);
    });
    refuseUnscored(session, outcomes);
  } catch (error) {
    if (!project.readOnly && outcomes.every(foundNothing)) removeSearch(project, id);
    throw error;
  }
  const merged = current();
  saveSearch(project, contents, merged, outcomes);
  if (merged.settings.testPeriod) progress({ ...told, message: 'Scoring the front on the test period' });
  const front = { ...(await completeFront(session, merged, outcomes)), seconds: seconds() };
  saveSearch(project, contents, front, []);
  return { ...front, provenance: freshProvenance(contents, searchStudy, front) };
}

export function runNewSearch(
  { settings, workers, live = false }: { settings: Settings; workers?: number; live?: boolean },
  context: Context<Front>,
): Promise<Front> {
  return withSearch(context.project, undefined, async (id) =>
    runSearch(await openSession(context.project, context.workers(workers), settings), { id, live }, context),
  );
}
