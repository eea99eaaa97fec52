/** The value of stored water takes seconds to compute and holds for a year, so the project keeps it. */
import type { OnProgress } from '../../../core/base/protocol.ts';
import { choose, settingsOf, type Contents } from '../../../core/engine/model.ts';
import type { IssuedForecasts } from '../../../core/inflows/learned.ts';
import {
  seriesToForecast,
  waterValuesSchema,
  type TestSetup,
  type WaterValues,
} from '../../../core/studies/operation/index.ts';
import type { Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind, type ResultKind } from '../../store/results.ts';
import { learnedForecasts } from '../../workbench/learned/saved.ts';
import type { OfBasin } from './tasks.ts';

const waterValues = resultKind('dispatch.water-values', waterValuesSchema);
const VALUES_KEPT = 12;
const NO_EARLIER_YEAR =
  'No whole year of flows, or no value of another series in use, comes before this year, so the water left at the end is valued at the price of exports.';

/** The model and the series as a call found them. The user may edit on while it runs. */
export interface Snapshot extends Pick<Contents, 'model' | 'series'> {
  /** The series that the call takes as known ahead, besides those that the project lists. */
  readonly knownAhead?: readonly string[];
  /** Only where the call forecasts with them. */
  readonly learned?: readonly IssuedForecasts[];
}

export function snapshotOf(project: Project, { knownAhead = [], source }: Partial<TestSetup> = {}): Snapshot {
  const { model, series } = project;
  return {
    model,
    series,
    knownAhead: knownAhead.map((name) => choose(series, name, 'series').name),
    learned: source === 'learned' ? learnedForecasts(project, seriesToForecast(model, series)) : undefined,
  };
}

export function ofBasin({ model, series, knownAhead = [], learned }: Snapshot, minimumGeneration: boolean): OfBasin {
  return {
    model: share(model),
    series: share(series),
    minimumGeneration,
    knownAhead,
    learned: learned && share(learned),
  };
}

/** Raised when a mended forecast gives other answers, so that those saved before do not pass as current. */
const FORECAST_EDITION = 2;

/** Of all that a decision hangs on: moving an element on the schematic, or adding an objective, changes nothing. */
export function basisOf({ model, series }: Snapshot, dispatch: object = settingsOf(model)): string {
  const { step, derivedSeries, zones, rules, parameters } = model;
  const elements = model.elements.map((element) => ({
    ...element,
    position: undefined,
    note: undefined,
    guesses: undefined,
  }));
  return fingerprint({
    edition: FORECAST_EDITION,
    step,
    elements,
    derivedSeries,
    zones,
    rules,
    parameters,
    dispatch,
    series: series.map(fingerprint),
  });
}

export function keepNewest({ results }: Project, kind: ResultKind<unknown>, count: number): void {
  for (const { key } of results.list(kind).slice(0, -count)) results.remove(kind, key);
}

export interface Valued {
  /** Undefined where no whole year comes before. */
  readonly values: WaterValues | undefined;
  readonly warnings: readonly string[];
  /** Called once the work has proved sound, so that bad input leaves the project as it was. */
  keep(): void;
}

/** For a project that cannot be written to. */
let latest: { key: string; values: WaterValues | undefined } | undefined;

export async function waterValuesFor(
  project: Project,
  snapshot: Snapshot,
  workers: Workers,
  { year, minimumGeneration }: { year: number; minimumGeneration: boolean },
  onProgress: OnProgress,
): Promise<Valued> {
  const settings = { ...settingsOf(snapshot.model), horizon: 0, catchments: [], forecasts: [] };
  const key = `${basisOf(snapshot, settings)} ${year} ${minimumGeneration} ${JSON.stringify(snapshot.knownAhead)}`;
  const saved = project.results.get(waterValues, key);
  const input = { ...ofBasin(snapshot, minimumGeneration), year };
  const values =
    saved ??
    (latest?.key === key
      ? latest.values
      : await workers.run('dispatch.waterValues', input, ({ fraction = 0 }) => onProgress(fraction)));
  latest = { key, values };
  return {
    values,
    warnings: values?.warnings ?? [NO_EARLIER_YEAR],
    keep() {
      if (saved || !values || project.readOnly) return;
      project.results.put(waterValues, key, values);
      keepNewest(project, waterValues, VALUES_KEPT);
    },
  };
}
