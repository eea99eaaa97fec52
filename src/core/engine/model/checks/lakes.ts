/** Levels and storages that a lake cannot have. They stop no run, but it will not do what they say. */
import { describeMonthDay, MONTH_NAMES } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import { applies, resolveQuantity } from '../../schema/fields.ts';
import { SOURCE_KEYS } from '../../schema/two-way-amount.ts';
import { filledCells, type Heading, type TwoWayTable } from '../../schema/two-way-table.ts';
import { currentValue, describeTimetableRow, quantityOfSignal, valuesIn, type Amount } from '../../schema/values.ts';
import { isInstantaneous } from '../../schema/variables.ts';
import { lakeBehind, LEVEL_TOLERANCE, type Lake } from '../lake.ts';
import { forEachSlot, listSubjects, type Slot } from '../subjects.ts';
import type { Checker } from './context.ts';

interface Edge {
  readonly level: number;
  readonly words: string;
}

/** A guide curve is a target, and so is the side of a limit that the lake is pushed to. They must be within reach. */
function edgesFor({ reservoir, bed, dead, full, top }: Lake, { owner }: Slot): [lowest: Edge, highest: Edge] {
  const isLimit = owner.reservoir !== undefined;
  const drawsDown = owner.guide === true || (isLimit && owner.side === 'below');
  const fills = owner.guide === true || (isLimit && owner.side === 'above');
  const edge = (level: number, what: string): Edge => ({ level, words: `the ${what} of ${reservoir.name}` });
  return [
    drawsDown && dead > bed ? edge(dead, 'dead level') : edge(bed, 'bed'),
    fills ? edge(full, 'full level') : edge(top, 'top'),
  ];
}

function describeWhen(amount: Amount, index: number): string {
  if (typeof amount === 'number') return '';
  if (amount.kind === 'seasonal') return ` on ${describeMonthDay(amount.points[index].date)}`;
  if (amount.kind === 'twoWay') return ' in the table';
  if (amount.kind === 'timetable') return ` ${describeTimetableRow(amount, index)}`;
  return amount.kind === 'monthly'
    ? ` in ${MONTH_NAMES[index]}`
    : amount.kind === 'table'
      ? ` in row ${index + 1}`
      : '';
}

function checkAmount({ model, report, show, rangeOf }: Checker, slot: Slot, lake: Lake, quantity: Quantity): void {
  const [lowest, highest] = edgesFor(lake, slot);
  const beyond = (value: number): string | undefined => {
    const level = lake.toLevel(value, quantity);
    const edge =
      level < lowest.level - LEVEL_TOLERANCE ? lowest : level > highest.level + LEVEL_TOLERANCE ? highest : undefined;
    const side = edge === lowest ? 'below' : 'above';
    return edge && `${side} ${edge.words}, ${show(lake.fromLevel(edge.level, quantity), quantity)}`;
  };
  const amount = slot.owner[slot.key] as Amount;
  const isTwoWay = typeof amount === 'object' && amount.kind === 'twoWay';
  const values = isTwoWay ? filledCells(amount.table).flat() : valuesIn(amount);
  // A curve is straight between its points, so it is outside on some day only if one of them is.
  const outside = values.flatMap((value, index) => {
    const number = currentValue(value, model.parameters);
    return beyond(number) ? `${show(number, quantity)}${describeWhen(amount, index)} is ${beyond(number)}.` : [];
  });
  const tunedOutside = values.flatMap((value, index) => {
    const end = rangeOf(value)?.find(beyond);
    if (end === undefined) return [];
    return `Its tunable range${describeWhen(amount, index)} reaches ${show(end, quantity)}, which is ${beyond(end)}.`;
  });
  const [first, ...others] = outside.length > 0 ? outside : tunedOutside;
  if (first)
    report(slot, others.length > 0 ? `${first} Outside too: ${others.length} more of its values.` : first, true);
}

/** Headings may reach past a lake's levels. Where none lies among them, they are in another unit or datum. */
function checkHeadings(
  { report, show }: Checker,
  slot: Slot,
  headings: Heading[],
  quantity: Quantity,
  lake?: Lake,
): void {
  const [first, last] = [headings.at(0), headings.at(-1)];
  if (!lake || (quantity !== 'level' && quantity !== 'volume')) return;
  if (typeof first !== 'number' || typeof last !== 'number') return;
  const [bed, top] = [lake.bed, lake.top].map((level) => lake.fromLevel(level, quantity));
  if (first < top && bed < last) return;
  const span = (from: number, to: number): string => `${show(from, quantity)} to ${show(to, quantity)}`;
  const message = `The table’s headings run from ${span(first, last)}, and ${lake.reservoir.name} from ${span(bed, top)}. Check their unit.`;
  report(slot, message, true);
}

function checkTwoWayHeadings(checker: Checker, slot: Slot): void {
  const { model, seriesQuantity } = checker;
  const { field, owner, key } = slot;
  const given = owner[key] as Amount | TwoWayTable | undefined;
  if (typeof given !== 'object') return;
  for (const side of ['rows', 'columns'] as const) {
    if (field.type === 'twoWay' && 'cells' in given)
      checkHeadings(checker, slot, given[side], field.axes[side].quantity, lakeBehind(model, owner));
    if (!('table' in given)) continue;
    const of = given[SOURCE_KEYS[side]];
    if (of.kind === 'variable')
      checkHeadings(checker, slot, given.table[side], quantityOfSignal(of, seriesQuantity), lakeBehind(model, { of }));
  }
}

export function checkWithinLakes(checker: Checker): void {
  const { model, seriesQuantity } = checker;
  const subjects = listSubjects(model).filter(({ path }) => ['zones', 'rules', 'objectives'].includes(String(path[0])));
  for (const subject of subjects) {
    forEachSlot(subject, (slot) => {
      const { field, owner } = slot;
      if (!applies(field, owner) || owner.enabled === false) return false;
      if (field.type === 'amount' || field.type === 'twoWay') checkTwoWayHeadings(checker, slot);
      if (field.type !== 'value' && field.type !== 'amount') return true;
      const quantity = resolveQuantity(field.quantity, owner, seriesQuantity);
      const lake = isInstantaneous(quantity) ? lakeBehind(model, owner) : undefined;
      if (lake) checkAmount(checker, slot, lake, quantity);
      return true;
    });
  }
}
