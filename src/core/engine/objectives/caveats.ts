/** Why a score may not be what its name says. Each gives nothing where there is nothing to say. */
import { describeStep, isoDate, isWholeYears, stepLengths, type Step, type Timeline } from '../../base/time.ts';
import type { Amount } from '../schema/values.ts';

export interface RunCalendar {
  readonly timeline: Timeline;
  readonly step: Step;
  /** The month in which years begin. */
  readonly yearStart: number;
}

export interface ScoredRun extends RunCalendar {
  /** The project's. */
  readonly price: Amount | undefined;
  /** Whether any rule has a timetable, or holds only at certain hours. */
  readonly rulesFollowHours: boolean;
  readonly inflows: readonly Amount[];
  /** Whether it is a timetable, or a series finer than both the step and a day. */
  followsHours(amount: Amount): boolean;
  /** The first member of a series by step, with NaN where it has no value. */
  readonly readRecord: (name: string) => Float64Array;
}

export type Caveat = string | false;

/** For a score that rests on a threshold or an extreme. */
export function evenedOut({ step }: RunCalendar): Caveat {
  return (
    stepLengths(step)[0] > 1 &&
    `The score sees one value each ${describeStep(step)}: a mean flow or power, or the level at the end. ` +
      'Days within a step are evened out, which hides peaks and shortfalls. Use a shorter step.'
  );
}

/** For a score that rests on the peak of a flow. */
export function hiddenPeaks({ step, inflows, followsHours }: ScoredRun): Caveat {
  return (
    stepLengths(step)[0] > 1 / 24 &&
    inflows.some(followsHours) &&
    `An inflow is known within each ${describeStep(step)}, but the run takes its mean, so the peak may be too low. Use a shorter step.`
  );
}

/** For a total that is given as so much a year. */
export function partYear({ timeline }: RunCalendar): Caveat {
  return (
    !isWholeYears(timeline) &&
    `The run, ${isoDate(timeline.first)} to ${isoDate(timeline.last)}, is not a whole number of years. ` +
      'The figure for a year is scaled from its total, so some seasons weigh more than others.'
  );
}
