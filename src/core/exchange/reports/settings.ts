// The settings of an element or a rule as tables and curves. They follow from its fields, so a new kind needs nothing here.
import { range } from '../../base/arrays.ts';
import type { Column, Row } from '../../base/tables.ts';
import { createTimeline, dayOf, describeMonthDay, MONTH_NAMES, SHORT_MONTH_NAMES } from '../../base/time.ts';
import { capitalised, formatQuantity, toShown, unitOf, withUnit, type Quantity } from '../../base/units.ts';
import {
  applies,
  currentValue,
  describeField,
  describeSignal,
  describeTimetableRow,
  isValue,
  quantityOfSignal,
  resolveQuantity,
  twoWayAxes,
  valuesIn,
  type Amount,
  type Field,
  type FieldOf,
  type Fields,
  type Owner,
  type TwoWayTable,
  type Wording,
} from '../../engine/model.ts';
import { patternByStep } from '../../engine/simulation.ts';
import { lineChart, type Chart } from './chart.ts';
import { twoWayDetail } from './curve-family.ts';
import { definitionTable, markup, reportTable, type Content } from './html.ts';
import { weekChart } from './week.ts';

const YEAR = createTimeline(dayOf(2001, 1, 1), dayOf(2001, 12, 31), { unit: 'day', count: 1 });
const BESIDE_A_TABLE = 430;
/** An operator copies these numbers, so they keep more digits than a sentence does. */
const DIGITS = 6;

export const YEAR_AXIS: Pick<Chart, 'xTicks'> = {
  xTicks: SHORT_MONTH_NAMES.map((label, month) => ({ label, at: dayOf(2001, month + 1, 1) - YEAR.first })),
};

/** The value on each day of a year, where the date alone decides it. */
export function throughTheYear(amount: Amount, { parameters }: Wording): Float64Array | undefined {
  if (isValue(amount)) return YEAR.days.map(() => currentValue(amount, parameters));
  if (amount.kind !== 'monthly' && (amount.kind !== 'seasonal' || amount.points.length === 0)) return undefined;
  return patternByStep(
    amount,
    valuesIn(amount).map((value) => currentValue(value, parameters)),
    YEAR,
    true,
  );
}

/** Nothing for an amount that its words give in full. */
export function amountDetail(
  label: string,
  amount: Amount,
  quantity: Quantity,
  wording: Wording,
  withChart = true,
): Content {
  if (isValue(amount) || amount.kind === 'series' || amount.kind === 'formula') return undefined;
  const { units, parameters } = wording;
  if (amount.kind === 'twoWay')
    return twoWayDetail(
      amount.table,
      twoWayAxes(amount, { label, quantity }, wording.seriesQuantity),
      units,
      withChart,
    );
  const [title, unit] = [withUnit(label, quantity, units), unitOf(quantity, units)];
  const stored = (value: Parameters<typeof currentValue>[0]): number => currentValue(value, parameters);
  const pair = (first: Column, rows: Row[], chart: Omit<Chart, 'title'>, note?: string): Content =>
    markup`<div class="pair">${reportTable({ columns: [first, { label, quantity, digits: DIGITS }], rows, note }, units)}${withChart && lineChart({ title, width: BESIDE_A_TABLE, ...chart })}</div>`;
  if (amount.kind === 'table') {
    const of = quantityOfSignal(amount.of, wording.seriesQuantity);
    const xLabel = withUnit(describeSignal(amount.of), of, units);
    const rows = amount.points.map(({ at, value }) => [stored(at), stored(value)]);
    const [x, y] = [unitOf(of, units), unit].map((shown, column) => rows.map((row) => toShown(row[column], shown)));
    const first = { label: describeSignal(amount.of), quantity: of, digits: DIGITS };
    return pair(first, rows, { xLabel, lines: [{ name: label, x, y }] }, 'Interpolate between rows.');
  }
  if (amount.kind === 'timetable') {
    const rows = valuesIn(amount).map((value, row) => [capitalised(describeTimetableRow(amount, row)), stored(value)]);
    const columns = [{ label: 'Hours' }, { label, quantity, digits: DIGITS }];
    const captions = amount.hours.map(({ value }) => formatQuantity(stored(value), quantity, units));
    return [
      reportTable({ columns, rows, note: 'Take the first row that holds.' }, units),
      withChart && weekChart(amount.hours, captions),
    ];
  }
  const y = (throughTheYear(amount, wording) ?? new Float64Array()).map((value) => toShown(value, unit));
  const chart = { ...YEAR_AXIS, lines: [{ name: label, x: range(y.length), y }] };
  if (amount.kind === 'monthly')
    return pair(
      { label: 'Month' },
      amount.values.map((value, month) => [MONTH_NAMES[month], stored(value)]),
      chart,
    );
  const rows = amount.points
    .toSorted((a, b) => (a.date < b.date ? -1 : 1))
    .map(({ date, value }) => [describeMonthDay(date), stored(value)]);
  return pair(
    { label: 'Date' },
    rows,
    chart,
    amount.between === 'step' ? 'Each value holds until the next date.' : 'Interpolate between dates.',
  );
}

function tableDetail(
  { label, columns }: FieldOf<'table'>,
  rows: readonly (readonly number[])[],
  { units }: Wording,
): Content {
  if (rows.length === 0) return undefined;
  const shown = columns.slice(0, rows[0].length);
  // One row gives the same value everywhere, unless it is a span, whose second column rises too.
  if (rows.length === 1 && shown.length === 2 && !shown[1].rises)
    return markup`<p>${label}: ${formatQuantity(rows[0][1], shown[1].quantity, units, DIGITS)} throughout.</p>`;
  const headings = shown.map((column) => withUnit(column.label, column.quantity, units));
  const [x, y] = [0, 1].map((column) =>
    rows.map((row) => toShown(row[column], unitOf((shown.at(column) ?? shown[0]).quantity, units))),
  );
  const table = reportTable({ columns: shown.map((column) => ({ ...column, digits: DIGITS })), rows }, units);
  const chart =
    rows.length > 2 &&
    shown.length > 1 &&
    lineChart({ title: headings[1], xLabel: headings[0], width: BESIDE_A_TABLE, lines: [{ name: label, x, y }] });
  return markup`<h4>${label}</h4><div class="pair">${table}${chart}</div>`;
}

function listDetail({ fields, item }: FieldOf<'list'>, items: readonly Owner[], wording: Wording): Content {
  const entries = Object.entries(fields).filter(([, field]) => items.some((owner) => applies(field, owner)));
  const title = (owner: Owner, index: number): string =>
    typeof owner.name === 'string' ? owner.name : `${capitalised(item)} ${index + 1}`;
  const plain =
    entries.length <= 5 &&
    items.every((owner) => entries.every(([key, field]) => !fieldDetail(field, owner, key, wording)));
  if (!plain)
    return items.map(
      (owner, index) =>
        markup`<h4>${title(owner, index)}</h4>${settingsContent(fields, owner, wording, (key, { section }) => key !== 'name' && (!section || owner[key] !== undefined))}`,
    );
  const rows = items.map((owner) =>
    entries.map(([key, field]) => (applies(field, owner) ? describeField(field, owner, key, wording) : '')),
  );
  return items.length > 0 && reportTable({ columns: entries.map(([, { label }]) => ({ label })), rows }, wording.units);
}

function fieldDetail(field: Field, owner: Owner, key: string, wording: Wording): Content {
  const value = owner[key];
  if (value === undefined || !applies(field, owner)) return undefined;
  if (field.type === 'table') return tableDetail(field, value as number[][], wording);
  if (field.type === 'twoWay')
    return twoWayDetail(value as TwoWayTable, field.axes, wording.units, !field.isDrawnElsewhere);
  if (field.type === 'list') return listDetail(field, value as Owner[], wording);
  if (field.type !== 'amount' && field.type !== 'months') return undefined;
  const amount = (field.type === 'months' ? { kind: 'monthly', values: value } : value) as Amount;
  return amountDetail(field.label, amount, resolveQuantity(field.quantity, owner, wording.seriesQuantity), wording);
}

/** A line for each field that `isListed`, and then the table and the curve of every field that has them. */
export function settingsContent(
  fields: Fields,
  owner: Owner,
  wording: Wording,
  isListed: (key: string, field: Field) => boolean,
): Content {
  const entries = Object.entries(fields).filter(([, field]) => applies(field, owner));
  const rows = entries
    .filter(([key, field]) => field.type !== 'list' && field.type !== 'table' && isListed(key, field))
    .map(([key, field]) => [field.label, describeField(field, owner, key, wording)]);
  return [definitionTable(rows), entries.map(([key, field]) => fieldDetail(field, owner, key, wording))];
}
