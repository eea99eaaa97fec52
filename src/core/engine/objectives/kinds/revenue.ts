import { describeStep, stepLengths } from '../../../base/time.ts';
import { field, optional } from '../../schema/fields.ts';
import type { Amount } from '../../schema/values.ts';
import { partYear, type Caveat, type ScoredRun } from '../caveats.ts';
import { defineObjective, generatorField, powerSignal } from '../definition.ts';
import { yearlyTotal } from '../years.ts';

function hiddenPeakHours(price: Amount | undefined, { step, rulesFollowHours, followsHours }: ScoredRun): Caveat {
  return (
    stepLengths(step)[0] > 1 / 24 &&
    rulesFollowHours &&
    price !== undefined &&
    followsHours(price) &&
    `The rules and the price both follow the hour, but the score is the mean power times the mean price each ${describeStep(step)}. ` +
      'That hides what generating in the dear hours earns. Use a step of one hour.'
  );
}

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
  caveats: ({ price }, run) => [partYear(run), hiddenPeakHours(price ?? run.price, run)],
  score: ({ element, price }, scope) =>
    yearlyTotal(
      scope,
      scope.graph.multiply(powerSignal(scope, element), scope.amount(price ?? scope.price, 'price')),
      24 / 1e6,
    ),
});
