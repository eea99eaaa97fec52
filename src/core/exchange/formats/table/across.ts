// What the value columns are, when they are not simply one series each.
import { civilDate, startOfMonth } from '../../../base/time.ts';
import { midnight, parseClock } from '../cells/date-text.ts';
import { fold, monthOrSeason, WORDS } from '../cells/words.ts';
import { SECONDS_PER_DAY, type Precision } from '../column.ts';
import { mayChangeClocks } from '../file-step.ts';
import { quote, type Hints, type ReadingContext } from '../hints.ts';
import { isYear, parseYear } from './axis.ts';
import type { Times } from './date-column.ts';
import type { Block } from './find-axes.ts';
import type { Field } from './roles.ts';
import { firstMonthOfYear, yearsBeforeLabel } from './year-label.ts';

/** Where the values of a column go. */
export interface Slot {
  readonly field: Field;
  /** Columns with the same stem make one series; without one, the column is a series. */
  readonly stem?: string;
  readonly member?: string;
  /** The time of the value, from that of its row. NaN where the calendar has no such date. */
  readonly shift?: (time: number) => number;
}

export interface Arrangement {
  readonly slots: readonly Slot[];
  readonly precision: Precision;
  readonly endStamped: boolean;
  /** Each row is a forecast, issued on its date. */
  readonly rowsAreForecasts?: boolean;
  readonly description?: string;
}

interface Numbered {
  readonly field: Field;
  readonly stem: string;
  readonly number: number;
  readonly label: string;
  readonly kind?: Hints['across'];
}

const KEYWORDS: readonly [Hints['across'], RegExp][] = [
  [
    'members',
    /(?:^|[\s_.-])(?:ens(?:emble)?[\s_]?)?(?:member|mem|ens|ensemble|trace|reali[sz]ation|replicate|miembro|membre)[\s_.#-]*$|^m$/i,
  ],
  ['leads', /(?:^|[\s_.-])(?:lead(?:[\s_]?time)?|horizon)[\s_.+-]*$|(?:(?:^|[\s_])(?:day|[dtj]))? ?\+ ?$/i],
  ['hours', /(?:^|[\s_.-])(?:h|he|hr|hour|hora|heure)[\s_.-]*$/i],
  ['days', /(?:^|[\s_.-])(?:d|day|dia|día|jour|tag)[\s_.-]*$/i],
];

const civilDateAt = (time: number): ReturnType<typeof civilDate> => civilDate(Math.floor(time / SECONDS_PER_DAY));

function numbered(field: Field): Numbered | undefined {
  const text = field.heading.stem;
  const clock = parseClock(text);
  if (clock !== undefined) return { field, stem: '', number: clock / 3600, label: text, kind: 'hours' };
  // Headrace's own files name members in words too.
  const [, series, name] = /^(.*) member (.+)$/.exec(text) ?? [];
  if (name !== undefined) return { field, stem: series, number: NaN, label: name, kind: 'members' };
  const [, before, digits, after] = /^(.*?)(\d+)(?:\.0)? ?(h|d|days?|hours?|months?)?$/i.exec(text.slice(0, 200)) ?? [];
  if (digits === undefined) return undefined;
  const [kind, keyword = /$/] = KEYWORDS.find(([, pattern]) => pattern.test(before)) ?? [];
  const stem = before.replace(keyword, '').replace(/[\s_.-]+$/, '');
  return { field, stem, number: Number(digits), label: digits, kind: kind ?? (after === 'h' ? 'hours' : undefined) };
}

export function leadShift(lead: number, heading: string, monthly: boolean): (time: number) => number {
  if (/(\d|\b|_)(h|hrs?|hours?|horas?|heures?)\b/i.test(heading)) return (time) => time + 3600 * lead;
  const inMonths = /month|\bmes(es)?\b|mois/i.test(heading) || (monthly && !/day|\dd\b/i.test(heading));
  return inMonths
    ? (time) => SECONDS_PER_DAY * startOfMonth(Math.floor(time / SECONDS_PER_DAY), lead)
    : (time) => time + SECONDS_PER_DAY * lead;
}

function monthsAcross(
  fields: readonly Field[],
  block: Block,
  yearLabel: string,
  context: ReadingContext,
): Slot[] | undefined {
  const inOrder =
    fields.length >= 12 &&
    fields.length <= 14 &&
    fields
      .slice(0, 12)
      .every(({ heading }, place) => heading.stem === '' || numbered(fields[place])?.number === place + 1);
  const found = fields.flatMap((field, place) => {
    const words = field.heading.stem.split(/[\s_]+/);
    const month = inOrder ? (place < 12 ? place + 1 : undefined) : monthOrSeason(words[words.length - 1]);
    return month === undefined ? [] : [{ field, month, stem: inOrder ? '' : words.slice(0, -1).join(' ') }];
  });
  // A seasonal total may follow the months, and would take the place of one of them.
  const columns = found.filter(
    ({ month, stem }, place) => found.findIndex((other) => other.month === month && other.stem === stem) === place,
  );
  if (columns.length < 3) return undefined;
  const months = columns.filter(({ stem }) => stem === columns[0].stem).map(({ month }) => month);
  const reversed = months.every((month, place) => place === 0 || month < months[place - 1]);
  const rising = months.every((month, place) => place === 0 || month > months[place - 1]);
  const before = reversed || rising ? 0 : yearsBeforeLabel(block.heading, yearLabel, context);
  return columns.map(({ field, month, stem }) => ({
    field,
    stem,
    shift(time) {
      const { year, day } = civilDateAt(time);
      return midnight(year - before + (month < months[0] && !reversed ? 1 : 0), month, day);
    },
  }));
}

function yearsAcross(fields: readonly Field[], block: Block, times: Float64Array, context: ReadingContext): Slot[] {
  const columns = fields.filter(({ heading }) => isYear(heading.stem));
  const first = firstMonthOfYear(
    new Float64Array(times.length),
    times.map((time) => civilDateAt(time).month),
  );
  const before =
    first > 1 && columns.length > 0 ? yearsBeforeLabel(block.heading, columns[0].heading.stem, context) : 0;
  return columns.map((field) => ({
    field,
    stem: '',
    shift(time) {
      const { month, day } = civilDateAt(time);
      return midnight(parseYear(field.heading.stem) - before + (month < first ? 1 : 0), month, day);
    },
  }));
}

function classifyGroup(
  group: readonly Numbered[],
  block: Block,
  rowsAreMonths: boolean,
  { hints, warn }: ReadingContext,
): Hints['across'] {
  const [{ kind, stem }, count] = [group[0], group.length];
  const numbers = group.map(({ number }) => number).sort((a, b) => a - b);
  const counting = numbers.every((number, place) => number === numbers[0] + place);
  if (hints.across) return hints.across;
  if (kind === 'members') return count > 1 ? kind : undefined;
  if (kind === 'leads' && count > 1) return kind;
  if (block.issue === undefined && WORDS.issue.test(fold(block.heading)) && (kind !== undefined || stem === ''))
    return 'leads';
  if (rowsAreMonths && counting && numbers[0] === 1 && count >= 28 && count <= 31) return 'days';
  if (kind === 'hours' && (count >= 23 || group[0].label.includes(':'))) return 'hours';
  if (stem !== '' || kind !== undefined || count < 3 || !(counting || (count >= 5 && numbers.every(isYear))))
    return undefined;
  const guess =
    !rowsAreMonths && block.issue === undefined && count === 24 && numbers[0] <= 1
      ? 'hours'
      : numbers[0] <= 1 || isYear(numbers[0])
        ? 'members'
        : undefined;
  if (guess)
    warn(
      `The columns ${quote(numbers[0])} to ${quote(numbers[count - 1])} were read as ${guess === 'hours' ? 'the hours of each day' : 'the members of an ensemble'} (--across).`,
    );
  return guess;
}

/** A market's table has a column for hour 25, and counts on through a change of the clocks, taken to be at two. */
function hourShifts(columns: readonly Numbered[], times: Float64Array): (column: Numbered) => Slot['shift'] {
  const hasHour25 =
    columns.some(({ number }) => number === 25) && !columns.some(({ number }) => number === 0 || number > 25);
  const rowsByDate = new Map(hasHour25 ? Array.from(times, (time, position) => [time, position]) : []);
  const has = (hour: number, time: number): boolean =>
    columns.some(
      ({ number, field }) => number === hour && !Number.isNaN(field.numbers.values[rowsByDate.get(time) ?? 0]),
    );
  return ({ number }) =>
    (time) => {
      if (!hasHour25) return time + Math.round(3600 * number);
      const changes = mayChangeClocks(Math.floor(time / SECONDS_PER_DAY));
      if (changes && has(25, time)) return time + 3600 * (number > 2 ? number - 1 : number);
      const hour = changes && number >= 2 && !has(24, time) && has(23, time) ? number + 1 : number;
      return hour > 24 ? NaN : time + 3600 * hour;
    };
}

/** Forecast centres repeat a site's code above each member. Any other heading must come more often to be sure of. */
function repeatsForMembers(name: string, same: readonly Field[]): boolean {
  if (new Set(same.map(({ heading }) => heading.unit?.symbol)).size > 1) return false;
  const isSiteCode = /^([A-Z]{3,}\d[A-Z\d]*|[a-z]{4}\d[a-z]?)( |$)/.test(name);
  const standTogether = same.every(({ index }, place) => index === same[0].index + place);
  return same.length >= (isSiteCode && standTogether ? 2 : 5);
}

export function arrange(
  fields: readonly Field[],
  block: Block,
  dates: Times,
  yearLabel: string,
  context: ReadingContext,
): Arrangement {
  const { axis } = block;
  const { precision, endStamped, times } = dates;
  const plain = { slots: fields.map((field) => ({ field })), precision, endStamped };
  const { across } = context.hints;
  if (block.yearsAcross)
    return { ...plain, slots: yearsAcross(fields, block, times, context), description: 'years across' };
  if (across === 'series') return plain;
  if ((axis.date ?? axis.count ?? axis.month ?? axis.dayOfYear ?? axis.week) === undefined) {
    const slots = monthsAcross(fields, block, yearLabel, context);
    if (slots)
      return { slots, endStamped, precision: axis.day === undefined ? 'month' : 'day', description: 'months across' };
    if (axis.day !== undefined) return { ...plain, slots: [] };
  }
  const rowsAreMonths =
    precision === 'month' || times.every((time) => Number.isNaN(time) || civilDateAt(time).day === 1);
  const all = fields.flatMap((field) => numbered(field) ?? []);
  const groups = [...Map.groupBy(all, ({ stem, kind }) => `${kind} ${stem}`).values()].map((group) => ({
    group,
    kind: classifyGroup(group, block, rowsAreMonths, context),
  }));
  const ofKind = (kind: Hints['across']): Numbered[] =>
    groups.filter((each) => each.kind === kind).flatMap(({ group }) => group);
  const grid = (kind: Hints['across'], shift: (column: Numbered) => Slot['shift']): Slot[] =>
    ofKind(kind).map((column) => ({ field: column.field, stem: column.stem, shift: shift(column) }));

  const hours = grid('hours', hourShifts(ofKind('hours'), times));
  if (hours.length > 0)
    return {
      slots: hours,
      precision: 'day',
      endStamped: ofKind('hours').some(({ number }) => number === 24),
      description: 'hours across',
    };
  const days = grid(
    'days',
    ({ number }) =>
      (time) =>
        midnight(civilDateAt(time).year, civilDateAt(time).month, number),
  );
  if (days.length > 0) return { slots: days, precision: 'day', endStamped: false, description: 'days across' };
  const leads = grid('leads', ({ number, field }) => leadShift(number, field.heading.written, precision === 'month'));
  if (leads.length > 0) return { ...plain, slots: leads, rowsAreForecasts: true, description: 'leads across' };

  const members = new Map(ofKind('members').map(({ field, stem, label }) => [field, { field, stem, member: label }]));
  if (across === 'members' && new Set([...members.values()].map(({ stem }) => stem)).size !== 1) {
    return {
      ...plain,
      slots: fields.map((field, place) => ({ field, stem: '', member: field.heading.name || String(place + 1) })),
    };
  }
  for (const [name, same] of Map.groupBy(fields, ({ heading }) => heading.name)) {
    if (name === '' || !repeatsForMembers(name, same)) continue;
    context.warn(
      `The ${same.length} columns headed ${quote(name)} were read as the members of an ensemble (--across).`,
    );
    same.forEach((field, place) => members.set(field, { field, stem: name, member: String(place + 1) }));
  }
  return { ...plain, slots: fields.map((field) => members.get(field) ?? { field }) };
}
