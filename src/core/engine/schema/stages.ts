/** A dam as it stands before each of its raisings, and after the last. */
import { isoDate, toDay, type Day } from '../../base/time.ts';
import type { Element, Reservoir } from './elements/index.ts';
import { hasServiceDates, serviceDays } from './service.ts';

/** In order. Each has the levels of its time, and that time as its dates of service. */
export function damStages(reservoir: Reservoir): Reservoir[] {
  const stages: Reservoir[] = [{ ...reservoir, raisings: undefined, inServiceFrom: undefined, inServiceTo: undefined }];
  for (const { from, fullLevel, crestLevel } of reservoir.raisings ?? []) {
    const before = stages[stages.length - 1];
    stages.push({ ...before, inServiceFrom: from, fullLevel, crestLevel: crestLevel ?? before.crestLevel });
    before.inServiceTo = isoDate(toDay(from) - 1);
  }
  return stages;
}

/** With the full level and the crest that it has on a day, and no raising to come. */
export function damAsOf(reservoir: Reservoir, day: Day): Reservoir {
  if (!reservoir.raisings?.length) return reservoir;
  const { fullLevel, crestLevel } = damStages(reservoir).findLast((stage) => serviceDays(stage)[0] <= day) ?? reservoir;
  return { ...reservoir, fullLevel, crestLevel, raisings: undefined };
}

/** Whether it, or any part of it, has a date on which it comes, goes or is raised. */
export function changesWithDate(element: Element): boolean {
  if (element.kind !== 'reservoir') return hasServiceDates(element);
  return [element, ...element.outlets].some(hasServiceDates) || (element.raisings ?? []).length > 0;
}
