import { power } from '../../../numerics/kernel.ts';
import { RECEIVERS } from '../../schema/elements/common.ts';
import { field, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import type { Reason } from '../../scope/scope.ts';
import { askedRelease } from '../constraint.ts';
import { defineSystemRule } from '../definition.ts';
import { notDownstream, OUT_OF_REACH, stepsToReach } from '../downstream.ts';
import { shareRoom } from '../shared-room.ts';

/** An empty lake keeps a weight, so that two empty ones still share by theirs. */
const LEAST_FILLING = 1e-3;

export const sharedDownstream = defineSystemRule({
  kind: 'shared-downstream',
  title: 'Share a limit downstream',
  group: 'Several reservoirs',
  help: 'For reservoirs side by side above one point. Room that one cannot use goes to the others.',
  method:
    'For the time when a release will arrive, take off the limit the other flows and the water already on its way. Share the rest in proportion to weight × filling raised to the preference, with a weight of 1 where none is given. Give no reservoir less than its higher rules and its spill let out, nor more than it wants while another wants more.',
  looksDownstream: true,
  fields: {
    point: field.element('Point', RECEIVERS),
    flow: field.amount('Flow at the point', 'flow', { min: 0 }),
    preference: preset(
      field.value('Preference for the fuller', 'number', {
        min: 0,
        max: 10,
        help: 'A weight is multiplied by the lake’s filling to this power. At 0, filling does not count.',
      }),
      1,
    ),
    weights: field.list(
      'Weights',
      'weight',
      { reservoir: field.element('Reservoir', ['reservoir']), weight: field.value('Weight', 'number', { min: 0 }) },
      () => ({ reservoir: '', weight: 1 }),
      { help: 'A reservoir that is not listed has a weight of 1.' },
    ),
  },
  sentence: 'From {reservoirs} together, release so that the flow into {point} is at most {flow}.',
  role: 'obligation',
  constraints: ({ reservoirs, point, flow, when }) =>
    // A zone is each reservoir's own, so it binds each to its share and not the point to the whole.
    when.zone === undefined
      ? [{ elements: [point], variable: 'inflow', limit: 'atMost', amount: flow }]
      : reservoirs.map((reservoir) => askedRelease(reservoir, 'atMost')),
  create({ network, reservoir, flow }) {
    const isAbove = (point: string): number =>
      network.elements.filter(({ kind, name }) => kind === 'reservoir' && network.below(name).has(point)).length;
    const below = network.order.filter(({ kind, name }) => kind !== 'plant' && network.below(reservoir.name).has(name));
    const point = (below.find(({ name }) => isAbove(name) > 1) ?? below.at(0))?.name ?? '';
    const above = network.elements.filter(({ kind, name }) => kind === 'reservoir' && network.below(name).has(point));
    const lowest = above.filter(({ name }) => !above.some((other) => network.below(name).has(other.name)));
    return { point, flow: 10 * flow, ...(lowest.length > 0 && { reservoirs: lowest.map(({ name }) => name) }) };
  },
  check({ reservoirs, point, weights }, network) {
    for (const name of reservoirs) {
      const lower = reservoirs.find((other) => network.below(name).has(other));
      if (lower !== undefined) return `“${name}” flows into “${lower}”. List only the lowest reservoir on each river.`;
    }
    const weighted = weights.map(({ reservoir }) => reservoir);
    const stray = weighted.find((name) => !reservoirs.includes(name));
    if (stray !== undefined) return `“${stray}” has a weight, but is not among the rule’s reservoirs.`;
    if (new Set(weighted).size < weighted.length) return 'A reservoir has two weights.';
    return reservoirs.map((name) => notDownstream(network, name, point)).find(Boolean);
  },
  whyIdle: () => OUT_OF_REACH,
  share({ point, flow, preference, weights }, members, scope) {
    const { graph } = scope;
    const weightsNow = members.map(({ pool }) => {
      const given = weights.find(({ reservoir }) => reservoir === pool.reservoir.name)?.weight ?? 1;
      const byFilling = power(graph, graph.max(pool.filling, LEAST_FILLING), scope.value(preference));
      return graph.multiply(scope.value(given), byFilling);
    });
    const releases = shareRoom(scope, members, weightsNow, point, (then) => then.amount(flow, 'flow'));
    return releases.map(({ reason: ofRamp, ...release }, index) => {
      const stepsLater = stepsToReach(scope, members[index].pool, point);
      const target = scope.later(stepsLater).amount(flow, 'flow');
      const reason: Reason = {
        figures: [weightsNow[index], graph.sum(weightsNow), ...(ofRamp?.figures ?? [])],
        tell: ([own, all, ...rest], words) =>
          [
            `Its weight is ${Math.round((100 * own) / (all || 1))} % of the whole, in sharing what other flows and water already on its way leave of the limit.`,
            ofRamp?.tell(rest, words),
          ]
            .join(' ')
            .trim(),
      };
      const aim = { of: variableOf(point, 'inflow'), limit: 'atMost', target, stepsLater } as const;
      return { limit: 'atMost', measure: 'flow', ...release, reason, aim };
    });
  },
});
