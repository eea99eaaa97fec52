/** The largest floods of the project's own record. */
import { range } from '../../../base/arrays.ts';
import { findByName, firstTick, isTimed, tickIndex, type AnySeries } from '../../../base/series.ts';
import { describeStep, isoDate, type Instant, type Timeline } from '../../../base/time.ts';
import { quoted } from '../../../base/units.ts';
import { factorAt, findFloods, recordedInflow } from '../../../engine/floods.ts';
import type { Contents, Flood } from '../../../engine/model.ts';
import type { TimedFlows } from '../../../exchange/formats.ts';
import { newFlood } from './new-flood.ts';

export interface RecordedFloods {
  /** By their peaks, the largest first. */
  readonly floods: readonly Flood[];
  readonly warnings: readonly string[];
}

/** Each mean stands at the middle of its step, which keeps the volume. */
function flowsOfMeans(means: Float64Array, { instants }: Timeline, from: number, to: number): TimedFlows {
  const middles = range(to - from).map((step) => (instants[from + step] + instants[from + step + 1]) / 2);
  return {
    instants: [instants[from], ...middles, instants[to]],
    flows: [means[from], ...means.subarray(from, to), means[to - 1]],
  };
}

function ownReadings(series: AnySeries | undefined, from: Instant, to: Instant): TimedFlows | undefined {
  if (!series || !isTimed(series) || series.sampling !== 'reading') return undefined;
  const first = tickIndex(series, from - 1) + 1;
  const rows = range(Math.max(tickIndex(series, to) + 1 - first, 0))
    .map((row) => first + row)
    .filter((row) => Number.isFinite(series.members[0][row]));
  if (rows.length < 2) return undefined;
  return { instants: rows.map((row) => firstTick(series, row)), flows: rows.map((row) => series.members[0][row]) };
}

/** Of the sum of all the inflows whose flow is a series. */
export function largestFloods({ model, series }: Contents, count = 8): RecordedFloods {
  const { timeZone } = model;
  const record = recordedInflow({ model, series });
  if ('lack' in record) return { floods: [], warnings: [record.lack] };
  const { timeline, inflows, behind } = record;
  if (timeline.step.unit === 'month')
    return { floods: [], warnings: ['The record holds monthly means, which show no floods.'] };
  const areMeans = behind.some((each) => !isTimed(each) || each.sampling !== 'reading');
  const source = [
    `The ${behind.some(({ synthetic }) => synthetic) ? 'synthetic ' : ''}record of ${quoted(behind)}`,
    ...(areMeans ? [`as means of each ${describeStep(timeline.step)}, which are lower than the true peak`] : []),
  ].join(', ');
  const floods = findFloods(record, count).map(({ from, peak, to }) => {
    const feeds = inflows.map(({ inflow, name, means }) => {
      const { instants, flows } =
        ownReadings(findByName(series, name), timeline.instants[from], timeline.instants[to]) ??
        flowsOfMeans(means, timeline, from, to);
      return {
        inflow: inflow.name,
        instants,
        flows: flows.map((flow, row) => flow * factorAt(inflow, instants[row], model)),
      };
    });
    return newFlood(`Flood of ${isoDate(timeline.edges[peak])}`, source, feeds, timeZone);
  });
  const ensembles = behind.filter(({ members }) => members.length > 1);
  return {
    floods,
    warnings: ensembles.length > 0 ? [`The floods are those of the first member of ${quoted(ensembles)}.`] : [],
  };
}
