/** What an export says of itself, so that it can be read without the project. */
import { describeWarning, type Warning } from '../errors.ts';
import type { TimeZone } from '../time/calendar.ts';
import { withUnit } from '../units/format.ts';
import type { Quantity } from '../units/quantities.ts';
import type { Note } from './output.ts';

export interface About {
  readonly title: string;
  readonly project?: string;
  /** Such as `{ Scenario: 'Drier' }`. One with no text is left out. */
  readonly facts?: Readonly<Record<string, string | undefined>>;
  /** The series that the numbers rest on. Those that are synthetic are named. */
  readonly series?: readonly { readonly name: string; readonly synthetic?: boolean }[];
  readonly warnings?: readonly Warning[];
}

export function aboutNotes({ title, project, facts = {}, series = [], warnings = [] }: About): Note[] {
  const synthetic = new Set(series.filter((each) => each.synthetic).map(({ name }) => name));
  const stated = { Title: title, Project: project, ...facts, 'Synthetic series': [...synthetic].join(', ') };
  return [
    ...Object.entries(stated).flatMap(([label, text]): Note[] => (text ? [[label, text]] : [])),
    ...[...new Set(warnings.map(describeWarning))].map((text): Note => ['Warning', text]),
  ];
}

/** For a column of stored values, in which a share is not in per cent. */
export function withStoredUnit(label: string, quantity: Quantity): string {
  return quantity === 'fraction' ? `${label} (a share of 1)` : withUnit(label, quantity, 'si');
}

interface DatedPeriod {
  readonly name: string;
  readonly start: string;
  readonly end: string;
  readonly startTime?: string;
  readonly endTime?: string;
}

export function describePeriod({ name, start, end, startTime, endTime }: DatedPeriod): string {
  return `${name}, ${[start, startTime].join(' ').trim()} to ${[end, endTime].join(' ').trim()}`;
}

export function describeRowTimes(zone: TimeZone): string {
  return `A row has the time at which its step begins${zone === undefined ? '' : `, on the clocks of ${zone}`}.`;
}
