import { InputError } from '../../base/errors.ts';
import { DAY_ENERGY, DAY_VOLUME, QUANTITIES, type Quantity, type Unit } from '../../base/units.ts';
import { fold, WORDS } from './cells/words.ts';
import type { Column } from './column.ts';
import { quote } from './hints.ts';
import type { FileUnit } from './units.ts';

/** What the numbers of a column measure. With `per`, each is an amount, and `unit` leads to its rate over one day. */
export interface Meaning {
  readonly quantity: Quantity;
  readonly unit: Unit;
  readonly per?: FileUnit['per'];
}

/** Every sense that the unit can have under this name, the likeliest first. */
export function possibleMeanings({ name, topic, unit }: Pick<Column, 'name' | 'topic' | 'unit'>): Meaning[] {
  if (!unit) return [{ quantity: 'number', unit: { symbol: '', factor: 1 } }];
  const says = (words: RegExp, text = name): boolean => words.test(fold(text));
  const scaled = (quantity: Quantity, factor: number): Meaning => ({
    quantity,
    unit: { symbol: unit.symbol, factor: unit.factor * factor },
  });
  const rate = (quantity: Quantity, factor: number): Meaning => ({
    ...scaled(quantity, factor),
    per: unit.per ?? 'step',
  });
  const plain: Meaning = { quantity: unit.quantity, unit };
  const asWritten: Meaning = { quantity: 'number', unit: { symbol: unit.symbol, factor: 1 } };
  if (unit.held) return [plain];
  switch (unit.quantity) {
    case 'volume': {
      const flow = rate('flow', 1 / DAY_VOLUME);
      if (unit.per) return [flow];
      if (says(WORDS.stored) || says(WORDS.level)) return [plain];
      if (says(WORDS.flowing)) return [flow];
      return says(WORDS.flowing, topic) && !says(WORDS.stored, topic) ? [flow, plain] : [plain, flow];
    }
    case 'depth':
      if (unit.per) return [rate('depthRate', 1)];
      if (says(WORDS.level)) return [scaled('level', 0.001), plain];
      return says(WORDS.stored) && !says(WORDS.rain) ? [plain, rate('depthRate', 1)] : [rate('depthRate', 1), plain];
    case 'level':
      if (says(WORDS.level)) return [plain];
      return says(WORDS.rain)
        ? [rate('depthRate', 1000), plain]
        : says(/\bsnow|\bswe\b/)
          ? [scaled('depth', 1000), plain]
          : [plain];
    case 'energy':
      return unit.per && unit.per !== 'step' ? [rate('power', 1 / DAY_ENERGY)] : [plain, rate('power', 1 / DAY_ENERGY)];
    // The currency is not known, so a price is converted only when it must be.
    case 'price':
      return unit.factor === 1 ? [plain, asWritten] : [asWritten, plain];
    // Climate indices are in °C.
    case 'temperature':
      return unit.offset ? [plain] : [plain, asWritten];
    case 'number':
      return [plain, scaled('fraction', 1)];
    default:
      return [plain];
  }
}

export function chooseMeaning(column: Column, wanted: Quantity | undefined, seriesName: string): Meaning {
  // A volume that is a total has flowed, and one that is a reading is held.
  const isTotal = ({ per, quantity }: Meaning): boolean => per === 'step' || quantity === 'energy';
  const { samplingGiven } = column;
  const suits = (each: Meaning): number => Number(samplingGiven && isTotal(each) === (samplingGiven === 'total')) || 0;
  const meanings = possibleMeanings(column).sort((a, b) => suits(b) - suits(a));
  const meaning = wanted === undefined ? meanings[0] : meanings.find(({ quantity }) => quantity === wanted);
  if (meaning?.per === 'step' && samplingGiven && samplingGiven !== 'total')
    throw new InputError(
      `${quote(column.name)} is an amount in each step, so each value is a total, and not a ${samplingGiven} (--sampling).`,
    );
  if (meaning) return meaning;
  if (wanted === 'flow' && meanings.some(({ quantity }) => quantity === 'depthRate'))
    throw new InputError(
      `${quote(column.name)} is a depth in ${column.unit?.symbol ?? ''}, and ${quote(seriesName)} is a flow. Give the area of its catchment (--area).`,
    );
  const { label, si } = QUANTITIES[wanted ?? 'number'];
  throw new InputError(
    `${quote(column.name)} is in ${column.unit?.symbol ?? 'no unit'}, which does not suit ${quote(seriesName)}: that is ${label.toLowerCase()}${si.symbol ? `, in ${si.symbol}` : ', with no unit'}. Correct the unit (--unit), or import it under another name (--map).`,
  );
}
