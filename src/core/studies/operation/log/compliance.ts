/** Each limit of the project, kept or missed in each step of a month. */
import type { Timeline } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import { meanArea, type Basin } from '../basin.ts';
import { findBreaches } from '../costs.ts';
import { daysBetweenSteps } from '../limit-readings.ts';
import { limitedElements, type Limit } from '../limit.ts';
import { quantityOfLimit } from '../limits.ts';
import { boundsInForce } from '../readings.ts';
import type { Known, ReservoirCourse } from './month-course.ts';
import type { RecordReader } from './record.ts';
import type { ReplayedStep } from './replay.ts';

export interface Judgement {
  readonly outcome: 'kept' | 'missed' | 'not judged' | 'not in force';
  /** By the measured value itself, and not by a bridged, ordered or simulated one. */
  readonly isMeasured?: boolean;
  /** How far it was missed. */
  readonly excess?: number;
}

export interface JudgedLimit {
  readonly name: string;
  /** Of `excess`. */
  readonly quantity: Quantity;
  readonly steps: readonly Judgement[];
}

export interface MonthOfOperation {
  readonly basin: Basin;
  readonly timeline: Timeline;
  readonly record: RecordReader;
  readonly courses: readonly ReservoirCourse[];
  readonly replayed: readonly ReplayedStep[];
}

/** What rounding a reading can explain: in metres of level, and as a share of any other limit. */
const ROUNDING = { level: 0.005, share: 0.001 };

const MISSING: Known = { value: NaN, origin: 'missing' };

const combine = (parts: readonly Known[], value: number): Known =>
  Number.isNaN(value)
    ? MISSING
    : { value, origin: parts.every(({ origin }) => origin === 'measured') ? 'measured' : 'bridged' };

/** The limited variable of one element, as far as the record or the log has it. */
function knownValue(month: MonthOfOperation, limit: Limit, element: string, step: number): Known {
  const { variable, ramp } = limit;
  const course = month.courses.find(({ store }) => store.name === element);
  if (course && variable === 'storage') {
    const [start, end] = course.levels.slice(step, step + 2);
    if (ramp) return combine([start, end], (ramp * (end.value - start.value)) / month.timeline.days[step]);
    return end.origin === 'missing' ? end : { ...end, value: course.store.geometry.storageAt(end.value) };
  }
  // Outflow and release are the same flow while nothing spills.
  const spill = course && month.replayed[step].readings?.reservoirs[month.courses.indexOf(course)].spill[0];
  const mayHaveSpilled = course?.levels[step].origin === 'missing' ? Boolean(spill) : spill !== 0;
  const isOwnFlow = variable === course?.flowKind || (['outflow', 'release'].includes(variable) && !mayHaveSpilled);
  if (course && isOwnFlow) {
    const flow = course.flows[step];
    const before: Known = step > 0 ? course.flows[step - 1] : { value: course.flowBefore, origin: 'measured' };
    return ramp
      ? combine([flow, before], (ramp * (flow.value - before.value)) / daysBetweenSteps(month.timeline, step))
      : flow;
  }
  const recorded = ramp || variable === 'export' ? undefined : month.record.variable(element, variable);
  if (!recorded || Number.isNaN(recorded.values[step])) return MISSING;
  return { value: recorded.values[step], origin: recorded.isMeasured[step] ? 'measured' : 'bridged' };
}

function judge(month: MonthOfOperation, index: number, step: number): Judgement {
  const { basin } = month;
  const [limit, { readings, timeline, isComplete }] = [basin.limits[index], month.replayed[step]];
  const boundHangsOnState = limit.followsState === true || limit.isShareOfInflow === true;
  if (!readings || (boundHangsOnState && !isComplete)) return { outcome: 'not judged' };
  const simulated = readings.limits[index];
  // A ramp with no release before it has no bound either.
  if (limit.ramp && Number.isNaN(simulated.value[0])) return { outcome: 'not judged' };
  const [bound] = boundsInForce(limit, timeline, simulated.bound);
  if (Number.isNaN(bound)) return { outcome: 'not in force' };
  const parts = limitedElements(limit).map((element) =>
    element === undefined ? MISSING : knownValue(month, limit, element, step),
  );
  const known = combine(
    parts,
    parts.reduce((total, { value }) => total + value, 0),
  );
  if (known.origin === 'missing' && !isComplete) return { outcome: 'not judged' };
  const value = known.origin === 'missing' ? simulated.value[0] : known.value;
  const lake = lakeOfLimit(basin, limit);
  const rounding = lake ? ROUNDING.level * meanArea(lake) : 1e-6 + ROUNDING.share * Math.abs(bound);
  const tolerance = known.origin === 'missing' ? findBreaches(basin, timeline, readings)[index].tolerance[0] : rounding;
  const isMeasured = known.origin === 'measured';
  if ((limit.side === 'above' ? bound - value : value - bound) <= tolerance) return { outcome: 'kept', isMeasured };
  const excess = lake ? lake.geometry.levelAt(value) - lake.geometry.levelAt(bound) : value - bound;
  return { outcome: 'missed', isMeasured, excess: Math.abs(excess) };
}

/** The reservoir whose level alone is limited, if it is. */
function lakeOfLimit({ stores }: Basin, limit: Limit): Basin['stores'][number] | undefined {
  const isOnOneLevel = quantityOfLimit(limit) === 'volume' && limitedElements(limit).length === 1;
  return isOnOneLevel ? stores.find(({ name }) => name === limit.element) : undefined;
}

export function judgeLimits(month: MonthOfOperation): JudgedLimit[] {
  const { basin, replayed } = month;
  return basin.limits.map((limit, index) => {
    const hasNamesake = basin.limits.some((other) => other.name === limit.name && other.side !== limit.side);
    return {
      name: hasNamesake ? `${limit.name}, ${limit.side === 'above' ? 'at least' : 'at most'}` : limit.name,
      quantity: lakeOfLimit(basin, limit) ? 'level' : quantityOfLimit(limit),
      steps: replayed.map((_, step) => judge(month, index, step)),
    };
  });
}
