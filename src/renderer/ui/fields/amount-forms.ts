/** The forms that an amount can take, and a first version of each from the number that it had. */
import { suits, unitOf, type Quantity } from '../../../core/base/units.ts';
import {
  currentValue,
  emptyTwoWayTable,
  isValue,
  MEASURES,
  ofKind,
  unitFor,
  valueAt,
  valuesIn,
  variableOf,
  type Amount,
  type Owner,
  type Path,
} from '../../../core/engine/model.ts';
import { editableText } from '../../../core/exchange/formats.ts';
import { useProject } from '../stores/project.ts';
import { PRESETS } from './timetable.ts';

export const FORMS = {
  number: 'Number',
  monthly: 'By month',
  seasonal: 'By date',
  timetable: 'By hour',
  table: 'Table',
  twoWay: 'Two-way table',
  series: 'Series',
  formula: 'Formula',
};
export type Form = keyof typeof FORMS;

export function amountForm(amount: Amount | undefined): Form {
  return amount === undefined || isValue(amount) ? 'number' : amount.kind;
}

function formulaFor(value: number, quantity: Quantity): string {
  const unit = unitOf(quantity, useProject().model);
  const spelling = unit.symbol.replace(' a day', '/day').replace(' an hour', '/hour').replace('a MWh', '/MWh');
  const isSpelt = unitFor(MEASURES[quantity].dimension) !== undefined;
  return `${editableText(value, unit)} ${isSpelt ? spelling : ''}`.trim();
}

export function amountIn(form: Form, old: Amount | undefined, quantity: Quantity, path: Path): Amount {
  const { model, series } = useProject();
  const value = currentValue(valuesIn(old)[0] ?? 0, model.parameters) || 0;
  switch (form) {
    case 'number':
      return value;
    case 'monthly':
      return { kind: form, values: Array<number>(12).fill(value) };
    case 'seasonal':
      return { kind: form, between: 'linear', points: ['01-01', '07-01'].map((date) => ({ date, value })) };
    case 'timetable':
      return { kind: form, hours: [{ ...PRESETS[0].hours, value }], otherwise: value };
    case 'series': {
      // Of several, the first would run without complaint, and be the wrong one as often as not.
      const [only, another] = series.filter((each) => suits(each.quantity, quantity));
      return { kind: form, name: only && !another ? only.name : '' };
    }
    case 'formula':
      return { kind: form, text: formulaFor(value, quantity) };
    case 'table':
    case 'twoWay': {
      const subject = valueAt(model, path.slice(0, 2)) as Owner | undefined;
      const reservoirs = ofKind(model.elements, 'reservoir');
      const reservoir =
        reservoirs.find(({ name }) => name === (subject?.reservoir ?? subject?.name)) ?? reservoirs.at(0);
      const ends = [reservoir?.table.at(0)?.[0] ?? 0, reservoir?.table.at(-1)?.[0] ?? 100];
      const of = reservoir ? variableOf(reservoir.name, 'level') : variableOf(undefined, 'inflow');
      if (form === 'twoWay')
        return { kind: form, rowsBy: of, columnsBy: variableOf(reservoir?.name, 'inflow'), table: emptyTwoWayTable() };
      return { kind: form, of, points: ends.map((at) => ({ at, value })) };
    }
  }
}
