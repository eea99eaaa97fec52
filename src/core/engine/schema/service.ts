/** Dates of service: when an element or an outlet is there at all. */
import { toDay, type Day } from '../../base/time.ts';
import { field, optional } from './fields.ts';

export const SERVICE = { section: 'Dates of service' };

export const serviceFields = {
  inServiceFrom: optional(field.date('First day in service', SERVICE), 'always'),
  inServiceTo: optional(field.date('Last day in service', SERVICE), 'for good'),
};

export interface Dated {
  readonly name: string;
  readonly inServiceFrom?: string;
  readonly inServiceTo?: string;
}

/** In metres a day: a foot, the usual limit for the slopes of an embankment. */
export const USUAL_DRAWDOWN = 0.3;

export function hasServiceDates({ inServiceFrom, inServiceTo }: Dated): boolean {
  return inServiceFrom !== undefined || inServiceTo !== undefined;
}

/** Both included. */
export function serviceDays({ inServiceFrom, inServiceTo }: Dated): [first: Day, last: Day] {
  return [
    inServiceFrom === undefined ? -Infinity : toDay(inServiceFrom),
    inServiceTo === undefined ? Infinity : toDay(inServiceTo),
  ];
}

/** Why it is out of service on a day. Nothing while it is in service. */
export function describeOutOfService(dated: Dated, day: Day): string | undefined {
  const [first, last] = serviceDays(dated);
  if (day < first) return `${dated.name} is not in service until ${dated.inServiceFrom}`;
  return day > last ? `${dated.name} left service after ${dated.inServiceTo}` : undefined;
}
