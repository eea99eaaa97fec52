import { lengthInYears, yearSpans } from '../../base/time.ts';
import type { Operand } from '../../numerics/kernel.ts';
import { mapProbe, totalProbe, type Probe } from '../scope/probe.ts';
import type { RunCalendar } from './caveats.ts';
import type { ObjectiveScope } from './definition.ts';

/** Σ rate × days × factor, for each year of the run. */
export function yearlyTotal(scope: ObjectiveScope, rate: Operand, factor: number): Probe<number> {
  const years = lengthInYears(scope.timeline);
  return mapProbe(totalProbe(scope, rate), (total) => (total * factor) / years);
}

export function meanOverTime(scope: ObjectiveScope, value: Operand): Probe<number> {
  return mapProbe(totalProbe(scope, value), (total) => total / scope.timeline.length);
}

/** The first step of each year, and then the number of steps. Less than half a year at either end joins its neighbour. */
export function yearEdges({ timeline, yearStart }: RunCalendar): number[] {
  const years = yearSpans(timeline, yearStart).filter(({ days }) => days >= 183);
  return [0, ...years.slice(1).map(({ firstStep }) => firstStep), timeline.count];
}
