/** A run in which every step starts from the record, so that no difference is carried on to the next. */
import type { Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { timelineBetween, type Timeline } from '../../base/time.ts';
import { quotedNames } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Model, Period } from '../model/model.ts';
import { ofKind } from '../schema/elements/index.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import { variableOf } from '../schema/values.ts';
import { createSeriesReader, type SeriesReader } from '../scope/series-reader.ts';
import type { System } from '../simulation/system.ts';
import { recordedValues } from './recorded-values.ts';

/** At the end of the step before the first. NaN where there is no record of that. */
export function recordedStartingStorage(
  model: Model,
  series: readonly AnySeries[],
  { instants, step, timeZone }: Timeline,
  reservoir: string,
): number {
  const before = timelineBetween(2 * instants[0] - instants[1], instants[0], step, timeZone);
  const reader = createSeriesReader(series, model.derivedSeries, before);
  return recordedValues(model, reader, variableOf(reservoir, 'storage'), 'allowed')?.at(-1) ?? NaN;
}

export function withRecordedStarts(
  model: Model,
  series: readonly AnySeries[],
  timeline: Timeline,
  period: Period,
): Period {
  const recorded = ofKind(model.elements, 'reservoir').flatMap((reservoir) => {
    const { storageAt, bedLevel } = lakeGeometry(reservoir);
    const storage = Math.max(recordedStartingStorage(model, series, timeline, reservoir.name), storageAt(bedLevel));
    return Number.isNaN(storage) ? [] : { reservoir: reservoir.name, storage };
  });
  return { ...period, storages: [...recorded, ...period.storages] };
}

/**
 * Hands on the recorded storage in place of the simulated one, and the recorded release too, from which a ramp limit
 * starts. In a gap the simulated value stays. Gives what the run must say of this.
 */
export function followRecord(model: Model, reader: SeriesReader, { decisions, scope }: System): Problem {
  const { graph } = scope;
  const recordedOr = (record: Float64Array | undefined, otherwise: Node): Node =>
    record
      ? graph.select(
          graph.less(0, graph.input(record.map((value) => Number(!Number.isNaN(value))))),
          graph.input(record.map((value) => value || 0)),
          otherwise,
        )
      : otherwise;
  const followed = [...decisions].flatMap(([name, { pool, scope: atStart, release }]) => {
    const [storages, releases, outflows] = (['storage', 'release', 'outflow'] as const).map((variable) =>
      recordedValues(model, reader, variableOf(name, variable), 'allowed'),
    );
    if (!storages) return [];
    const { storage, spill, release: ruled } = release.variables;
    const spilt = spill ?? graph.node(0);
    const outflow = recordedOr(outflows, graph.add(recordedOr(releases, ruled), spilt));
    graph.setNext(pool.storage, graph.max(recordedOr(storages, storage), pool.emptyStorage));
    graph.setNext(atStart.signal(variableOf(name, 'outflow')), outflow);
    graph.setNext(atStart.signal(variableOf(name, 'release')), recordedOr(releases, graph.excess(outflow, spilt)));
    return name;
  });
  const message =
    followed.length > 0
      ? `Each step starts from the recorded storage of ${quotedNames(followed)}, and in a gap from the simulated one.`
      : 'No reservoir has a record of its storage or its level, so each step starts from the simulated storage.';
  return { where: 'Recorded operation', message, warning: true };
}
