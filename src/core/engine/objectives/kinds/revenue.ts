import { field } from '../../schema/fields.ts';
import { partYear } from '../caveats.ts';
import { defineObjective, generatorField, powerOf } from '../definition.ts';
import { yearlyTotal } from '../years.ts';

export const revenue = defineObjective({
  kind: 'revenue',
  title: 'Revenue',
  group: 'Power',
  help: 'Energy times price, in the currency of the price. The whole system pays the same price for pumping.',
  fields: { element: generatorField, price: field.amount('Price', 'price') },
  sentence: 'The revenue of {element} at {price}.',
  create: () => ({ price: 50 }),
  direction: () => 'maximise',
  quantity: () => 'yearlyMoney',
  caveats: (_, run) => [partYear(run)],
  score: ({ element, price }, scope) =>
    yearlyTotal(scope, scope.graph.multiply(powerOf(scope, element), scope.amount(price, 'price')), 24 / 1e6),
});
