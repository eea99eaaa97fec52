/** Zones as curves over one year, with the points of them that can be dragged. */
import { clamp } from '../../../core/base/arrays.ts';
import {
  civilDate,
  dayOf,
  describeMonthDay,
  MONTH_NAMES,
  monthDayOf,
  splitMonthDay,
  type Timeline,
} from '../../../core/base/time.ts';
import {
  isValue,
  currentValue,
  valuesByDay,
  valuesIn,
  YEAR_DAYS,
  type Parameter,
  type Path,
  type Zone,
} from '../../../core/engine/model.ts';

function daysIntoYear(monthDay: string, { first }: Timeline): number {
  return (dayOf(2001, ...splitMonthDay(monthDay)) - first + YEAR_DAYS) % YEAR_DAYS;
}

export function monthDayAt(offset: number, { first }: Timeline): string {
  return monthDayOf(first + clamp(Math.round(offset), 0, YEAR_DAYS - 1));
}

export interface Handle {
  readonly label: string;
  readonly offset: number;
  /** In the zone's own measure. */
  readonly value: number;
  readonly valuePath: Path;
  /** Absent where the point cannot move in time. */
  readonly datePath?: Path;
}

export interface ZoneShape {
  readonly byDay: ArrayLike<number>;
  readonly handles: readonly Handle[];
}

/** Undefined for a top that the date alone does not settle. */
export function zoneShape(
  { top, name }: Zone,
  path: Path,
  year: Timeline,
  parameters: readonly Parameter[],
): ZoneShape | undefined {
  const byDay = valuesByDay(top, parameters, year);
  if (!byDay) return undefined;
  if (isValue(top)) {
    const value = currentValue(top, parameters);
    return {
      byDay,
      handles: [{ label: `Top of ${name}`, offset: YEAR_DAYS / 2, value, valuePath: path }],
    };
  }
  if (top.kind !== 'monthly' && top.kind !== 'seasonal') return undefined;
  const values = valuesIn(top).map((value) => currentValue(value, parameters));
  const handles = values.map((value, index): Handle => {
    if (top.kind === 'monthly') {
      const offset = year.edges.findIndex((day) => civilDate(day).month === index + 1) + 14;
      return { label: `Top of ${name} in ${MONTH_NAMES[index]}`, offset, value, valuePath: [...path, 'values', index] };
    }
    const { date } = top.points[index];
    const at = [...path, 'points', index];
    const label = `Top of ${name} on ${describeMonthDay(date)}`;
    return { label, offset: daysIntoYear(date, year), value, valuePath: [...at, 'value'], datePath: [...at, 'date'] };
  });
  return { byDay, handles };
}
