/** How each reservoir went through a month: by the record and, where that is silent, by the log. */
import { range } from '../../../base/arrays.ts';
import { createTimeline, DAILY, type Timeline } from '../../../base/time.ts';
import { stableId, type Contents } from '../../../engine/model.ts';
import type { Store } from '../basin.ts';
import { ORIGINS } from '../starts.ts';
import { amendedValue, type LogEntry } from './entry.ts';
import { meanOverSpans, type OrderedSpan } from './orders.ts';
import { createRecordReader } from './record.ts';

export interface Known {
  /** NaN where it is missing. */
  readonly value: number;
  readonly origin: 'measured' | 'bridged' | 'ordered' | 'missing';
}

export interface ReservoirCourse {
  readonly store: Store;
  /** At the start of each step, and then at the end of the last. */
  readonly levels: readonly Known[];
  /** `release` leaves out the spill, and is taken where only that is recorded. */
  readonly flowKind: 'outflow' | 'release';
  readonly flows: readonly Known[];
  /** Of the day before the month. */
  readonly flowBefore: number;
  readonly orderedFlows: readonly number[];
  readonly orderedPowers: readonly number[];
}

const firstKnown = (...candidates: [value: number | undefined, origin: Known['origin']][]): Known => {
  const [value = NaN, origin] = candidates.find(([each]) => Number.isFinite(each)) ?? [NaN, 'missing'];
  return { value, origin };
};

/** `entries` are those in force, up to the first moment after the month. */
export function reservoirCourses(
  contents: Contents,
  stores: readonly Store[],
  timeline: Timeline,
  entries: readonly LogEntry[],
  orders: readonly OrderedSpan[],
): ReservoirCourse[] {
  const { first, last, edges, instants, count, timeZone } = timeline;
  const byDay = createRecordReader(contents, createTimeline(first - 1, last, DAILY, timeZone));
  const byStep = createRecordReader(contents, timeline);
  return stores.map((store) => {
    const [id, { name }] = [stableId(store.reservoir), store];
    const recordedLevels = byDay.variable(name, 'level');
    const levels = range(count + 1).map((edge) => {
      const entry = entries.find(({ time }) => time === instants[edge]);
      const logged = entry?.reservoirs.find((each) => each.id === id);
      const dayBefore = edges[edge] - first;
      const recorded = recordedLevels?.values[dayBefore];
      return firstKnown(
        [entry && amendedValue(entry, id, 'level'), 'measured'],
        [recordedLevels?.isMeasured[dayBefore] ? recorded : undefined, 'measured'],
        [logged?.levelOrigin === ORIGINS.entered ? logged.level : undefined, 'measured'],
        [recorded, 'bridged'],
      );
    });
    const flowKind = byStep.variable(name, 'release') && !byStep.variable(name, 'outflow') ? 'release' : 'outflow';
    const recorded = byStep.variable(name, flowKind);
    const own = orders.filter((span) => span.id === id);
    const ordered = (read: (span: OrderedSpan) => number | undefined): number[] =>
      range(count).map((step) => meanOverSpans(own, { from: instants[step], to: instants[step + 1] }, read));
    const orderedFlows = ordered((span) => span[flowKind]);
    return {
      store,
      levels,
      flowKind,
      flows: orderedFlows.map((flow, step) =>
        firstKnown([recorded?.values[step], recorded?.isMeasured[step] ? 'measured' : 'bridged'], [flow, 'ordered']),
      ),
      flowBefore: byDay.variable(name, flowKind)?.values[0] ?? NaN,
      orderedFlows,
      orderedPowers: ordered(({ power }) => power),
    };
  });
}
