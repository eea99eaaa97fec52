/** The log as tables. Names and times are those of each entry's own morning. */
import { plainColumns, quantityColumns, type Cell, type Table, type TimeCell } from '../../../base/tables.ts';
import { calendarIn, toDay } from '../../../base/time.ts';
import type { Units } from '../../../base/units.ts';
import { LEVEL_DIGITS } from '../morning/sheet-fans.ts';
import { PLAN_NAMES } from '../morning/sheet-plan.ts';
import { describeCorrections } from './amendment.ts';
import { amendedValue, isWithdrawn, type LogEntry } from './entry.ts';

const FINGERPRINT_SHOWN = 12;

/** A morning that begins with its day is known by its date alone. */
export function morningCell({ date, time, timeZone }: LogEntry): TimeCell {
  const day = toDay(date);
  return calendarIn(timeZone).startOfDay(day) === time ? { day } : { instant: time, zone: timeZone };
}

/** To the second. */
export const savedCell = (saved: string, { timeZone }: LogEntry): TimeCell => ({
  instant: 1000 * Math.floor(Date.parse(saved) / 1000),
  zone: timeZone ?? 'UTC',
});

function describeStanding(entry: LogEntry): string | undefined {
  return isWithdrawn(entry) ? 'withdrawn' : entry.amendments.length > 0 ? 'amended' : undefined;
}

/** A row for each entry, and a column for each reservoir under its latest name. */
export function morningsTable(entries: readonly LogEntry[]): Table {
  const byTime = entries.toSorted((first, second) => first.time - second.time);
  const names = [...new Map(byTime.flatMap(({ reservoirs }) => reservoirs.map(({ id, name }) => [id, name])))];
  return {
    name: 'Entries',
    columns: [
      ...plainColumns('Morning', 'Entry', 'Plan', 'By'),
      ...names.flatMap(([, name]) => [
        ...quantityColumns('level', [`${name} level`], LEVEL_DIGITS),
        ...quantityColumns('flow', [`${name} release`]),
      ]),
      { label: 'Reason' },
    ],
    rows: entries.map((entry) => [
      morningCell(entry),
      { value: String(entry.number), note: describeStanding(entry) },
      PLAN_NAMES[entry.plan],
      entry.by,
      ...names.flatMap(([id]) =>
        (['level', 'ordered'] as const).map((what): Cell => {
          const amended = amendedValue(entry, id, what);
          const entered = entry.reservoirs.find((each) => each.id === id)?.[what];
          return amended === undefined ? entered : { value: amended, note: 'amended' };
        }),
      ),
      entry.reason,
    ]),
  };
}

/** A row for each reservoir of each entry. `full` adds what an export needs to be read alone. */
export function entriesTable(entries: readonly LogEntry[], detail: 'brief' | 'full', units: Units): Table {
  const ifFull = <Item>(items: Item[]): Item[] => (detail === 'full' ? items : []);
  const rows = entries.flatMap((entry) =>
    entry.reservoirs.map(({ id, name, level, levelOrigin, underRules, recommended, ordered }): Cell[] => [
      String(entry.number),
      morningCell(entry),
      name,
      level,
      underRules,
      recommended,
      ordered,
      PLAN_NAMES[entry.plan],
      entry.by,
      entry.reason,
      describeStanding(entry),
      ...ifFull<Cell>([
        amendedValue(entry, id, 'level'),
        amendedValue(entry, id, 'ordered'),
        entry.amendments
          .map((each) => `${each.saved}, ${each.by}: ${each.reason} ${describeCorrections(entry, each, units)}`.trim())
          .join(' | '),
        levelOrigin,
        savedCell(entry.saved, entry),
        entry.rulesFingerprint.slice(0, FINGERPRINT_SHOWN),
      ]),
    ]),
  );
  return {
    name: 'Log',
    columns: [
      ...plainColumns('Entry', 'Morning', 'Reservoir'),
      ...quantityColumns('level', ['Level'], LEVEL_DIGITS),
      ...quantityColumns('flow', ['Rules', 'Recommended', 'Ordered']),
      ...plainColumns('Plan', 'By', 'Reason', 'Standing'),
      ...ifFull([
        ...quantityColumns('level', ['Amended level'], LEVEL_DIGITS),
        ...quantityColumns('flow', ['Amended release']),
        ...plainColumns('Amendments', 'Origin of the level', 'Saved', 'Fingerprint of the rules'),
      ]),
    ],
    rows,
  };
}

export function amendmentsTable(entries: readonly LogEntry[], units: Units): Table {
  const zones = new Set(entries.map(({ timeZone = 'UTC' }) => timeZone));
  return {
    name: 'Amendments',
    columns: plainColumns(
      'Entry',
      'Morning',
      zones.size === 1 ? `Amended (${[...zones][0]})` : 'Amended',
      'By',
      'Why',
      'Correction',
    ),
    rows: entries.flatMap((entry) =>
      entry.amendments.map((amendment) => [
        String(entry.number),
        morningCell(entry),
        savedCell(amendment.saved, entry),
        amendment.by,
        amendment.reason,
        describeCorrections(entry, amendment, units) || undefined,
      ]),
    ),
  };
}
