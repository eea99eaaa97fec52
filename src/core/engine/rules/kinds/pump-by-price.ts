import { isUnderADay } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { checkRankedPrice, pricesOver, rankHours, usedOfStep } from '../day-ranking.ts';
import { defineRule } from '../definition.ts';
import { checkUnitsOn, directPumping, pumpFlowField } from '../unit-rules.ts';

export const pumpByPrice = defineRule({
  kind: 'pump-by-price',
  title: 'Pump in the cheapest hours',
  group: 'Power',
  help: 'Runs the reversible units as pumps in each day’s cheapest hours. A higher rule that wants a release stops it.',
  method:
    'Take the day’s hours from the cheapest up, until there are enough. Hours of equal price share what is left. ' +
    'A step of a day or more pumps for that share of its time.',
  needs: 'plant',
  fields: {
    flow: pumpFlowField,
    hours: field.value('Hours a day', 'number', { min: 0, max: 24 }),
    price: field.amount('Price', 'price'),
  },
  sentence: 'Pump {flow} in the {hours} hours of each day when the price, {price}, is lowest.',
  role: 'strategy',
  create: ({ price }) => ({ hours: 8, price }),
  check: ({ reservoir, price }, network) => checkUnitsOn(network, reservoir, true) ?? checkRankedPrice(price),
  whyIdle: () => 'other hours of the day were cheaper',
  direct({ flow, hours, price }, pool, scope) {
    const share = scope.graph.divide(scope.value(hours), 24);
    if (!isUnderADay(scope.step)) return directPumping(scope, pool, flow, share);
    const rank = rankHours(scope, (steps) =>
      pricesOver(scope, price, steps).map((prices) => prices.map((each) => -each)),
    );
    return directPumping(scope, pool, flow, usedOfStep(scope, rank, share));
  },
});
