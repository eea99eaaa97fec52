/** A two-way table copied from a spreadsheet as it stands, in the stored units and with rising headings. */
import type { DecimalMark } from '../../base/notation.ts';
import {
  capitalised,
  parseTypedNumbers,
  plural,
  readNumber,
  suits,
  toShown,
  toStored,
  unitOf,
  type Parsed,
  type Unit,
  type Units,
  type UnitSystem,
} from '../../base/units.ts';
import {
  describeHeading,
  inRisingHeadings,
  LIMITS,
  transposed,
  type Heading,
  type TwoWayAxes,
  type TwoWayAxis,
  type TwoWayTable,
} from '../../engine/model.ts';
import { quote } from './hints.ts';
import { unitInHeading } from './pasted-table.ts';
import { readMeasure } from './table/measure.ts';
import { findTwoWayLayout, type Side, type TwoWayLayout, type Written } from './two-way-layout.ts';

interface PastedTwoWay {
  readonly table: TwoWayTable<Heading>;
  /** How the cells were taken. */
  readonly notes: string[];
  /** The paste's rows became the table's columns. */
  readonly isSwapped: boolean;
  /** Its dates are whole months. */
  readonly isByMonth: boolean;
}

/** What the user has said about a paste, in place of what its cells suggest. */
export interface PasteChoices {
  readonly isSwapped?: boolean;
  readonly mark?: DecimalMark;
  readonly units?: ReadonlyMap<TwoWayAxis, Unit | undefined>;
}

export type TwoWayReading = Parsed<PastedTwoWay> | { readonly error: string; readonly needsMark: true };

/** One side's headings or all the cells: numbers of one quantity. */
interface Part {
  readonly axis: TwoWayAxis;
  readonly numbers: readonly Written[];
  readonly labels: readonly string[];
}

const numbersIn = ({ headings }: Side): Written[] => headings.filter((heading) => typeof heading !== 'string');
const hasDates = (side: Side): boolean => numbersIn(side).length < side.headings.length;
const namesAxis = (label: string, axis: TwoWayAxis): boolean =>
  label
    .toLowerCase()
    .split(/\P{L}+/u)
    .includes(axis.label.toLowerCase().split(' ').at(-1) ?? '');

/** How strongly what is written at one side of the paste speaks for its being an axis. */
function evidence(side: Side, axis: TwoWayAxis, cells: TwoWayAxis): number {
  if (hasDates(side) || axis.isDate) return hasDates(side) && axis.isDate ? 8 : 0;
  // A label of the cells' own quantity may be the table's title.
  const measures = (label: string): boolean =>
    axis.quantity !== cells.quantity && readMeasure(label).quantities.includes(axis.quantity);
  const byUnit = numbersIn(side).some(({ unit }) => unit && suits(unit.quantity, axis.quantity));
  return (
    4 * Number(byUnit) +
    2 * Number(side.labels.some((label) => namesAxis(label, axis))) +
    Number(side.labels.some(measures))
  );
}

function looksSwapped({ side, top }: TwoWayLayout, { rows, columns, cells }: TwoWayAxes): boolean {
  const support = (down: TwoWayAxis, across: TwoWayAxis): number =>
    evidence(side, down, cells) + evidence(top, across, cells);
  return support(columns, rows) > support(rows, columns);
}

/** From the part's own numbers, then its own labels, and then the titles. */
function namedUnit(
  { axis, numbers, labels }: Part,
  all: readonly Part[],
  titles: readonly string[],
): Parsed<Unit | undefined> {
  const own = numbers.flatMap(({ unit }) => unit ?? []);
  const unsuited = own.find(({ quantity, per }) => per || !suits(quantity, axis.quantity));
  if (unsuited) return { error: `${unsuited.symbol} does not suit the ${axis.label}.` };
  if (own.length > 0) return { value: own[0] };
  for (const label of labels) {
    const named = unitInHeading(label, axis.quantity);
    if (!('error' in named) && named.value) return named;
    const suitsAnother = all.some((part) => !('error' in unitInHeading(label, part.axis.quantity)));
    if (!suitsAnother) return named;
  }
  const borrowed = [...titles, ...all.flatMap((part) => part.labels)].flatMap((label) => {
    const named = unitInHeading(label, axis.quantity);
    return 'error' in named ? [] : (named.value ?? []);
  });
  return { value: borrowed.at(0) };
}

const US_UNIT = /cfs|\bft|feet|\baf\b|taf|acre|^in\b|mgd/i;

/** A sheet in feet has its flows in cfs, whatever the project shows. */
function unitsOfSheet(parts: readonly Part[], named: readonly (Unit | undefined)[], own: UnitSystem): UnitSystem {
  const telling = named.filter(
    (unit, at): unit is Unit =>
      unit !== undefined &&
      unitOf(parts[at].axis.quantity, 'si').symbol !== unitOf(parts[at].axis.quantity, 'us').symbol,
  );
  const systems = new Set(telling.map(({ symbol }): UnitSystem => (US_UNIT.test(symbol) ? 'us' : 'si')));
  return systems.size === 1 ? [...systems][0] : own;
}

/** A sheet shows a decimal zero at the end only where all the numbers beside it have decimals too. */
function showsThousands({ numbers }: Part): boolean {
  return numbers.some(({ digits }) => /,\d\d0$/.test(digits)) && numbers.some(({ digits }) => /^-?\d+$/.test(digits));
}

function chooseMark(
  parts: readonly Part[],
  system: UnitSystem,
): { mark: DecimalMark } | Exclude<TwoWayReading, { value: unknown }> {
  const texts = parts.flatMap(({ numbers }) => numbers.map(({ digits }) => digits));
  const marks = (['.', ','] as const).filter((mark) => texts.every((text) => readNumber(text, mark) !== undefined));
  const parsed = parseTypedNumbers(texts, parts.some(showsThousands) ? 'us' : system);
  if (!('error' in parsed)) return { mark: marks[0] };
  return marks.length < 2 ? parsed : { error: parsed.error.replace(/ Write it.*/, ''), needsMark: true };
}

function findRepeat(headings: readonly Heading[]): Heading | undefined {
  return headings.find((heading, at) => heading === headings[at - 1]);
}

export function readPastedTwoWay(
  text: string,
  axes: TwoWayAxes,
  units: Units,
  choices: PasteChoices = {},
): TwoWayReading {
  const found = findTwoWayLayout(text);
  if ('error' in found) return found;
  const { side, top, cells, titles } = found.value;
  const isSwapped = choices.isSwapped ?? looksSwapped(found.value, axes);
  const [down, across] = isSwapped ? [axes.columns, axes.rows] : [axes.rows, axes.columns];
  for (const [{ headings }, { isDate, label }] of [
    [side, down],
    [top, across],
  ] as const) {
    const wrong = headings.find((heading) => (typeof heading === 'string') !== Boolean(isDate));
    if (typeof wrong === 'object')
      return { error: `${quote(wrong.digits)} is not a date of the year. Write it like 1 Oct.` };
    if (wrong !== undefined) return { error: `Some headings are dates, where the table goes by ${label}.` };
  }

  const parts: Part[] = [
    { axis: down, numbers: numbersIn(side), labels: side.labels },
    { axis: across, numbers: numbersIn(top), labels: top.labels },
    { axis: axes.cells, numbers: cells.flat().filter((cell) => cell !== null), labels: [] },
  ];
  const named: (Unit | undefined)[] = [];
  for (const part of parts) {
    const given = choices.units?.get(part.axis);
    const unit = part.axis.isDate || given ? { value: given } : namedUnit(part, parts, titles);
    if ('error' in unit) return unit;
    named.push(unit.value);
  }
  const view = typeof units === 'string' ? { units } : units;
  const system = unitsOfSheet(parts, named, view.units);
  const chosen = choices.mark ? { mark: choices.mark } : chooseMark(parts, system);
  if ('error' in chosen) return chosen;
  const plain = ({ digits }: Written): number => readNumber(digits, chosen.mark) ?? NaN;
  const unread = parts.flatMap(({ numbers }) => numbers).find((number) => Number.isNaN(plain(number)));
  if (unread) return { error: `${quote(unread.digits)} is not a number.` };

  const taken = parts.map(({ axis, numbers }, at): Unit => {
    const areFractions = axis.quantity === 'fraction' && numbers.every((number) => plain(number) <= 1);
    return (
      named[at] ??
      (areFractions ? { symbol: 'fractions of 1', factor: 1 } : unitOf(axis.quantity, { ...view, units: system }))
    );
  });
  const stored = (number: Written, part: number): number => toStored(plain(number), number.unit ?? taken[part]);
  const headings = (of: Side, part: number): Heading[] =>
    of.headings.map((heading) => (typeof heading === 'string' ? heading : stored(heading, part)));
  const asPasted = {
    rows: headings(side, 0),
    columns: headings(top, 1),
    cells: cells.map((row) => row.map((cell) => cell && stored(cell, 2))),
  };
  const table = inRisingHeadings(isSwapped ? transposed(asPasted) : asPasted);
  for (const [key, most] of [
    ['rows', LIMITS.tableRows],
    ['columns', LIMITS.tableColumns],
  ] as const) {
    if (table[key].length > most) return { error: `A table has at most ${plural(most, key.slice(0, -1))}.` };
    const twice = findRepeat(table[key]);
    if (twice !== undefined)
      return { error: `The heading ${describeHeading(twice, axes[key].quantity, system, 6)} is given twice.` };
  }

  const told = parts.map(({ axis }, at) => {
    const unit = !axis.isDate && taken[at].symbol ? ` in ${taken[at].symbol}${named[at] ? '' : ' (assumed)'}` : '';
    return `${['down the side', 'across the top', 'in the cells'][at]}, ${axis.label}${unit}`;
  });
  const blanks = cells.flat().length - parts[2].numbers.length;
  const notes = [
    `${capitalised(told.join('; '))}.`,
    ...(blanks > 0 ? [`${plural(blanks, 'cell is', 'cells are')} blank.`] : []),
    ...found.value.notes,
  ];
  return { value: { table, notes, isSwapped, isByMonth: side.isByMonth || top.isByMonth } };
}

/** For a table that was entered the wrong way round: the headings change sides, and keep their figures as shown. */
export function swapSides(table: TwoWayTable<Heading>, axes: TwoWayAxes, units: Units): TwoWayTable<Heading> {
  const moved = (headings: readonly Heading[], from: TwoWayAxis, to: TwoWayAxis): Heading[] =>
    headings.map((heading) =>
      typeof heading === 'string'
        ? heading
        : toStored(toShown(heading, unitOf(from.quantity, units)), unitOf(to.quantity, units)),
    );
  const { rows, columns } = axes;
  return { ...transposed(table), rows: moved(table.columns, columns, rows), columns: moved(table.rows, rows, columns) };
}
