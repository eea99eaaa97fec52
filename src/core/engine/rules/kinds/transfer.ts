import { field } from '../../schema/fields.ts';
import { defineRule } from '../definition.ts';
import { anotherReservoir } from '../downstream.ts';

export const transfer = defineRule({
  kind: 'transfer',
  title: 'Transfer by filling',
  group: 'Several reservoirs',
  help: 'Releases in proportion to the filling that the two reservoirs have in common, and faster for the rest.',
  belongsLast: true,
  fields: {
    other: field.element('Other reservoir', ['reservoir']),
    bothFull: field.value('Release when both are full', 'flow', { min: 0 }),
    otherEmpty: field.value('Release when the other is empty', 'flow', { min: 0 }),
  },
  sentence:
    'When full, release {bothFull} if {other} is full too, rising to {otherEmpty} if it is empty. Release less in proportion when lower.',
  role: 'strategy',
  create: (site) => ({ other: anotherReservoir(site), bothFull: site.flow, otherEmpty: 2 * site.flow }),
  direct(rule, { filling }, scope) {
    const { graph } = scope;
    const other = scope.lake(rule.other).filling;
    const inCommon = graph.multiply(scope.value(rule.bothFull), graph.min(filling, other));
    const beyond = graph.multiply(scope.value(rule.otherEmpty), graph.excess(filling, other));
    return { limit: 'exactly', measure: 'flow', value: graph.add(inCommon, beyond) };
  },
});
