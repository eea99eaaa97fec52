/** Which pasted column is which column of a table, by their headings. */
import { suits, type Parsed, type Quantity } from '../../base/units.ts';
import { fold } from './cells/words.ts';
import { quote } from './hints.ts';
import { readMeasure } from './table/measure.ts';

export interface PastedColumn {
  readonly label: string;
  /** Absent for a date that comes every year. */
  readonly quantity?: Quantity;
  readonly optional?: boolean;
  readonly rises?: boolean;
}

/** The quantities that the words of a heading can name. */
const NAMED: readonly (Quantity | undefined)[] = ['level', 'volume', 'area', 'flow'];
/** For columns of one quantity, which no unit tells apart. */
const SYNONYMS = new Map([
  ['efficiency', /\b(effic|eficien|eff\b|eta\b|rendement|rendim|wirkungsgrad|virkningsgrad)|η/],
  ['load', /\b(load|carga|charge|carico|[a-z]*last\b)/],
  ['date', /\b(date|day|fecha|data|datum|jour|dia)\b/],
]);

/** "Level (m) Surface area (ha)", cut at its spaces, as one heading for each thing that it measures. */
function regroupWords(words: readonly string[]): string[] {
  const headings: string[] = [];
  for (const word of words) {
    const last = headings.at(-1);
    const [before, own] = [last ?? '', word].map((text) => readMeasure(text).quantities.at(0));
    const startsAnother = before && own && own !== before && !/^[([]|^.$/.test(word) && !/^surface$/i.test(last ?? '');
    if (last === undefined || startsAnother) headings.push(word);
    else headings[headings.length - 1] = `${last} ${word}`;
  }
  return headings;
}

/** The text above each of `width` columns, from all the rows of headings and units. */
export function joinHeadings(above: readonly (readonly string[])[], width: number): string[] {
  const aligned = above.filter((row) => row.length === width || (row.length > 1 && row.length < width));
  const isNamed = aligned.some((row) => row.some((cell) => readMeasure(cell).quantities.length > 0));
  const rows = isNamed
    ? aligned
    : [
        ...aligned,
        ...above
          .slice(-1)
          .map(regroupWords)
          .filter((row) => row.length === width && above.at(-1)?.length !== width),
      ];
  return Array.from({ length: width }, (_, at) =>
    rows
      .map((row) => row.at(at) ?? '')
      .join(' ')
      .trim(),
  );
}

/** For each column of the table that is filled, from the first, the pasted column that fills it. */
export function matchColumns(headings: readonly string[], columns: readonly PastedColumn[]): Parsed<number[]> {
  const measures = headings.map(readMeasure);
  const places = headings.map((_, at) => at);
  const sources: (number | undefined)[] = columns.map(() => undefined);
  const isFree = (at: number): boolean => !sources.includes(at);
  const names = ({ label }: PastedColumn, at: number): boolean =>
    SYNONYMS.get(label.toLowerCase())?.test(fold(headings[at])) ?? false;
  const measuresIt = ({ quantity }: PastedColumn, at: number, depth: number): boolean =>
    quantity !== undefined && measures[at].quantities.slice(0, depth).some((each) => suits(each, quantity));

  columns.forEach((column, place) => (sources[place] = places.find((at) => isFree(at) && names(column, at))));
  for (const depth of [1, 2]) {
    for (const [place, column] of columns.entries()) {
      if (sources[place] !== undefined) continue;
      const fitting = places.filter((at) => isFree(at) && measuresIt(column, at, depth));
      const alike = columns.filter(
        ({ quantity }, other) => quantity === column.quantity && sources[other] === undefined,
      );
      if (fitting.length > alike.length)
        return {
          error: `${fitting.map((at) => quote(headings[at])).join(' and ')} could each be the ${column.label.toLowerCase()}. Keep only one of them.`,
        };
      // One heading cannot say which of two columns of its quantity it is, so then its place decides.
      if (fitting.length === alike.length) sources[place] = fitting[0];
    }
  }

  const couldFill = (column: PastedColumn, at: number): boolean =>
    measures[at].quantities.length === 0 ||
    measuresIt(column, at, 2) ||
    (!measures[at].unit && !NAMED.includes(column.quantity));
  const unplaced = places.filter(
    (at) => isFree(at) && columns.some((column, place) => sources[place] === undefined && couldFill(column, at)),
  );
  const isByHeading = sources.some((at, place) => at !== undefined && at !== place);
  const open = columns.flatMap(({ optional }, place) =>
    sources[place] === undefined && !(optional && isByHeading) ? [place] : [],
  );
  const hasNeeded = open.every((place) => columns[place].optional);
  // A column that has a heading of its own, such as a row's number, is not taken for an optional one.
  const waiting = hasNeeded
    ? unplaced.filter((at) => headings[at] === '' || measures[at].quantities.length > 0)
    : unplaced;
  if (waiting.length > open.length && !isByHeading)
    return { error: `The pasted cells have ${headings.length} columns, and there is room for ${columns.length}.` };
  if (waiting.length > open.length && open.length > 0)
    return { error: `No heading says which column is the ${columns[open[0]].label.toLowerCase()}.` };
  for (const place of open) sources[place] = waiting.find((at) => isFree(at) && couldFill(columns[place], at));

  const filled = sources.slice(0, Math.max(sources.findLastIndex((at) => at !== undefined) + 1, 1));
  const spare = places.find(isFree);
  const lacking = filled.includes(undefined)
    ? filled.indexOf(undefined)
    : columns.findIndex(({ optional }, place) => spare !== undefined && !optional && sources[place] === undefined);
  if (lacking < 0) return { value: filled.filter((at) => at !== undefined) };
  const found = headings.filter(Boolean).map(quote).join(', ');
  return { error: `No column is headed as the ${columns[lacking].label.toLowerCase()}. The headings are ${found}.` };
}
