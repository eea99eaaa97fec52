import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { parseOrRefuse } from '../../core/base/protocol.ts';
import { SAMPLINGS } from '../../core/base/series.ts';
import { depthOverArea, HINT_CHOICES, hintFlag, hintsSchema, type Hints } from '../../core/exchange/formats.ts';
import { commaList, decimal, quantityOption, repeated, wholeNumber } from './options.ts';

export type Pair = readonly [left: string, right: string];
export type ReadingOptions = Omit<Hints, 'units'> & {
  readonly unit?: readonly Pair[];
  readonly path?: string[];
  readonly area?: readonly (readonly [column: string, area: number])[];
  readonly sampling?: Hints['samplings'];
};

/** For an option written LEFT=RIGHT, which may be given many times. */
export function pairs(text: string, earlier: readonly Pair[] = []): Pair[] {
  const at = text.lastIndexOf('=');
  const [left, right] = [text.slice(0, Math.max(at, 0)).trim(), text.slice(at + 1).trim()];
  if (left === '' || right === '') throw new InvalidArgumentError('Expected two names with = between them.');
  return [...earlier, [left, right]];
}

function areas(text: string, earlier: ReadingOptions['area'] = []): ReadingOptions['area'] {
  const [[column, size]] = pairs(text);
  const area = quantityOption('area')(size);
  if (area <= 0) throw new InvalidArgumentError('Expected an area above zero.');
  return [...earlier, [column, area]];
}

function century(text: string): number {
  if (/^\d\d?00$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a century such as 1900.');
}

function samplings(text: string, earlier: Hints['samplings'] = []): Hints['samplings'] {
  const [column, word] = text.includes('=') ? pairs(text)[0] : [undefined, text];
  const sampling = SAMPLINGS.find((each) => each === word);
  if (!sampling) throw new InvalidArgumentError('Expected mean, total or reading, or such as "Inflow=reading".');
  return [...earlier, { column, sampling }];
}

const CHOICE_HELP: Record<keyof typeof HINT_CHOICES, string> = {
  separator: 'what stands between cells',
  dateOrder: 'the order of day, month and year',
  decimal: 'the decimal mark, for numbers such as 1,234',
  duplicates: 'which value to keep where a date comes twice',
  across: 'what the value columns are',
  stamps: 'whether a date marks the start or the end of its step',
  yearLabel: 'whether a year that crosses New Year is named for its start or its end',
};

/** The flags that settle how a data file is read. The reader's messages name them. */
export function addReadingOptions(command: Command): Command {
  command
    .optionsGroup('How to read the file (worked out from the file if not given):')
    .option('--unit <column=unit>', 'the unit of a column, such as "Inflow=cfs"; may be repeated', pairs)
    .option(
      '--area <column=km²>',
      'the catchment of a flow that is a depth, in mm a step unless --unit says; may be repeated',
      areas,
    )
    .option('--sheet <name>', 'read only this sheet of a workbook')
    .option('--path <filter>', 'read only these paths of a HEC-DSS file, as in "paths"; may be repeated', repeated)
    .option('--header-row <n>', 'the row of the headings, or 0 for none', wholeNumber())
    .option('--date-columns <list>', 'by heading, letter or number: DATE[,TIME] or YEAR,MONTH[,DAY]', commaList)
    .option('--century <year>', 'of the earliest two-digit year, such as 1900', century)
    .option('--missing <codes>', 'the numbers that mean "missing", in place of the usual ones, or "none"', (text) =>
      text === 'none' ? [] : commaList(text).map(decimal),
    )
    .option('--include <column>', 'read a column that looks like flags or a side table; may be repeated', repeated)
    .option('--time-zone <zone>', "of times with no offset, such as Europe/Oslo or +01:00; else the project's")
    .option('--sampling <[column=]kind>', 'whether values are a mean, a total or a reading; may be repeated', samplings)
    .option('--starts-at <time>', 'for a file that counts hours or minutes: the ISO time of its zero')
    .option('--encoding <name>', 'such as utf-8, windows-1252 or shift_jis');
  for (const hint of Object.keys(HINT_CHOICES) as (keyof typeof HINT_CHOICES)[]) {
    command.addOption(new Option(`${hintFlag(hint)} <choice>`, CHOICE_HELP[hint]).choices(HINT_CHOICES[hint]));
  }
  return command.optionsGroup('Options:');
}

/** Leaves out the command's other options. */
export function hintsOf(options: ReadingOptions): Hints {
  const given = new Map(options.unit);
  for (const [column, area] of options.area ?? []) given.set(column, depthOverArea(given.get(column) ?? 'mm', area));
  const units = given.size > 0 ? [...given].map(([column, unit]) => ({ column, unit })) : undefined;
  return parseOrRefuse(
    z.object(hintsSchema.shape),
    { ...options, units, samplings: options.sampling, paths: options.path },
    'Options',
  );
}

/** For a command that takes a file or a project, and was given a project. */
export function unusedOnProject(options: ReadingOptions): string[] {
  const isHinted = Object.values(hintsOf(options)).some((hint) => hint !== undefined);
  return isHinted ? ['The options for reading a file are not used on a project.'] : [];
}
