import { integrateSpan, monthsOf } from '../../calendar/timeline.ts';
import { field, preset } from '../../model/fields.ts';
import { mapProbe, stepsProbe } from '../../simulation/probe.ts';
import { valueAtRank } from '../../statistics/summary.ts';
import { defineObjective, generatorField, powerOf } from '../definition.ts';

export const firmPower = defineObjective({
  kind: 'firm-power',
  title: 'Firm power',
  group: 'Power',
  help: 'The power that can be counted on: a percentile of the monthly means, interpolated at rank share × n + 0.5.',
  fields: {
    element: generatorField,
    share: preset(field.number('Share of months', 'fraction', { min: 0, max: 1 }), 0.05),
  },
  sentence: 'The monthly mean power of {element} that {share} of months fall below.',
  create: () => ({}),
  direction: () => 'maximise',
  quantity: () => 'power',
  score({ element, share }, scope) {
    const months = monthsOf(scope.timeline);
    const means = new Float64Array(months.length);
    return mapProbe(stepsProbe(powerOf(scope, element)), (power) => {
      months.forEach((month, index) => (means[index] = integrateSpan(month, power) / month.days));
      means.sort();
      // Firm power is defined at Hazen's plotting position, as its published values are.
      return Number.isNaN(means[means.length - 1]) ? NaN : valueAtRank(means, share * means.length + 0.5);
    });
  },
});
