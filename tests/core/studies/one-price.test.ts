import { expect, test } from 'vitest';
import { formatQuantity } from '../../../src/core/base/units/format.ts';
import { readContents, writeContents } from '../../../src/core/exchange/project/text.ts';
import { isolate } from '../../../src/core/studies/forecast-value/isolate.ts';
import { createBasin } from '../../../src/core/studies/operation/basin.ts';
import { productivities } from '../../../src/core/studies/operation/productivity.ts';
import { simulate } from '../../../src/core/engine/runs/simulate.ts';
import { scoreObjectives } from '../../../src/core/engine/runs/view.ts';
import { smallDam } from '../../support/small-dam.ts';

const revenue = (price?: number) => ({ kind: 'revenue', id: 'income', name: 'Income', price });
function priced(settings: object, ...objectives: object[]) {
  const { model, series } = smallDam((input) => Object.assign(input, settings, { objectives }));
  const { settings: today, warnings } = createBasin(model, series);
  return { model, series, warnings, prices: [today.exportPrice, isolate(model, series, {}).price] };
}

test('Today and Forecast value take the same price, wherever the project gives it', () => {
  expect(priced({ price: 70 }, revenue(80)).prices).toEqual([70, expect.closeTo(70, 9)]);
  expect(priced({}, revenue(80)).prices).toEqual([80, expect.closeTo(80, 9)]);
  expect(priced({ dispatch: { exportPrice: 45 } }).prices).toEqual([45, expect.closeTo(45, 9)]);
  expect(priced({ price: 70 }).warnings).toEqual([]);
});

test('Today says where its price is assumed, or is not the project’s', () => {
  expect(priced({}).warnings).toEqual(['The project has no price of energy, so power is sold at an assumed 30 a MWh.']);
  expect(priced({ price: 70, currency: 'EUR', dispatch: { exportPrice: 45 } }).warnings).toEqual([
    'The optimiser’s market sells power at 45 EUR/MWh, and not at the project’s price of 70 EUR/MWh.',
  ]);
});

test('revenue with no price of its own takes the project’s, and is refused with neither', () => {
  const income = (settings: object, price?: number) => {
    const { model, series } = smallDam((input) => Object.assign(input, settings, { objectives: [revenue(price)] }));
    return scoreObjectives(model, series, simulate(model, series, []).runs)[0].value;
  };
  expect(income({ price: 70 })).toBe(income({}, 70));
  expect(income({ price: 70 }, 35)).toBeCloseTo(income({ price: 70 }) / 2, 9);
  expect(() => income({})).toThrow('Give it a price, or give the project one');
  expect(() => income({ price: { kind: 'series', name: 'Tariff' } })).toThrow('Tariff');
});

test('money is shown in the project’s currency', () => {
  expect(formatQuantity(2.5, 'yearlyMoney', { units: 'us', currency: 'USD' })).toBe('2.5 million USD/year');
  expect(formatQuantity(2.5, 'yearlyMoney', 'us')).toBe('2.5 million/year');
});

test('a model as text keeps the key of Today’s price', () => {
  const { model } = smallDam((input) => Object.assign(input, { dispatch: {}, objectives: [revenue(80)] }));
  const read = readContents(new TextEncoder().encode(JSON.stringify(model)), 'model.json');
  expect(JSON.parse(writeContents(read)).model.dispatch.exportPrice).toBe(80);
});

test('stored water holds the same energy on Today and in Forecast value', () => {
  const { model, series } = smallDam((input) => {
    input.elements[2].tailwater = [
      [0, 60],
      [80, 64],
    ];
    input.elements[2].capacity = 40;
    input.elements[2].efficiency = [[1, 0.9]];
  });
  // 40 m³/s raise the tailwater to 62 m: 9.81 × 0.9 × (120 − 62) / 3.6 MWh for each hm³.
  expect(productivities(createBasin(model, series))).toEqual([expect.closeTo(142.245, 6)]);
  expect(1000 * isolate(model, series, {}).site.waterValue).toBeCloseTo(142.245, 6);
});
