// What help and options say of file formats, from their registry.
import { extname } from 'node:path';
import { listInWords } from '../../core/base/units.ts';
import { OFFERED, type SeriesFormat } from '../../core/exchange/formats.ts';
import { warn } from './action.ts';

type Written = 'tables' | 'runs' | 'series';

/** For the help of an argument that is a data file. */
export const READABLE = listInWords([...OFFERED.read, 'any table in text'], 'or');

/** For the help of `--out`: ".csv or .xlsx". */
export function endingsFor(what: Written): string {
  return listInWords(
    OFFERED[what].map(({ id }) => `.${id}`),
    'or',
  );
}

/** For `.option(...ABOUT_OPTION)`, beside an `--out`. */
export const ABOUT_OPTION = [
  '--about',
  'begin a CSV file with # lines that say what it is of, its units and its warnings; a workbook always has them on its last sheet',
] as const;

/** Lines above the headings would break the scripts that read a CSV file, where another sheet or an attribute does not. */
export function saysAbout(format: SeriesFormat, isAsked = false): boolean {
  return isAsked || format === 'xlsx' || format === 'nc';
}

/** By the ending of the name. A name that asks for no format gets the first. */
export function formatFor<What extends Written>(what: What, path: string): (typeof OFFERED)[What][number]['id'] {
  const ending = extname(path).slice(1).toLowerCase();
  const { id, name } = OFFERED[what].find((each) => each.id === ending) ?? OFFERED[what][0];
  if (![id, '', 'txt'].includes(ending))
    warn(`Warning: ${path} does not end in ${endingsFor(what)}, so it is written as ${name}.`);
  return id;
}
