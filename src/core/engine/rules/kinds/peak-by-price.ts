import { field } from '../../schema/fields.ts';
import { checkRankedPrice, pricesOver } from '../day-ranking.ts';
import { defineRule } from '../definition.ts';
import { directPeaking, PEAKING_METHOD, peakingFields } from '../peaking.ts';

export const peakByPrice = defineRule({
  kind: 'peak-by-price',
  title: 'Peaking by price',
  group: 'Power',
  help: 'Puts each day’s water into that day’s dearest hours.',
  method: `The best hours are the dearest. ${PEAKING_METHOD}`,
  needs: 'plant',
  belongsLast: true,
  fields: { ...peakingFields, price: field.amount('Price', 'price') },
  sentence: 'Release a mean of {flow} each day, in the hours when the price, {price}, is highest.',
  role: 'strategy',
  create: ({ flow, price }) => ({ flow, price }),
  check: ({ price }) => checkRankedPrice(price),
  direct: (rule, pool, scope) => directPeaking(rule, pool, scope, (steps) => pricesOver(scope, rule.price, steps)),
});
