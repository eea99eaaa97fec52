import { seasonTest } from '../../calendar/seasons.ts';
import { integrateSpan, seasonsIn, yearsOf } from '../../calendar/timeline.ts';
import { field, preset } from '../../model/fields.ts';
import { mapProbe, stepsProbe, totalProbe } from '../../simulation/probe.ts';
import { DAY_ENERGY } from '../../units/quantities.ts';
import { defineObjective, generatorField, powerOf } from '../definition.ts';

export const energy = defineObjective({
  kind: 'energy',
  title: 'Energy',
  group: 'Power',
  help: 'What is generated in a year, or in a season of it. The worst year is taken among whole years.',
  fields: {
    element: generatorField,
    from: preset(field.monthDay('From'), '01-01'),
    to: preset(field.monthDay('To'), '12-31'),
    year: preset(field.choice('Year', { mean: 'the mean year', worst: 'the worst year' }), 'mean'),
  },
  sentence: 'The energy of {element} from {from} to {to}, in {year}.',
  create: () => ({}),
  direction: () => 'maximise',
  quantity: () => 'yearlyEnergy',
  score({ element, from, to, year }, scope) {
    const test = seasonTest({ from, to });
    const share = scope.byDay(`season ${from} ${to}`, (_, date) => Number(test(date)));
    const power = scope.graph.multiply(powerOf(scope, element), share);
    if (year === 'mean') {
      const seasons = seasonsIn(scope.timeline, test);
      return mapProbe(totalProbe(scope, power), (total) => (total * DAY_ENERGY) / seasons);
    }
    const years = yearsOf(scope.timeline, scope.yearStart).filter(({ days }) => days >= 365);
    return mapProbe(stepsProbe(power), (values) =>
      years.length === 0 ? NaN : DAY_ENERGY * Math.min(...years.map((span) => integrateSpan(span, values))),
    );
  },
});
