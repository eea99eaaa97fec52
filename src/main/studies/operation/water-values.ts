/** The value of stored water takes seconds to compute and holds for a year, so the project keeps it. */
import { attempt } from '../../../core/base/errors.ts';
import type { OnProgress } from '../../../core/base/protocol.ts';
import type { Series } from '../../../core/base/series.ts';
import { dayOf } from '../../../core/base/time.ts';
import { choose, dailySeries, dispatchSettings, seriesToForecast, type Contents } from '../../../core/engine/model.ts';
import { recordOnMorning } from '../../../core/inflows/ensembles.ts';
import type { IssuedForecasts } from '../../../core/inflows/learned.ts';
import {
  OPERATION_READS,
  operationSubject,
  trainWaterValues,
  waterValuesSchema,
  type TestSetup,
  type ValueWorkers,
  type WaterValues,
} from '../../../core/studies/operation/index.ts';
import type { StudyDefinition } from '../../../core/studies/study.ts';
import type { Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';
import { resultKind, type ResultKind } from '../../store/results.ts';
import { forecastsForSource, learnedFingerprint, usableForecasts } from '../../workbench/learned/trained.ts';
import { inputsFingerprint, type SavedStudy } from '../../workbench/results/saved.ts';
import type { SharedBasin } from './tasks.ts';

const waterValues = resultKind('dispatch.value-cuts', waterValuesSchema);
const VALUES_KEPT = 12;
const NO_EARLIER_YEAR =
  'No whole year of flows, or no value of another series in use, comes before this year, so the water left at the end is valued at the price of exports.';

/** The model and the series as a call found them. The user may edit on while it runs. */
export interface Snapshot extends Pick<Contents, 'model' | 'series'> {
  /** The series that the call takes as known ahead, besides those that the project lists. */
  readonly knownAhead?: readonly string[];
  /** Only where the call forecasts with them. */
  readonly learned?: readonly IssuedForecasts[];
  /** Of trained models that are passed over. */
  readonly warnings?: readonly string[];
}

export function takeSnapshot(project: Project, { knownAhead = [], source }: Partial<TestSetup> = {}): Snapshot {
  const { model, series } = project;
  return {
    model,
    series,
    knownAhead: knownAhead.map((name) => choose(series, name, 'series').name),
    ...forecastsForSource(project, () => seriesToForecast(model, dailySeries(project)), source),
  };
}

export function shareBasin(
  { model, series, knownAhead = [], learned }: Snapshot,
  minimumGeneration: boolean,
): SharedBasin {
  return {
    model: share(model),
    series: share(series),
    minimumGeneration,
    knownAhead,
    learned: learned?.length ? share(learned) : undefined,
  };
}

/** A result that was forecast by trained models no longer holds once one of them is trained again. */
export function withTrainedModels<Result extends Request & { learned?: string }, Request>(
  study: StudyDefinition<Result, Request>,
  flowsForecast: (contents: Contents, result: Result) => readonly Series[] = (contents) =>
    seriesToForecast(contents.model, dailySeries(contents)),
): SavedStudy<Result, Request> {
  return {
    ...study,
    changedWork(project, result) {
      if (result.learned === undefined) return [];
      const { value: learned } = attempt(() => usableForecasts(project, flowsForecast(project, result)).learned);
      return learnedFingerprint({ learned }) === result.learned ? [] : ['trained models'];
    },
  };
}

export function keepNewest({ results, readOnly }: Project, kind: ResultKind<unknown>, count: number): void {
  if (readOnly) return;
  for (const { key } of results.list(kind).slice(0, -count)) results.remove(kind, key);
}

export interface Valued {
  /** Undefined where no whole year comes before. */
  readonly values: WaterValues | undefined;
  readonly warnings: readonly string[];
  /** Called once the work has proved sound, so that bad input leaves the project as it was. */
  keep(): void;
}

function valueWorkersAcross(workers: Workers, input: SharedBasin & { year: number }): ValueWorkers {
  return {
    year: (path) => workers.run('dispatch.typicalYear', { ...input, path }),
    improve: (year, pass) => workers.run('dispatch.improveValues', { year: share(year), pass }),
    appraise: (year, pass, withGap) => workers.run('dispatch.appraiseValues', { year: share(year), pass, withGap }),
  };
}

export async function waterValuesFor(
  project: Project,
  snapshot: Snapshot,
  workers: Workers,
  { year, minimumGeneration }: { year: number; minimumGeneration: boolean },
  onProgress: OnProgress,
): Promise<Valued> {
  const dispatch = { ...dispatchSettings(snapshot.model), horizon: 1, catchments: [], forecasts: [] };
  // They rest on what was known on New Year's Day, so a morning's readings and forecasts do not call for new ones.
  const daily = dailySeries(snapshot);
  const knownAhead = [...dispatch.knownAhead, ...(snapshot.knownAhead ?? []).map((series) => ({ series }))];
  const record = recordOnMorning(daily, dayOf(year, 1, 1), { knownAhead });
  const contents = { model: { ...snapshot.model, dispatch }, series: daily.map((each) => record.known(each)) };
  const basis = inputsFingerprint(contents, { subject: operationSubject, reads: OPERATION_READS }, undefined);
  const key = `${basis} ${year} ${minimumGeneration} ${JSON.stringify(snapshot.knownAhead)}`;
  const saved = project.results.get(waterValues, key);
  const input = { ...shareBasin(snapshot, minimumGeneration), year };
  const values = saved ?? (await trainWaterValues(valueWorkersAcross(workers, input), onProgress));
  return {
    values,
    warnings: values?.warnings ?? [NO_EARLIER_YEAR],
    keep() {
      if (saved || !values) return;
      project.results.put(waterValues, key, values);
      keepNewest(project, waterValues, VALUES_KEPT);
    },
  };
}
