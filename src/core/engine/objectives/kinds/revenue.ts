import { field, optional } from '../../schema/fields.ts';
import { partYear } from '../caveats.ts';
import { defineObjective, generatorField, powerOf } from '../definition.ts';
import { yearlyTotal } from '../years.ts';

export const revenue = defineObjective({
  kind: 'revenue',
  title: 'Revenue',
  group: 'Power',
  help: 'Energy times price. The whole system pays the same price for pumping.',
  fields: { element: generatorField, price: optional(field.amount('Price', 'price'), 'the project’s price') },
  sentence: 'The revenue of {element} at {price}.',
  create: ({ price }) => ({ price }),
  direction: () => 'maximise',
  quantity: () => 'yearlyMoney',
  caveats: (_, run) => [partYear(run)],
  score: ({ element, price }, scope) =>
    yearlyTotal(
      scope,
      scope.graph.multiply(powerOf(scope, element), scope.amount(price ?? scope.price, 'price')),
      24 / 1e6,
    ),
});
