/** Runs the cases of a test bed in turns across the workers. Each is saved as it goes, and found again by what it is. */
import { z } from 'zod';
import { sum } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import { civilDate, lengthInYears, toDay } from '../../../core/base/time.ts';
import { formatNumber } from '../../../core/base/units.ts';
import { dispatchSettings } from '../../../core/engine/model.ts';
import { tallyNotices } from '../../../core/engine/runs.ts';
import {
  describeCase,
  describeNotices,
  listTestCases,
  startingStates,
  startWarnings,
  testBedStudy,
  testedStepSchema,
  testPlanSchema,
  testSetupSchema,
  testSummarySchema,
  testTimeline,
  type TestBed,
  type TestCase,
  type TestPlan,
  type Trial,
} from '../../../core/studies/operation/index.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import { handler, job, noInput, workerCountSchema, type Context } from '../../api/handler.ts';
import { describeTimeLeft } from '../../api/time-left.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind } from '../../store/results.ts';
import { learnedFingerprint } from '../../workbench/learned/trained.ts';
import { findResult, inputsFingerprint, saveResult } from '../../workbench/results/saved.ts';
import {
  keepNewest,
  shareBasin,
  takeSnapshot,
  waterValuesFor,
  withTrainedModels,
  type Snapshot,
} from './water-values.ts';

const savedCaseSchema = z.object({ steps: z.array(testedStepSchema), summary: testSummarySchema.optional() });
type SavedCase = z.infer<typeof savedCaseSchema>;
type SavedPlan = Omit<TestBed, 'cases'>;

const savedCases = resultKind('dispatch.test-case', savedCaseSchema);
export const savedTestBed = withTrainedModels(testBedStudy);
const MOST_CASES = 120;
const TOO_SHORT =
  'In a test of under a year, the value put on the water left can outweigh the rest, and even perfect foresight may seem to lose.';
const SAVE_MILLISECONDS = 10_000;

function caseKey({ plan, basis, learned = '', storages }: SavedPlan, testCase: TestCase): string {
  return fingerprint({ basis: basis + learned, storages, setup: testSetupSchema.parse(plan), testCase });
}

function withCases(saved: SavedPlan, progress: readonly SavedCase[]): TestBed {
  const cases = listTestCases(saved.plan).map((testCase, index) => ({
    ...testCase,
    stepsDone: progress[index].steps.length,
    summary: progress[index].summary,
  }));
  // The first case that gives a notice stands for the others, whose dates and sums differ.
  const tallied = tallyNotices(cases.map(({ summary }) => summary?.warnings ?? []));
  const notices = [...Map.groupBy(tallied, ({ first }) => first)].flatMap(([first, own]) => {
    const others = own.some(({ count }) => count > 1) ? ', and in part other cases' : '';
    return describeNotices(own.map(({ notice }) => notice)).map(
      (text) => `${describeCase(cases[first])}${others}: ${text}`,
    );
  });
  return { ...saved, cases, warnings: [...saved.warnings, ...notices] };
}

function savedProgress({ results }: Project, saved: SavedPlan): SavedCase[] {
  return listTestCases(saved.plan).map(
    (testCase) => results.get(savedCases, caseKey(saved, testCase)) ?? { steps: [] },
  );
}

/** Format 1 kept the plan apart from its cases. */
export function withSavedCases(project: Project, saved: SavedPlan): TestBed {
  return withCases(saved, savedProgress(project, saved));
}

async function runCases(
  context: Context<TestBed>,
  snapshot: Snapshot,
  saved: SavedPlan,
  trials: readonly Trial[],
  workerCount: number | undefined,
  onFirstSave: () => void,
): Promise<TestBed & { provenance: ResultProvenance }> {
  const { project } = context;
  const workers = context.workers(workerCount);
  const progress = savedProgress(project, saved);
  const paces = trials.map(() => ({ steps: 0, milliseconds: 0, saved: performance.now(), savedSteps: 0 }));
  progress.forEach(({ steps }, index) => (paces[index].savedSteps = steps.length));
  let [hasFailed, hasSaved] = [false, false];

  function save(index: number): void {
    const pace = paces[index];
    if (pace.savedSteps === progress[index].steps.length) return;
    if (!hasSaved) onFirstSave();
    hasSaved = true;
    project.results.put(savedCases, caseKey(saved, trials[index].testCase), progress[index]);
    saveResult(project, testBedStudy, withCases(saved, progress), snapshot);
    Object.assign(pace, { saved: performance.now(), savedSteps: progress[index].steps.length });
  }

  function report(): void {
    const left = progress.map(({ steps }, index) =>
      steps.length === saved.stepCount
        ? 0
        : ((saved.stepCount - steps.length) * paces[index].milliseconds) / paces[index].steps,
    );
    // One case cannot be shared between workers.
    const seconds = Math.max(sum(left) / workers.size, ...left) / 1000;
    const [done, total] = [sum(progress.map(({ steps }) => steps.length)), saved.stepCount * trials.length];
    const time = Number.isNaN(seconds) ? '' : `, ${describeTimeLeft(seconds)} left`;
    context.progress({
      fraction: done / total,
      message: `${formatNumber(done)} of ${formatNumber(total)} steps${time}`,
      partial: withCases(saved, progress),
    });
  }

  async function runCase(trial: Trial, index: number): Promise<void> {
    const basin = shareBasin(snapshot, trial.testCase.minimumGeneration);
    while (!progress[index].summary && !hasFailed) {
      const done = progress[index].steps;
      const { steps, summary, milliseconds } = await workers.run('dispatch.roll', { ...basin, trial, done });
      progress[index] = { steps: [...done, ...steps], summary };
      paces[index].steps += steps.length;
      paces[index].milliseconds += milliseconds;
      if (performance.now() - paces[index].saved > SAVE_MILLISECONDS) save(index);
      report();
    }
  }

  report();
  const failures: unknown[] = [];
  await Promise.all(
    trials.map((trial, index) =>
      runCase(trial, index).catch((error: unknown) => {
        hasFailed = true;
        if (!(error instanceof CancelledError)) failures.push(error);
      }),
    ),
  );
  if (failures.length > 0 && !hasSaved) throw failures[0];
  trials.forEach((_, index) => save(index));
  if (!hasSaved) onFirstSave();
  const result = withCases(saved, progress);
  const provenance = saveResult(project, testBedStudy, result, snapshot);
  if (failures.length > 0) throw failures[0];
  return { ...result, provenance };
}

async function runTestBed(
  given: TestPlan & { workers?: number },
  context: Context<TestBed>,
): ReturnType<typeof runCases> {
  const { project } = context;
  const snapshot = takeSnapshot(project, given);
  const hasMinimum = dispatchSettings(snapshot.model).minimumGeneration !== undefined;
  const plan = testPlanSchema.parse({ ...given, minimumGeneration: hasMinimum ? given.minimumGeneration : [true] });
  const [setup, cases, workers] = [testSetupSchema.parse(plan), listTestCases(plan), context.workers(given.workers)];
  if (cases.length > MOST_CASES)
    throw new InputError(`That makes ${cases.length} cases, and a test bed has at most ${MOST_CASES}.`);
  await workers.run('dispatch.check', { ...shareBasin(snapshot, true), setup });

  const year = civilDate(toDay(plan.from)).year;
  const report = (fraction: number): void => context.progress({ fraction, message: 'Valuing the stored water…' });
  const valued = await Promise.all(
    plan.minimumGeneration.map((minimumGeneration) =>
      waterValuesFor(project, snapshot, workers, { year, minimumGeneration }, report),
    ),
  );
  const { model, series } = snapshot;
  const starts = startingStates(model, series, toDay(plan.from));
  const storages = starts.map(({ storage }) => storage);
  const ofMornings = await workers.run(
    'dispatch.testBedWarnings',
    { ...shareBasin(snapshot, true), setup },
    ({ fraction }) => context.progress({ fraction, message: 'Checking each morning’s forecast…' }),
  );
  const timeline = testTimeline(snapshot, setup);
  const saved = {
    plan,
    basis: inputsFingerprint(snapshot, testBedStudy, { plan }),
    learned: learnedFingerprint(snapshot),
    storages,
    stepCount: timeline.count,
    warnings: [
      ...ofMornings,
      ...startWarnings(model, series, toDay(plan.from), starts),
      ...valued[0].warnings,
      ...(lengthInYears(timeline) < 1 ? [TOO_SHORT] : []),
    ],
  };
  const trials = cases.map((testCase) => ({
    setup,
    testCase,
    storages,
    endValue: plan.endValue,
    waterValues: valued[plan.minimumGeneration.indexOf(testCase.minimumGeneration)].values,
  }));
  return runCases(context, snapshot, saved, trials, given.workers, () => {
    for (const each of valued) each.keep();
    keepNewest(project, savedCases, 2 * MOST_CASES);
  });
}

export const testBedHandlers = {
  /** On cancelling, it gives the cases as far as they have come. Asking for the same again goes on from there. */
  'dispatch.testBed': job('Running the test bed', testPlanSchema.extend({ workers: workerCountSchema }), runTestBed),
  'dispatch.latestTestBed': handler(noInput, (_, { project }) => {
    const found = findResult(project, savedTestBed);
    return found && { ...found.result, provenance: found.provenance };
  }),
};
