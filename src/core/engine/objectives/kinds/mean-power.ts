import { defineObjective, generatorField, powerSignal } from '../definition.ts';
import { meanOverTime } from '../years.ts';

export const meanPower = defineObjective({
  kind: 'mean-power',
  title: 'Mean power',
  group: 'Power',
  help: 'The mean over the period. The whole system’s power is net of pumping.',
  fields: { element: generatorField },
  sentence: 'The mean power of {element}.',
  create: () => ({}),
  direction: () => 'maximise',
  quantity: () => 'power',
  score: ({ element }, scope) => meanOverTime(scope, powerSignal(scope, element)),
});
