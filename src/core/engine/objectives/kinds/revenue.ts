import { describeStep, stepLengths } from '../../../base/time.ts';
import type { Node } from '../../../numerics/kernel.ts';
import { ofKind, type Plant } from '../../schema/elements/index.ts';
import { field, optional } from '../../schema/fields.ts';
import { hasStartCosts, isReversible } from '../../schema/units.ts';
import { variableOf, type Amount } from '../../schema/values.ts';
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
  help: 'Energy times price, less the cost of starts. Pumping is paid for at the same price.',
  fields: { element: generatorField, price: optional(field.amount('Price', 'price'), 'the project’s price') },
  sentence: 'The revenue of {element} at {price}.',
  create: ({ price }) => ({ price }),
  direction: () => 'maximise',
  quantity: () => 'yearlyMoney',
  caveats: ({ price }, run) => [partYear(run), hiddenPeakHours(price ?? run.price, run)],
  score({ element, price }, scope) {
    const { graph, network } = scope;
    const plants = ofKind(network.elements, 'plant').filter(
      ({ name, reservoir }) => element === undefined || element === name || element === reservoir,
    );
    const total = (variable: 'pumpPower' | 'startCosts', of: readonly Plant[]): Node =>
      graph.sum(of.map(({ name }) => scope.signal(variableOf(name, variable))));
    // The system's power is net of pumping already.
    const pumping = total('pumpPower', element === undefined ? [] : plants.filter(isReversible));
    const sales = graph.multiply(
      graph.subtract(powerSignal(scope, element), pumping),
      scope.amount(price ?? scope.price, 'price'),
    );
    const paying = plants.filter(hasStartCosts);
    const startsAnHour = paying.length > 0 ? graph.per(total('startCosts', paying), graph.multiply(scope.days, 24)) : 0;
    return yearlyTotal(scope, graph.subtract(sales, startsAnHour), 24 / 1e6);
  },
});
