import { field } from '../../schema/fields.ts';
import { defineSystemRule } from '../definition.ts';
import { guessTurbineFlow, sharePower, sharingFields, SHARING_METHOD, SHARING_WORDS } from '../power-sharing.ts';

export const systemPower = defineSystemRule({
  kind: 'system-power',
  title: 'Shared power target',
  group: 'Several reservoirs',
  help: 'Several plants meet one load. Where one lacks the water or the head, or a higher rule holds it back, the others make up for it.',
  makesUp: true,
  method: SHARING_METHOD,
  needs: 'plant',
  fields: { power: field.amount('Power', 'power', { min: 0 }), ...sharingFields },
  sentence: `At {reservoirs} together, generate {power}. ${SHARING_WORDS}`,
  role: 'obligation',
  constraints: ({ reservoirs, power }) => [
    { elements: reservoirs, variable: 'power', limit: 'atLeast', amount: power },
  ],
  create: ({ network, reservoir }) => ({ power: network.powerBelow(reservoir.name) / 2 }),
  guess: guessTurbineFlow,
  share: (rule, members, scope) => sharePower(scope.amount(rule.power, 'power'), rule.byFilling, members, scope),
});
