/** The checks that follow from a field's description alone. */
import { clamp, range } from '../../../base/arrays.ts';
import { cutsOfHours, describeMonthDay, hoursTest, MINUTES_PER_DAY, type WeeklyHours } from '../../../base/time.ts';
import { listInWords, plural, QUANTITIES, suits, type Quantity } from '../../../base/units.ts';
import { checkFormula } from '../../formula/check.ts';
import { applies, resolveQuantity, type Bounds, type ElementKind, type FieldOf } from '../../schema/fields.ts';
import { signalsOfTwoWay, twoWayAxes, type TwoWayAmount } from '../../schema/two-way-amount.ts';
import type { TwoWayTable } from '../../schema/two-way-table.ts';
import {
  isValue,
  quantityOfSignal,
  valuesIn,
  type Amount,
  type AmountOf,
  type Signal,
  type Value,
} from '../../schema/values.ts';
import { VARIABLES, variablesReportedBy } from '../../schema/variables.ts';
import { named } from '../../scope/series-reader.ts';
import { forEachSlot, type Slot, type Subject } from '../subjects.ts';
import { outOfBounds } from './bounds.ts';
import type { Checker } from './context.ts';
import { findTwoWayFault } from './two-way-table.ts';

const labelOf = (quantity: Quantity): string => QUANTITIES[quantity].label.toLowerCase();

/** A row that can never count is surely a mistake. Where the first that holds counts, earlier rows can hide one. */
function findIdleHours(rows: readonly WeeklyHours[], firstCounts = true): string | undefined {
  const tests = rows.map(hoursTest);
  const moments = range(7).flatMap((day) =>
    [0, ...cutsOfHours(rows)]
      .filter((minute) => minute < MINUTES_PER_DAY)
      .map((minute) => tests.map((test) => test(day, minute))),
  );
  const never = tests.findIndex((_, row) => !moments.some((holding) => holding[row]));
  if (never >= 0) return `Row ${never + 1} of the timetable holds on no day.`;
  const hidden = tests.findIndex((_, row) => firstCounts && !moments.some((holding) => holding.indexOf(true) === row));
  return hidden < 0
    ? undefined
    : `Row ${hidden + 1} of the timetable never counts: the rows above it cover all its hours.`;
}

function checkSlot(checker: Checker, subject: Subject, slot: Slot): void {
  const { model, network, seriesQuantity, show } = checker;
  const { field, owner } = slot;
  const fail = (message: string | undefined, ...keys: (string | number)[]): void => {
    if (message) checker.report({ where: slot.where, path: [...slot.path, ...keys] }, message, subject.idle);
  };
  const bounded = (value: number, quantity: Quantity, bounds: Bounds): string | undefined =>
    outOfBounds(value, bounds, (each) => show(each, quantity));

  function checkValue(value: Value, quantity: Quantity, bounds: Bounds): void {
    if (typeof value === 'number') return fail(bounded(value, quantity, bounds));
    const parameter = model.parameters.find(({ name }) => name === value.name);
    if (!parameter) return fail(`There is no tunable number “${value.name}”.`);
    if (!suits(parameter.quantity, quantity)) {
      return fail(
        `“${parameter.label || value.name}” measures ${labelOf(parameter.quantity)}, not ${labelOf(quantity)}.`,
      );
    }
    const loose = { ...bounds, whole: false };
    const wrong = [parameter.value, parameter.min, parameter.max]
      .map((each) => bounded(each, quantity, loose))
      .find(Boolean);
    fail(wrong && `In the value or the range of “${parameter.label || value.name}”, ${wrong}`);
  }

  function checkSeries(name: string, quantity?: Quantity, min = -Infinity): void {
    const found = seriesQuantity(name);
    if (!found) return fail(name ? `There is no series “${name}”.` : 'Choose a series.');
    if (quantity && !suits(found, quantity)) {
      return fail(
        found === 'number'
          ? `The series “${name}” has no unit, and must hold ${labelOf(quantity)}. Give it one on the Data screen, or when you import it.`
          : `The series “${name}” holds ${labelOf(found)}, not ${labelOf(quantity)}.`,
      );
    }
    // A derived series is read where it is used, and only for the days that are.
    if (!subject.idle && subject.path[0] !== 'derivedSeries' && !field.mayHaveGaps?.(owner)) {
      const refuses = (value: number): string | undefined =>
        value < min - 1e-6 ? bounded(value, found, { min }) : undefined;
      const archive = field.type === 'series' && field.isArchive ? name : undefined;
      checker.uses.push({ ...slot, expression: named(name), archive, ...(min > -Infinity && { refuses }) });
    }
  }

  function checkElement(name: string, kinds: readonly ElementKind[]): void {
    const element = network.find(name);
    if (!element) return fail(name ? `There is no element “${name}”.` : `Choose a ${listInWords(kinds, 'or')}.`);
    if (!kinds.includes(element.kind)) return fail(`“${name}” is not a ${listInWords(kinds, 'or')}.`);
    if (kinds.includes('junction') && element.kind === 'plant' && element.reservoir !== undefined) {
      fail(`“${name}” takes its water from ${element.reservoir}. Choose that reservoir, or an element below.`);
    }
  }

  function checkSignal(signal: Signal, only?: Quantity): void {
    if (signal.kind === 'series') return checkSeries(signal.name);
    const kind = signal.element === undefined ? 'system' : network.find(signal.element)?.kind;
    const { label, quantity } = VARIABLES[signal.variable];
    if (!kind) fail(`There is no element “${signal.element}”.`);
    else if (!variablesReportedBy(network.find(signal.element)).includes(signal.variable))
      fail(
        `${signal.element ?? 'The system'} has no ${label}.${signal.variable === 'stage' ? ' That takes a junction with a rating curve.' : ''}`,
      );
    else if (only && quantity !== only) fail(`Choose a ${labelOf(only)}, not the ${label}.`);
  }

  function checkLookUp({ of, points }: AmountOf<'table'>): void {
    checkSignal(of);
    const quantity = quantityOfSignal(of, seriesQuantity);
    points.forEach(({ at }, row) => {
      checkValue(at, quantity, {});
      const before = points[row - 1]?.at;
      if (typeof at !== 'number' || typeof before !== 'number' || at >= before) return;
      fail(`Row ${row + 1}: ${show(at, quantity)} is less than the ${show(before, quantity)} above it.`);
    });
  }

  function checkTwoWayAmount(amount: TwoWayAmount, quantity: Quantity, bounds: Bounds): void {
    for (const signal of signalsOfTwoWay(amount)) checkSignal(signal);
    const axes = twoWayAxes(amount, { ...bounds, label: field.label, quantity }, seriesQuantity);
    if (axes.rows.label === axes.columns.label) return fail(`Both sides of the table go by the ${axes.rows.label}.`);
    const [message, ...keys] = findTwoWayFault(amount.table, axes, show) ?? [];
    fail(message, 'table', ...keys);
  }

  function checkAmount(amount: Amount, quantity: Quantity, bounds: Bounds): void {
    if (isValue(amount)) return checkValue(amount, quantity, bounds);
    if (amount.kind === 'series')
      return checkSeries(amount.name, quantity, subject.path[0] === 'elements' ? bounds.min : undefined);
    if (amount.kind === 'formula') {
      const { error, series } = checkFormula(amount.text, quantity, { ...model, seriesQuantity });
      if (!subject.idle) checker.uses.push(...series.map((expression) => ({ ...slot, expression })));
      return fail(error && `At character ${error.span.from + 1} of the formula: ${error.message}`);
    }
    if (amount.kind === 'twoWay') return checkTwoWayAmount(amount, quantity, bounds);
    const values = valuesIn(amount);
    if (values.length === 0) fail('Give at least one row.');
    for (const value of values) checkValue(value, quantity, bounds);
    if (amount.kind === 'table') checkLookUp(amount);
    if (amount.kind === 'timetable') fail(findIdleHours(amount.hours));
    if (amount.kind !== 'seasonal') return;
    const twice = amount.points.find(
      ({ date }, index) => amount.points.findIndex((other) => other.date === date) < index,
    );
    fail(twice && `${describeMonthDay(twice.date)} is given twice.`);
  }

  function checkTable(rows: number[][], { columns, fewestRows }: FieldOf<'table'>): void {
    if (rows.length < fewestRows) return fail(`Give at least ${plural(fewestRows, 'row')}.`);
    const needed = columns.filter(({ optional }) => !optional).length;
    const width = clamp(rows[0].length, needed, columns.length);
    for (const [row, cells] of rows.entries()) {
      if (cells.length !== width)
        return fail(`Row ${row + 1} has ${plural(cells.length, 'value')}, not ${width}.`, row);
      for (const [column, cell] of cells.entries()) {
        const { label, quantity, rises, ...bounds } = columns[column];
        const above = rows[row - 1]?.[column] ?? -Infinity;
        const falls =
          rises && cell <= above && `${show(cell, quantity)} must be more than the ${show(above, quantity)} above it.`;
        const wrong = falls || bounded(cell, quantity, bounds);
        if (wrong) return fail(`Row ${row + 1}, ${label.toLowerCase()}: ${wrong}`, row, column);
      }
    }
  }

  function checkZone(name: string): void {
    const lacks = (reservoir: string): boolean =>
      !model.zones.some((zone) => zone.reservoir === reservoir && zone.name === name);
    const lacking = subject.reservoirs?.find(lacks);
    fail(lacking === undefined ? undefined : `${lacking} has no zone “${name}”.`);
  }

  const value = owner[slot.key];
  if (value === undefined) return;
  const quantity =
    'quantity' in field && field.quantity ? resolveQuantity(field.quantity, owner, seriesQuantity) : undefined;
  switch (field.type) {
    case 'number':
    case 'value':
    case 'amount':
      return checkAmount(value as Amount, quantity ?? 'number', field);
    case 'months':
      return checkAmount({ kind: 'monthly', values: value as number[] }, quantity ?? 'number', field);
    case 'series':
      return checkSeries(value as string, quantity);
    case 'signal':
    case 'variable':
      return checkSignal(value as Signal, 'only' in field ? field.only : undefined);
    case 'element':
      return checkElement(value as string, field.kinds);
    case 'elements':
      if ((value as string[]).length === 0) fail('Choose at least one.');
      if (new Set(value as string[]).size < (value as string[]).length) fail('One of them is listed twice.');
      return (value as string[]).forEach((name) => checkElement(name, field.kinds));
    case 'table':
      return checkTable(value as number[][], field);
    case 'twoWay': {
      const fault = findTwoWayFault(value as TwoWayTable, field.axes, show);
      return fault && fail(...fault);
    }
    case 'hours':
      return fail(
        (value as unknown[]).length > 0 ? findIdleHours(value as WeeklyHours[], false) : 'Give at least one row.',
      );
    case 'zone':
      return checkZone(value as string);
    default:
  }
}

export function checkFields(checker: Checker, subject: Subject): void {
  forEachSlot(subject, (slot) => {
    const isUsed = applies(slot.field, slot.owner);
    if (isUsed) checkSlot(checker, subject, slot);
    return isUsed;
  });
}
