// A file's table as a table of the model: its columns matched by heading, and its units converted.
import {
  plural,
  suits,
  toStored,
  unitOf,
  type Parsed,
  type Quantity,
  type Unit,
  type UnitSystem,
} from '../../base/units.ts';
import {
  LIMITS,
  type Column,
  type Heading,
  type TwoWayAxes,
  type TwoWayAxis,
  type TwoWayTable,
} from '../../engine/model.ts';
import type { FileTable } from './file-tables.ts';
import { quote } from './hints.ts';
import { matchColumns } from './pasted-columns.ts';
import { inRisingOrder, unitInHeading } from './pasted-table.ts';
import { readPastedTwoWay } from './pasted-two-way.ts';
import { COMMON_UNITS, parseUnit } from './units.ts';

/** What the user has said, for each column of the model's table; or for the rows, columns and cells of a two-way one. */
export interface TableChoices {
  /** The place of the file's column. With null, an optional column is left out. */
  readonly sources?: readonly (number | null | undefined)[];
  readonly units?: readonly (string | undefined)[];
  readonly isSwapped?: boolean;
}

export interface TakenTable {
  readonly rows: number[][];
  readonly notes: string[];
  /** What was assumed. */
  readonly warnings: string[];
}

export interface TakenTwoWay {
  readonly table: TwoWayTable<Heading>;
  readonly isSwapped: boolean;
  readonly isByMonth: boolean;
  readonly notes: string[];
}

export function describeColumn({ headings, isTurned }: FileTable, source: number): string {
  return headings[source] || `${isTurned ? 'Row' : 'Column'} ${source + 1}`;
}

function givenUnit(text: string | undefined, quantity: Quantity): Parsed<Unit | undefined> {
  if (!text) return { value: undefined };
  const named = unitInHeading(`(${text})`, quantity);
  return 'error' in named || !named.value ? { error: `${quote(text)} is no unit that suits here.` } : named;
}

export function unitsToOffer(quantity: Quantity): string[] {
  const others = ['1000 m³', 'km²', 'ha', 'm²', 'acres'];
  return [...COMMON_UNITS, ...others].filter((text) => parseUnit(text) && !('error' in givenUnit(text, quantity)));
}

/** For each column of the model's table, the file's column that fills it, where that is known. */
export function chooseSources(
  { headings, rows }: FileTable,
  columns: readonly Column[],
  { sources: chosen = [] }: TableChoices = {},
): (number | undefined)[] {
  const matched = matchColumns(headings, columns);
  const automatic = 'error' in matched ? [] : matched.value;
  const measuring = ({ quantity }: Column): number | undefined => {
    const hasUnit = (heading: string): boolean => {
      const named = unitInHeading(heading, quantity);
      return 'value' in named && named.value !== undefined;
    };
    const alone = columns.filter((column) => suits(column.quantity, quantity)).length === 1;
    return alone && headings.filter(hasUnit).length === 1 ? headings.findIndex(hasUnit) : undefined;
  };
  // With no headings, nothing tells which of three columns is the storage and which the area.
  const isBlind = headings.length > 2 && !headings.some(Boolean);
  return columns.map((column, place) => {
    if (chosen[place] !== undefined) return chosen[place] ?? undefined;
    const source = isBlind ? undefined : 'error' in matched ? measuring(column) : automatic.at(place);
    if (source === undefined || chosen.includes(source)) return undefined;
    return column.optional && rows.some((row) => row[source] === '') ? undefined : source;
  });
}

export function takeTable(
  table: FileTable,
  columns: readonly Column[],
  system: UnitSystem,
  choices: TableChoices = {},
): Parsed<TakenTable> {
  const chosen = chooseSources(table, columns, choices);
  const lacking = columns.find(({ optional }, place) => !optional && chosen[place] === undefined);
  if (lacking) return { error: `The headings do not say which is the ${lacking.label.toLowerCase()}. Choose it.` };
  const sources = chosen.filter((source) => source !== undefined);
  const twice = sources.find((source, place) => sources.indexOf(source) < place);
  if (twice !== undefined) return { error: `${quote(describeColumn(table, twice))} is chosen twice.` };
  const cells = table.rows.map((row) => sources.map((source) => row[source]));
  const whole = cells.filter((row) => !row.includes(''));
  const [notes, warnings]: string[][] = [[], []];
  if (whole.length === 0) return { error: 'No row has a number in each of these columns.' };
  if (whole.length > LIMITS.tableRows) return { error: `A table has at most ${plural(LIMITS.tableRows, 'row')}.` };
  if (whole.length < cells.length)
    warnings.push(`${plural(cells.length - whole.length, 'row has', 'rows have')} an empty cell, and went unused.`);
  const read: number[][] = [];
  for (const [place, source] of sources.entries()) {
    const [{ label, quantity }, name] = [columns[place], describeColumn(table, source)];
    const bad = whole.find((row) => !Number.isFinite(Number(row[place])));
    if (bad) return { error: `${quote(bad[place])} in ${quote(name)} is not a number.` };
    const values = whole.map((row) => Number(row[place]));
    const given = givenUnit(choices.units?.[place], quantity);
    const named = 'value' in given && !given.value ? unitInHeading(table.headings[source], quantity) : given;
    if ('error' in named) return named;
    const areFractions = quantity === 'fraction' && values.every((value) => value <= 1);
    const unit = named.value ?? (areFractions ? { symbol: 'fractions of 1', factor: 1 } : unitOf(quantity, system));
    if (!named.value && unit.symbol)
      warnings.push(`The file gives no unit for the ${label.toLowerCase()}, so it is taken in ${unit.symbol}.`);
    notes.push(`${label} is from ${quote(name)}${unit.symbol && `, in ${unit.symbol}`}.`);
    read.push(values.map((value) => toStored(value, unit)));
  }
  const rows = whole.map((_, row) => read.map((column) => column[row]));
  return { value: { rows: columns[0].rises ? inRisingOrder(rows) : rows, notes, warnings } };
}

export function takeTwoWay(
  { grid }: FileTable,
  axes: TwoWayAxes,
  units: Parameters<typeof readPastedTwoWay>[2],
  choices: TableChoices = {},
): Parsed<TakenTwoWay> {
  const given = new Map<TwoWayAxis, Unit | undefined>();
  for (const [place, axis] of [axes.rows, axes.columns, axes.cells].entries()) {
    const unit = givenUnit(choices.units?.[place], axis.quantity);
    if ('error' in unit) return unit;
    given.set(axis, unit.value);
  }
  return readPastedTwoWay(grid, axes, units, { mark: '.', isSwapped: choices.isSwapped, units: given });
}
