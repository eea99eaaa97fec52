/** Levels and storages that a lake cannot have. They stop no run, but it will not do what they say. */
import { describeMonthDay, MONTH_NAMES } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import { applies, resolveQuantity } from '../../schema/fields.ts';
import { currentValue, describeTimetableRow, valuesIn, type Amount } from '../../schema/values.ts';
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
  const values = valuesIn(amount);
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

export function checkWithinLakes(checker: Checker): void {
  const { model, seriesQuantity } = checker;
  const subjects = listSubjects(model).filter(({ path }) => ['zones', 'rules', 'objectives'].includes(String(path[0])));
  for (const subject of subjects) {
    forEachSlot(subject, (slot) => {
      const { field, owner } = slot;
      if (!applies(field, owner) || owner.enabled === false) return false;
      if (field.type !== 'value' && field.type !== 'amount') return true;
      const quantity = resolveQuantity(field.quantity, owner, seriesQuantity);
      const lake = isInstantaneous(quantity) ? lakeBehind(model, owner) : undefined;
      if (lake) checkAmount(checker, slot, lake, quantity);
      return true;
    });
  }
}
