import { formatQuantity } from '../../../base/units.ts';
import { field } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';

export const fullPower = defineRule({
  kind: 'full-power',
  title: 'Full power when high',
  group: 'Power',
  help: 'Keeps room for floods, or avoids spill. The expected filling counts the step’s inflow, and can pass 100 %.',
  needs: 'plant',
  fields: { filling: field.amount('Expected filling', 'fraction', { min: 0 }) },
  sentence: 'Run at full power at an expected filling of {filling} or more.',
  role: 'strategy',
  constraints: ({ reservoir }) => [askedRelease(reservoir, 'atLeast')],
  create: () => ({ filling: 1 }),
  whyIdle: ({ expectedFilling }) => `the expected filling, ${formatQuantity(expectedFilling, 'fraction')}, was too low`,
  direct: ({ filling }, pool, scope) => ({
    limit: 'atLeast',
    measure: 'power',
    value: pool.availablePower,
    // Full power is all that the head allows, which may be less than what is installed.
    aim: {
      of: variableOf(pool.reservoir.name, 'turbine'),
      limit: 'atLeast',
      target: pool.turbineFlowFor(pool.availablePower),
    },
    // Put this way round, a formula with no value leaves the rule in force, and so is reported.
    holds: scope.graph.not(scope.graph.less(pool.expectedFilling, scope.amount(filling, 'fraction'))),
  }),
});
