import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { listInWords, plural } from '../../../base/units.ts';
import { columnLetter, isBlank, cellText, type Row, type Sheet } from '../cells/sheet.ts';
import { fold, WORDS } from '../cells/words.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { axisColumns } from './axis.ts';
import type { Times } from './date-column.ts';
import type { Block } from './find-axes.ts';
import { isMonotonic } from './groups.ts';
import { readHeader, type Header } from './header.ts';
import { parseHeading } from './heading.ts';
import { holdsNumbers, scanColumn, strangeTexts } from './numbers.ts';
import { assignRoles, type Field } from './roles.ts';
import type { Section } from './sections.ts';

/** A section with its header read and its columns told apart. Arrays have an entry for each dated row. */
export interface Body {
  readonly sheet: Sheet;
  readonly rows: readonly Row[];
  readonly header: Header;
  readonly fields: readonly Field[];
  readonly times: Float64Array;
  readonly issues?: Float64Array;
  locate(position: number, column: number): string;
}

export function sheetSuffix(sheet: Sheet): string {
  return sheet.name ? ` of sheet ${quote(sheet.name)}` : '';
}

/** 12,5 in a file separated by commas falls into two cells, and each would pass for a number. */
export function refuseSpilledRows({ sheet, rows, header, fields, locate }: Body): void {
  if (sheet.separator !== 'comma' || header.rows.length === 0) return;
  const width = Math.max(...header.rows.map((index) => sheet.rows[index].length));
  const named = fields.some(({ index, heading }) => index < width && heading.written !== '');
  const spilled = fields.find(
    ({ index, role }) => index >= width && role !== 'aside' && rows.some((row) => !isBlank(row[index])),
  );
  if (!named || !spilled || !fields.some(({ index, numbers }) => index >= width - 1 && numbers.numbers > 0)) return;
  const position = rows.findIndex((row) => !isBlank(row[spilled.index]));
  throw new InputError(
    `There is a cell beyond the last heading in ${locate(position, spilled.index)}. If the numbers contain commas, save the file with semicolons or quotes; if not, give that column a heading.`,
  );
}

export function reportOddCells(
  { fields, locate, sheet }: Body,
  used: ReadonlySet<Field>,
  { warn }: ReadingContext,
): void {
  for (const { numbers, heading, index } of used) {
    const name = quote(heading.name || columnLetter(index));
    const texts = strangeTexts(numbers);
    const count = texts.reduce((total, text) => total + (numbers.texts.get(text)?.count ?? 0), 0);
    const first = numbers.texts.get(texts[0])?.position;
    if (first !== undefined) {
      warn(
        `${name} has ${plural(count, 'cell')} with text in place of a number, read as missing: ${texts.slice(0, 3).map(quote).join(', ')}, first in ${locate(first, index)}.`,
      );
    }
    if (numbers.flags.size > 0)
      warn(
        `${name}: the flags ${[...numbers.flags].slice(0, 5).map(quote).join(', ')} beside its numbers were dropped.`,
      );
  }
  const codes = fields.filter(({ role }) => role === 'code').map(({ heading }) => quote(heading.written));
  if (codes.length > 0)
    warn(
      `Left out as flags or codes: ${codes.slice(0, 5).join(', ')}${codes.length > 5 ? ' and others' : ''} (--include).`,
    );
  const aside = fields.filter(({ role, numbers }) => role === 'aside' && numbers.numbers > 0);
  if (aside.length > 0) {
    warn(`A side table from column ${columnLetter(aside[0].index)}${sheetSuffix(sheet)} was left out (--include).`);
  }
  const empty = fields.filter(
    ({ role, heading, numbers }) =>
      heading.unit &&
      !WORDS.hour.test(fold(heading.written)) &&
      role !== 'aside' &&
      role !== 'lead' &&
      !holdsNumbers(numbers),
  );
  if (empty.length > 0)
    warn(`There are no numbers under ${listInWords(empty.slice(0, 5).map(({ heading }) => quote(heading.written)))}.`);
}

/** R writes no heading above its row names, so that the header is one cell short. */
function withRowNames(sheet: Sheet, { above, data }: Section, block: Block): Sheet {
  const header = sheet.rows[above.at(-1) ?? -1] as Row | undefined;
  const short = header && above.length === 1 && sheet.separator && header.length === sheet.rows[data[0]].length - 1;
  if (
    !short ||
    data.some((index) => sheet.rows[index].length !== header.length + 1 || isBlank(sheet.rows[index].at(-1)))
  )
    return sheet;
  const named = WORDS.date.test(fold(cellText(header[0])));
  const dateColumn = axisColumns(block.axis)[0];
  const shifted =
    (dateColumn === 0 && !named && (header.length > 1 || !cellText(header[0]).includes(' '))) ||
    (dateColumn === 1 && named);
  return shifted && !isBlank(header[0]) ? { ...sheet, rows: sheet.rows.with(above[0], ['', ...header]) } : sheet;
}

export function readBody(
  original: Sheet,
  section: Section,
  block: Block,
  dates: Times,
  issues: Times | undefined,
  context: ReadingContext,
): Body {
  const sheet = withRowNames(original, section, block);
  const { above, data } = section;
  const rows = data.map((index) => sheet.rows[index]);
  const dating = [...axisColumns(block.axis), ...(block.issue === undefined ? [] : [block.issue])];
  const others = range(block.to).filter((index) => index >= block.from && !dating.includes(index));
  enforceLimit('cells', rows.length * others.length);
  const scanned = others.map((index) => scanColumn(rows, index));
  const header = readHeader(
    sheet.rows,
    above,
    { dating, others, numeric: scanned.filter(holdsNumbers).map(({ index }) => index) },
    context,
  );
  const unassigned = scanned.map((numbers) => ({
    index: numbers.index,
    numbers,
    heading: header.headings.get(numbers.index) ?? parseHeading(''),
  }));
  const pick = ({ times }: Times): Float64Array =>
    new Float64Array(data.length).map((_, position) => times[data[position]]);
  const times = pick(dates);
  return {
    sheet,
    rows,
    header,
    fields: assignRoles(
      unassigned,
      { rows, firstDating: Math.min(...dating), repeats: !isMonotonic(times) },
      context.hints,
    ),
    times,
    issues: issues && pick(issues),
    locate: (position, column) => `row ${data[position] + 1}, column ${columnLetter(column)}${sheetSuffix(sheet)}`,
  };
}
