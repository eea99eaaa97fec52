/**
 * Some numbers take their unit from another setting: a threshold from its variable, a zone's top from its measure.
 * When that changes, 470 m must not become 470 m³/s.
 */
import { findByName, type SeriesOutline } from '../../base/series.ts';
import { formatQuantity, type Quantity } from '../../base/units.ts';
import { objectiveDefinition } from '../objectives/registry.ts';
import { seriesQuantities } from '../schema/derived-series.ts';
import { ofKind } from '../schema/elements/index.ts';
import { installedPower } from '../schema/units.ts';
import { resolveQuantity, type Owner } from '../schema/fields.ts';
import { SOURCE_KEYS } from '../schema/two-way-amount.ts';
import type { Heading } from '../schema/two-way-table.ts';
import { currentValue, quantityOfSignal, valuesIn, type Amount, type AmountOf, type Value } from '../schema/values.ts';
import { meanInflow, roundShown } from './creation.ts';
import { mapValues } from './editing.ts';
import { isGuessed, markGuessed } from './guesses.ts';
import { lakeBehind, signalIn, type Lake } from './lake.ts';
import type { Model } from './model.ts';
import { changeSubjects, visitSubjects } from './references.ts';
import { remeasureHeadings } from './remeasure-headings.ts';
import { describeAmount, wordingOf } from './sentences.ts';
import { forEachSlot, listSubjects, type Slot } from './subjects.ts';

interface Measure {
  readonly quantity: Quantity;
  /** Where the number is a level, a storage or a filling of one. */
  readonly lake?: Lake;
}

/** Numbers of one unit: the values of a field, or the inputs of the table that the field holds. */
interface Numbers {
  readonly slot: Slot;
  readonly table?: AmountOf<'table'>;
  /** Of one side of a two-way table. */
  readonly headings?: Heading[];
  /** Undefined while they are set against a series that is not there. */
  measure(): Measure | undefined;
}

function numbersWithBorrowedUnits(model: Model, series: readonly SeriesOutline[]): Numbers[] {
  function measureIn(owner: Owner, quantity: Quantity): Measure | undefined {
    const signal = signalIn(owner);
    const name = signal?.kind === 'series' ? signal.name : undefined;
    const source = model.derivedSeries.find((each) => each.name === name)?.terms.at(0)?.series ?? name;
    const isEmpty = model.derivedSeries.some((each) => each.name === source && each.terms.length === 0);
    if (source !== undefined && (isEmpty || !seriesQuantity(source))) return undefined;
    return {
      quantity,
      lake: ['level', 'volume', 'fraction'].includes(quantity) ? lakeBehind(model, owner) : undefined,
    };
  }
  const seriesQuantity = (name: string): Quantity | undefined => seriesQuantities(model.derivedSeries, series)(name);
  const found: Numbers[] = [];
  for (const subject of [...changeSubjects(model), ...listSubjects(model)]) {
    forEachSlot(subject, (slot) => {
      const { field, owner } = slot;
      if (field.type !== 'number' && field.type !== 'value' && field.type !== 'amount') return true;
      const amount = owner[slot.key] as Amount | undefined;
      if (typeof amount === 'object' && amount.kind === 'table')
        found.push({
          slot,
          table: amount,
          measure: () => measureIn(amount, quantityOfSignal(amount.of, seriesQuantity)),
        });
      if (typeof amount === 'object' && amount.kind === 'twoWay') {
        for (const side of ['rows', 'columns'] as const) {
          const measure = (): Measure | undefined => {
            const of = amount[SOURCE_KEYS[side]];
            return of.kind === 'date' ? undefined : measureIn({ of }, quantityOfSignal(of, seriesQuantity));
          };
          found.push({ slot, headings: amount.table[side], measure });
        }
      }
      if (amount !== undefined && typeof field.quantity !== 'string')
        found.push({ slot, measure: () => measureIn(owner, resolveQuantity(field.quantity, owner, seriesQuantity)) });
      return true;
    });
  }
  return found;
}

/** Between the level, the storage and the filling of one lake. */
function conversion(model: Model, from: Measure, { quantity, lake }: Measure): ((value: number) => number) | undefined {
  if (!lake || from.lake?.reservoir !== lake.reservoir) return undefined;
  const fullLevel = currentValue(lake.reservoir.fullLevel ?? lake.full, model.parameters);
  const [empty, full] = [lake.dead, fullLevel].map((level) => lake.fromLevel(level, 'volume'));
  return (value) => {
    const level =
      from.quantity === 'fraction'
        ? lake.toLevel(empty + value * (full - empty), 'volume')
        : lake.toLevel(value, from.quantity);
    return quantity === 'fraction'
      ? (lake.fromLevel(level, 'volume') - empty) / (full - empty || 1)
      : lake.fromLevel(level, quantity);
  };
}

/** A tunable number is converted with its range, unless something else reads it too. */
function convertValue(model: Model, slot: Slot, value: Value, to: Quantity, convert: (value: number) => number): Value {
  if (typeof value === 'number') return convert(value);
  const parameter = model.parameters.find(({ name }) => name === value.name);
  if (!parameter || parameter.quantity === to) return value;
  let isShared = false;
  visitSubjects([...changeSubjects(model), ...listSubjects(model)], model.parameters, (type, name, { path }) => {
    isShared ||= type === 'parameter' && name === parameter.name && String(path) !== String(slot.path);
  });
  if (isShared) return convert(parameter.value);
  for (const key of ['value', 'min', 'max'] as const) parameter[key] = convert(parameter[key]);
  parameter.quantity = to;
  return value;
}

/** A number that is `share` of the way through the usual values of what it is set against. */
function usualValue(model: Model, series: readonly SeriesOutline[], owner: Owner, to: Measure, share: number): number {
  const { quantity, lake } = to;
  const signal = signalIn(owner);
  if (quantity === 'fraction') return share;
  if (lake)
    return roundShown(model, lake.fromLevel(lake.dead + share * (lake.full - lake.dead), quantity), quantity, 4);
  const mean =
    signal?.kind === 'series'
      ? findByName(series, signal.name)?.mean
      : quantity === 'flow'
        ? meanInflow(model, series, signal?.element)
        : quantity === 'power'
          ? installedPower(ofKind(model.elements, 'plant')) / 2
          : undefined;
  return roundShown(model, 2 * share * Math.abs(mean || 1), quantity);
}

/** Gives a note where the numbers could not be converted. */
function remeasure(
  model: Model,
  series: readonly SeriesOutline[],
  numbers: Numbers,
  from: Measure,
  to: Measure,
): string[] {
  const { slot, table } = numbers;
  const { owner, key } = slot;
  const amount = owner[key] as Amount;
  const convert = conversion(model, from, to);
  if (numbers.headings) {
    const note = remeasureHeadings(numbers.headings, [from.quantity, to.quantity], model, convert);
    return note ? [`${slot.where}: ${note}`] : [];
  }
  if (convert && typeof amount === 'object' && amount.kind === 'twoWay') {
    amount.table.cells = amount.table.cells.map((row) => row.map((cell) => (cell === null ? cell : convert(cell))));
    return [];
  }
  if (convert && valuesIn(amount).length > 0) {
    const wasGuessed = isGuessed(owner, key, model.parameters);
    const change = (value: Value): Value => convertValue(model, slot, value, to.quantity, convert);
    if (table) for (const point of table.points) point.at = change(point.at);
    else owner[key] = mapValues(amount, change);
    if (wasGuessed) markGuessed(owner, key, model.parameters);
    return [];
  }
  const old = table
    ? table.points.map(({ at }) => formatQuantity(currentValue(at, model.parameters), from.quantity, model.units))
    : [describeAmount(amount, from.quantity, wordingOf(model, series))];
  if (table) {
    const last = Math.max(table.points.length - 1, 1);
    table.points.forEach((point, row) => (point.at = usualValue(model, series, table, to, row / last)));
  } else owner[key] = usualValue(model, series, owner, to, key === 'lowest' ? 0 : key === 'highest' ? 1 : 0.5);
  markGuessed(owner, key, model.parameters);
  const what = old.length > 1 ? `${old[0]} to ${old.at(-1)}` : old[0];
  return old.length === 0 ? [] : [`${slot.where}: a guess stands in for ${what}, which no longer fits.`];
}

/**
 * Makes a change in place, to the model or to `series`. A number whose unit it changes is converted where the lake's table allows, and is otherwise
 * replaced by a marked guess or, if it may be, left empty. Gives a note on each number that was lost.
 */
export function keepingUnits(model: Model, series: readonly SeriesOutline[], change: () => void): string[] {
  const scoreQuantities = (): Quantity[] =>
    model.objectives.map((each) =>
      objectiveDefinition(each).quantity(each, seriesQuantities(model.derivedSeries, series)),
    );
  const before = numbersWithBorrowedUnits(model, series).map((numbers) => ({ numbers, from: numbers.measure() }));
  const [objectives, scoredIn] = [[...model.objectives], scoreQuantities()];
  change();
  const notes = before.flatMap(({ numbers, from }) => {
    const to = numbers.measure();
    return from && to && from.quantity !== to.quantity ? remeasure(model, series, numbers, from, to) : [];
  });
  scoreQuantities().forEach((quantity, index) => {
    const objective = model.objectives[index];
    if (objective !== objectives[index] || quantity === scoredIn[index]) return;
    for (const [key, words] of [
      ['limit', 'constraint'],
      ['epsilon', 'least difference'],
    ] as const) {
      const value = objective[key];
      if (value === undefined) continue;
      objective[key] = undefined;
      const old = formatQuantity(value, scoredIn[index], model.units);
      notes.push(`Objective “${objective.name}”: its ${words} of ${old} no longer fits, and was removed.`);
    }
  });
  return notes;
}
