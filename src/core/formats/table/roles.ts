import { isBlank, sampleOf, textOf, type Row } from '../cells/sheet.ts';
import type { Hints } from '../hints.ts';
import { isColumnCalled } from './find-axes.ts';
import type { Heading } from './heading.ts';
import { holdsNumbers, type NumberColumn } from './numbers.ts';
import { fold, WORDS } from './words.ts';

/** `label` is text that may turn out to tell series apart; `marks` says how values were filled in. */
export type Role = 'value' | 'key' | 'label' | 'unit' | 'member' | 'lead' | 'marks' | 'ignored' | 'aside';

export interface Field {
  readonly index: number;
  readonly heading: Heading;
  readonly numbers: NumberColumn;
  readonly role: Role;
}

/** Ends the heading of the column that Headrace writes beside filled values. */
export const MARKS_SUFFIX = ': filled by';

function roleOf(
  { index, heading, numbers }: Omit<Field, 'role'>,
  rows: readonly Row[],
  firstDating: number,
  hints: Hints,
): Role {
  const word = fold(heading.written);
  const numeric = holdsNumbers(numbers);
  if (numeric && hints.include?.some((label) => isColumnCalled(label, index, heading.written))) return 'value';
  if (heading.written.endsWith(MARKS_SUFFIX)) return 'marks';
  const sample = sampleOf(
    rows.length > 500
      ? Array.from({ length: 500 }, (_, place) => numbers.values[Math.floor((place * rows.length) / 500)])
      : [...numbers.values],
  ).filter((value) => !Number.isNaN(value));
  const whole = sample.every(Number.isInteger);
  const distinct = new Set(sample).size;
  if (WORDS.lead.test(word) && !/\d/.test(word) && whole && numeric) return 'lead';
  if (heading.unit && numeric) return WORDS.place.test(fold(heading.stem)) && distinct <= 1 ? 'ignored' : 'value';
  if (numbers.numbers === 0 && numbers.texts.size === 0) return 'ignored';
  if (WORDS.unit.test(word) && !numeric) return 'unit';
  if (WORDS.member.test(word) && whole) return 'member';
  if (WORDS.key.test(word) && whole) {
    const numbersTheRows = numbers.numbers === rows.length && distinct === sample.length && rows.length > 1;
    return numbersTheRows ? 'ignored' : 'key';
  }
  // A station's number, with no heading to say so.
  if (word === '' && index < firstDating && whole && distinct === 1 && rows.length > 1 && sample[0] >= 1000)
    return 'key';
  if (WORDS.place.test(word)) return 'ignored';
  if (!numeric) return WORDS.flag.test(word) || WORDS.date.test(word) ? 'ignored' : 'label';
  if (WORDS.flag.test(word) && whole && distinct <= 30) return 'ignored';
  const calendar = [WORDS.year, WORDS.waterYear, WORDS.month, WORDS.day, WORDS.dayOfYear, WORDS.calendar, WORDS.hour];
  if (whole && word.length > 1 && calendar.some((words) => words.test(word)) && sample.every((value) => value >= 0))
    return 'ignored';
  // A year written in the margin, beside its first date.
  const inMargin = (value: number, position: number): boolean =>
    Number.isNaN(value) || (value >= 1700 && rows[position].some((cell) => textOf(cell).startsWith(`${value}-`)));
  if (whole && numbers.values.every(inMargin)) return 'ignored';
  const counts =
    numbers.values.every((value, position) => value === numbers.values[0] + position) && numbers.values[0] <= 1;
  return counts && index === 0 && rows.length > 1 && WORDS.counter.test(word) ? 'ignored' : 'value';
}

/** Where a smaller table begins to the right of the main one: a summary by year, say. */
function sideTableStart(fields: readonly Omit<Field, 'role'>[], rows: readonly Row[], firstDating: number): number {
  const isShort = (index: number): boolean => rows.findLastIndex((row) => !isBlank(row[index])) < rows.length / 2;
  const isEmpty = ({ numbers }: Omit<Field, 'role'>): boolean => numbers.numbers === 0 && numbers.texts.size === 0;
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
        textOf(rows[1]?.[field.index]) !== ''
      );
    return (
      afterGap &&
      fields.slice(place).every(({ index }) => isShort(index)) &&
      fields.slice(0, place).some(({ index }) => !isShort(index))
    );
  });
  return start < 0 ? Infinity : fields[start].index;
}

export function assignRoles(
  fields: readonly Omit<Field, 'role'>[],
  rows: readonly Row[],
  firstDating: number,
  hints: Hints,
): Field[] {
  const aside = sideTableStart(fields, rows, firstDating);
  return fields.map((field) => {
    const included = hints.include?.some((label) => isColumnCalled(label, field.index, field.heading.written));
    return { ...field, role: field.index >= aside && !included ? 'aside' : roleOf(field, rows, firstDating, hints) };
  });
}
