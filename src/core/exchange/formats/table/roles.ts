import { isBlank, cellText, type Row } from '../cells/sheet.ts';
import type { Hints } from '../hints.ts';
import { isColumnCalled } from './find-axes.ts';
import type { Heading } from './heading.ts';
import { looksNumeric } from '../cells/number-text.ts';
import { holdsNumbers, type NumberColumn } from './numbers.ts';
import { fold, WORDS } from '../cells/words.ts';

/** `label` is text that may turn out to tell series apart; `marks` says how values were filled in. */
type Role = 'value' | 'key' | 'label' | 'unit' | 'member' | 'lead' | 'marks' | 'code' | 'ignored' | 'aside';

export interface Field {
  readonly index: number;
  readonly heading: Heading;
  readonly numbers: NumberColumn;
  readonly role: Role;
}

/** Ends the heading of the column that Headrace writes beside filled values. */
export const MARKS_SUFFIX = ': filled by';

type Unassigned = Omit<Field, 'role'>;

/** What the role of a column is judged against. */
export interface Surroundings {
  readonly rows: readonly Row[];
  readonly firstDating: number;
  /** Some date comes more than once, as in a long table. */
  readonly repeats: boolean;
}

const JUDGED = 500;
const CALENDAR = [WORDS.year, WORDS.month, WORDS.day, WORDS.dayOfYear, WORDS.calendar, WORDS.hour];

/** Whole numbers may be values, or may name a station, a member, a quality or the row itself. */
function roleOfWholeNumbers(
  { index, heading, numbers: { values, numbers } }: Unassigned,
  sample: readonly number[],
  { rows, firstDating, repeats }: Surroundings,
): Role {
  const word = fold(heading.written);
  const distinct = new Set(sample).size;
  if (WORDS.member.test(word)) return 'member';
  const numbersTheRows = numbers === rows.length && distinct === sample.length && rows.length > 1;
  if (WORDS.key.test(word) && (repeats || distinct === 1)) return 'key';
  if (WORDS.key.test(word) && WORDS.identifier.test(word)) return numbersTheRows ? 'ignored' : 'key';
  if (WORDS.flag.test(word) && distinct <= 30) return 'code';
  if (word.length > 1 && CALENDAR.some((words) => words.test(word)) && sample.every((value) => value >= 0))
    return 'ignored';
  // A station's number, under any heading, stands before the date.
  const valuesFollow = rows[0].slice(firstDating + 1).some(looksNumeric);
  if (index < firstDating && valuesFollow && distinct === 1 && rows.length > 1 && sample[0] >= 1000) return 'key';
  // A year written in the margin, beside its first date.
  const inMargin = (value: number, position: number): boolean =>
    value >= 1700 && rows[position].some((cell) => cellText(cell).startsWith(`${value}-`));
  if (values.every((value, position) => Number.isNaN(value) || inMargin(value, position))) return 'ignored';
  const counts = values[0] <= 1 && values.every((value, position) => value === values[0] + position);
  const isCounter = WORDS.counter.test(word) ? rows.length > 1 : index < firstDating && rows.length > 9;
  return counts && index === 0 && valuesFollow && isCounter ? 'ignored' : 'value';
}

function guessRole(field: Unassigned, surroundings: Surroundings): Role {
  const { heading, numbers } = field;
  const word = fold(heading.written);
  if (heading.written.endsWith(MARKS_SUFFIX)) return 'marks';
  if (!holdsNumbers(numbers)) {
    if (numbers.texts.size === 0) return 'ignored';
    if (WORDS.unit.test(word)) return 'unit';
    if (WORDS.member.test(word)) return 'member';
    if (WORDS.key.test(word)) return 'key';
    return WORDS.flag.test(word) || WORDS.date.test(word) || WORDS.place.test(word) ? 'ignored' : 'label';
  }
  const stride = Math.ceil(numbers.numbers / JUDGED);
  let seen = 0;
  const sample = [...numbers.values.filter((value) => !Number.isNaN(value) && seen++ % stride === 0)];
  const whole = sample.every(Number.isInteger);
  const measures =
    (heading.unit && heading.unit.quantity !== 'days') ||
    [WORDS.flowing, WORDS.stored, /\d|level/].some((words) => words.test(word));
  if (WORDS.lead.test(word) && whole && !measures) return 'lead';
  if (WORDS.place.test(fold(heading.stem)) && (!heading.unit || new Set(sample).size === 1)) return 'ignored';
  return whole && !heading.unit ? roleOfWholeNumbers(field, sample, surroundings) : 'value';
}

/** Where a smaller table begins to the right of the main one: a summary by year, say. */
function sideTableStart(fields: readonly Unassigned[], rows: readonly Row[], firstDating: number): number {
  const isShort = (index: number): boolean => rows.findLastIndex((row) => !isBlank(row[index])) < rows.length / 2;
  const isEmpty = ({ numbers }: Unassigned): boolean => numbers.numbers === 0 && numbers.texts.size === 0;
  const start = fields.findIndex((field, place) => {
    if (place === 0 || field.index < firstDating || isEmpty(field)) return false;
    const word = fold(field.heading.written);
    const dated = word.length > 1 && (WORDS.year.test(word) || WORDS.month.test(word));
    const afterGap =
      isEmpty(fields[place - 1]) && fields[place - 1].heading.written === '' && fields[place - 1].index > firstDating;
    if (dated)
      return (
        isShort(field.index) &&
        field.numbers.numbers + field.numbers.texts.size > 1 &&
        cellText(rows[1]?.[field.index]) !== ''
      );
    return (
      afterGap &&
      fields.slice(place).every(({ index }) => isShort(index)) &&
      fields.slice(0, place).some(({ index }) => !isShort(index))
    );
  });
  return start < 0 ? Infinity : fields[start].index;
}

/** A long table repeats the coordinates or the area of a station on each of its rows. */
function describesSite(
  { heading, numbers: { values } }: Field,
  fields: readonly Field[],
  rows: readonly Row[],
): boolean {
  const isCalled = (words: RegExp) => (field: Field) => words.test(fold(field.heading.stem));
  const isCoordinate = /^[xy]$/i.test(heading.stem) && [/^x$/, /^y$/].every((axis) => fields.some(isCalled(axis)));
  const hasValueColumn = fields.some(
    (field) => field.role === 'value' && field.heading.stem !== '' && isCalled(WORDS.generic)(field),
  );
  if (!isCoordinate && !(hasValueColumn && WORDS.aboutTheSite.test(fold(heading.stem)))) return false;
  const isFixedBy = (index: number): boolean => {
    const seen = new Map<string, number>();
    const isFixed = rows.every((row, position) => {
      const key = cellText(row[index]);
      if (!seen.has(key)) seen.set(key, values[position]);
      return Object.is(seen.get(key), values[position]);
    });
    return isFixed && (seen.size <= rows.length / 2 || (isCoordinate && hasValueColumn));
  };
  const keys = fields.filter(({ role }) => role === 'key' || role === 'label');
  return (
    (rows.length > 1 && values.every((value) => value === values[0])) || keys.some(({ index }) => isFixedBy(index))
  );
}

export function assignRoles(
  fields: readonly Unassigned[],
  surroundings: Surroundings,
  { include = [] }: Hints,
): Field[] {
  const aside = sideTableStart(fields, surroundings.rows, surroundings.firstDating);
  const isIncluded = (field: Unassigned): boolean =>
    holdsNumbers(field.numbers) && include.some((label) => isColumnCalled(label, field.index, field.heading.written));
  const assigned = fields
    .map((field): Field => ({
      ...field,
      role: isIncluded(field) ? 'value' : field.index >= aside ? 'aside' : guessRole(field, surroundings),
    }))
    .map((field, _, all): Field =>
      field.role === 'value' && !isIncluded(field) && describesSite(field, all, surroundings.rows)
        ? { ...field, role: 'ignored' }
        : field,
    );
  // Flags need values to stand beside.
  if (assigned.some(({ role, heading }) => role === 'value' || heading.unit)) return assigned;
  return assigned.map((field) => (field.role === 'code' ? { ...field, role: 'value' } : field));
}
