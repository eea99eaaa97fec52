import { defineRule } from '../definition.ts';
import { checkUnitsOn, directPumping, pumpFlowField } from '../unit-rules.ts';

export const pumpBack = defineRule({
  kind: 'pump-back',
  title: 'Pump',
  group: 'Power',
  help: 'Runs the reversible units as pumps. Give it a condition of hours for a timetable. A higher rule that wants a release stops it.',
  needs: 'plant',
  fields: { flow: pumpFlowField },
  sentence: 'Pump {flow}.',
  role: 'strategy',
  create: () => ({}),
  check: ({ reservoir }, network) => checkUnitsOn(network, reservoir, true),
  whyIdle: () => 'it had nothing to pump',
  direct: ({ flow }, pool, scope) => directPumping(scope, pool, flow, 1),
});
