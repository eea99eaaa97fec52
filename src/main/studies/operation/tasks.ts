import type { FileContent } from '../../../core/base/protocol.ts';
import { findByName } from '../../../core/base/series.ts';
import type { Day } from '../../../core/base/time.ts';
import { dailySeries, dispatchSettings, type Catchment } from '../../../core/engine/model.ts';
import { calibrate, storedSeries, type CalibrationOptions } from '../../../core/inflows/catchments.ts';
import { hindcast, verify, type HindcastPlan } from '../../../core/inflows/ensembles.ts';
import type { IssuedForecasts } from '../../../core/inflows/learned.ts';
import { loadSolver } from '../../../core/numerics/linear-programming.ts';
import { warnOfDailyMeans } from '../../../core/studies/daily.ts';
import {
  advanceTestCase,
  appraiseValues,
  assessSituation,
  checkRecord,
  createBasin,
  explainMember,
  improveValues,
  listCandidates,
  morningForecast,
  outlookAfter,
  readLevels,
  sheetOutlook,
  solveMaster,
  solveMembers,
  summarise,
  takeFirstStep,
  testBedWarnings,
  testTimeline,
  typicalYear,
  valueCurves,
  writeBriefing,
  type Basin,
  type FirstStep,
  type ForecastRequest,
  type Master,
  type MemberBatch,
  type MemberSolution,
  type Morning,
  type OperatingPath,
  type Pass,
  type Programme,
  type Situation,
  type TestedStep,
  type Trial,
  type TypicalYear,
  type WaterValues,
} from '../../../core/studies/operation/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

export interface SharedBasin extends SharedProject {
  readonly minimumGeneration: boolean;
  readonly knownAhead: readonly string[];
  readonly learned?: Shared<readonly IssuedForecasts[]>;
}
type OfSituation = SharedBasin & { readonly situation: Shared<Situation> };
type OfPass = { readonly year: Shared<TypicalYear>; readonly pass: Pass };
type OfProgramme = { readonly programme: Shared<Programme> };

/** A basin keeps its fits and its catchments' states, so a worker keeps the latest of each kind. */
const basins = new Map<boolean, { readonly key: string; readonly basin: Basin }>();

export function loadBasin(
  { model, series, minimumGeneration, knownAhead, learned }: SharedBasin,
  context: TaskContext,
): Basin {
  const key = JSON.stringify([model.id, series.id, knownAhead, learned?.id]);
  const kept = basins.get(minimumGeneration);
  if (kept?.key === key) return kept.basin;
  const own = dispatchSettings(context.use(model));
  const settings = {
    ...own,
    knownAhead: [...own.knownAhead, ...knownAhead.map((name) => ({ series: name }))],
    ...(!minimumGeneration && { minimumGeneration: undefined }),
  };
  const basin = createBasin(context.use(model), context.use(series), settings, learned && context.use(learned));
  basins.set(minimumGeneration, { key, basin });
  return basin;
}

/** A turn of a test bed's case: long enough to outweigh its messages, short enough for all cases to advance together. */
const TURN_MILLISECONDS = 2000;

export const dispatchTasks = {
  async 'dispatch.typicalYear'(input: SharedBasin & { year: number; path?: OperatingPath }, context: TaskContext) {
    return typicalYear(await loadSolver(), loadBasin(input, context), input.year, input.path);
  },
  async 'dispatch.improveValues'({ year, pass }: OfPass, context: TaskContext) {
    return improveValues(await loadSolver(), context.use(year), pass);
  },
  async 'dispatch.appraiseValues'({ year, pass, withGap }: OfPass & { withGap: boolean }, context: TaskContext) {
    return appraiseValues(await loadSolver(), context.use(year), pass, withGap);
  },
  'dispatch.valueCurves'(input: SharedBasin & { values: WaterValues; day: Day }, context: TaskContext) {
    return valueCurves(loadBasin(input, context), input.values, input.day);
  },
  async 'dispatch.situation'(input: SharedBasin & { morning: Morning }, context: TaskContext) {
    return assessSituation(await loadSolver(), loadBasin(input, context), input.morning);
  },
  'dispatch.forecast'(input: SharedBasin & { morning: ForecastRequest }, context: TaskContext) {
    const basin = loadBasin(input, context);
    return sheetOutlook(basin, input.morning, morningForecast(basin, input.morning));
  },
  'dispatch.explain'(input: SharedBasin & { morning: Morning; on: string; member: number }, context: TaskContext) {
    return explainMember(loadBasin(input, context), input.morning, input.on, input.member);
  },
  async 'dispatch.members'(input: OfProgramme & { batch: MemberBatch }, context: TaskContext) {
    return solveMembers(await loadSolver(), context.use(input.programme), input.batch);
  },
  async 'dispatch.master'(input: OfProgramme & { master: Master }, context: TaskContext) {
    return solveMaster(await loadSolver(), context.use(input.programme), input.master);
  },
  'dispatch.candidates'(input: OfSituation & { flows: readonly number[] }, context: TaskContext) {
    return listCandidates(loadBasin(input, context), context.use(input.situation), input.flows);
  },
  'dispatch.firstStep'(input: OfSituation & { flows: readonly number[] }, context: TaskContext) {
    return takeFirstStep(loadBasin(input, context), context.use(input.situation), input.flows);
  },
  async 'dispatch.outlook'(
    input: OfSituation & { first: FirstStep; later: readonly MemberSolution[] },
    context: TaskContext,
  ) {
    const [solver, basin, situation] = [await loadSolver(), loadBasin(input, context), context.use(input.situation)];
    return outlookAfter(solver, basin, situation, input.first, input.later, reporter(context));
  },
  async 'dispatch.briefing'(input: OfSituation, context: TaskContext) {
    return writeBriefing(await loadSolver(), loadBasin(input, context), context.use(input.situation));
  },
  /** Refuses a project that cannot be dispatched, or tested over the given dates. */
  'dispatch.check'(input: SharedBasin & { setup?: Trial['setup'] }, context: TaskContext) {
    const basin = loadBasin(input, context);
    if (input.setup) checkRecord(basin, testTimeline(basin, input.setup));
  },
  'dispatch.testBedWarnings'(input: SharedBasin & { setup: Trial['setup'] }, context: TaskContext) {
    return testBedWarnings(loadBasin(input, context), input.setup, reporter(context));
  },
  async 'dispatch.roll'(input: SharedBasin & { trial: Trial; done: readonly TestedStep[] }, context: TaskContext) {
    const start = performance.now();
    const [solver, basin] = [await loadSolver(), loadBasin(input, context)];
    const goesOn = (): boolean => !context.cancelled() && performance.now() - start < TURN_MILLISECONDS;
    const steps = await advanceTestCase(solver, basin, input.trial, input.done, goesOn);
    const milliseconds = performance.now() - start;
    const all = [...input.done, ...steps];
    const isWhole = all.length === testTimeline(basin, input.trial.setup).count;
    return { steps, milliseconds, summary: isWhole ? summarise(basin, input.trial, all) : undefined };
  },
  'dispatch.calibrate'(
    input: Pick<SharedBasin, 'model' | 'series'> & { catchment: Catchment; options: CalibrationOptions },
    context: TaskContext,
  ) {
    const [model, stored] = [context.use(input.model), context.use(input.series)];
    const { catchment, options } = input;
    const result = calibrate(
      catchment,
      dailySeries({ model, series: stored }),
      options,
      model.units,
      reporter(context),
    );
    const names = [catchment.flow, catchment.precipitation, catchment.temperature, catchment.evaporation];
    const read = names.flatMap((name) => (name && findByName(stored, name)) || []);
    return { ...result, warnings: [...warnOfDailyMeans(read), ...result.warnings] };
  },
  'dispatch.verify'(
    input: Pick<SharedBasin, 'model' | 'series' | 'learned'> & { flow: string; plan: HindcastPlan },
    context: TaskContext,
  ) {
    const [model, stored] = [context.use(input.model), context.use(input.series)];
    const series = dailySeries({ model, series: stored });
    const inputs = {
      settings: dispatchSettings(model),
      series,
      units: model.units,
      learned: input.learned && context.use(input.learned),
    };
    const { hindcasts, warnings, ...made } = hindcast(
      inputs,
      storedSeries(series, input.flow),
      input.plan,
      reporter(context),
    );
    const scores = verify(hindcasts);
    const ofStep = warnOfDailyMeans(stored.filter(({ name }) => name === input.flow));
    return { ...made, ...scores, warnings: [...ofStep, ...warnings, ...scores.warnings] };
  },
  'dispatch.readLevels'(input: Pick<SharedBasin, 'model'> & { file: FileContent; day: Day }, context: TaskContext) {
    return readLevels(context.use(input.model), input.file, input.day);
  },
};
