/** The value of stored water takes seconds to compute and holds for a year, so the project keeps it. */
import { waterValuesSchema, type WaterValues } from '../../../../core/dispatch/end-value.ts';
import { settingsOf } from '../../../../core/dispatch/settings.ts';
import type { OnProgress } from '../../../../core/progress.ts';
import type { Contents } from '../../../../core/project/contents.ts';
import type { Workers } from '../../../jobs/pool.ts';
import { share } from '../../../jobs/shared.ts';
import type { OfBasin } from '../../../jobs/tasks/dispatch.ts';
import { fingerprint } from '../../../store/checksum.ts';
import type { Project } from '../../../store/project.ts';
import { resultKind, type ResultKind } from '../../../store/results.ts';

const waterValues = resultKind('dispatch.water-values', waterValuesSchema);
const VALUES_KEPT = 12;

/** The model and the series as a call found them. The user may edit on while it runs. */
export type Snapshot = Pick<Contents, 'model' | 'series'>;

export const snapshotOf = ({ model, series }: Snapshot): Snapshot => ({ model, series });

export function ofBasin({ model, series }: Snapshot, minimumGeneration: boolean): OfBasin {
  return { model: share(model), series: share(series), minimumGeneration };
}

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
  const key = `${basisOf(snapshot, settings)} ${year} ${minimumGeneration}`;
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
    keep() {
      if (saved || !values || project.readOnly) return;
      project.results.put(waterValues, key, values);
      keepNewest(project, waterValues, VALUES_KEPT);
    },
  };
}

export const NO_EARLIER_YEAR =
  'No whole year of flows comes before this one, so the water left at the end is valued at the price of exports.';
