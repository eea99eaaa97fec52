import type { Node } from '../../../numerics/kernel.ts';
import { field, optional } from '../../schema/fields.ts';
import type { Value } from '../../schema/values.ts';
import { defineRule, limitField } from '../definition.ts';

const returnField = (label: string): ReturnType<typeof field.value> =>
  field.value(label, 'days', {
    min: 0,
    help: 'The distance from the curve over this time is the change in the release.',
  });

const OPENING = 'Release {limit} {flow}.';
const CLAUSES = {
  rationBelow: 'Below a filling of {rationBelow}, cut that in proportion.',
  share: 'Add {share} of the inflow.',
  daysAbove: 'Above the guide curve, add the excess spread over {daysAbove}.',
  daysBelow: 'Below the guide curve, hold back the deficit spread over {daysBelow}.',
};
const CLAUSE_KEYS = Object.keys(CLAUSES) as (keyof typeof CLAUSES)[];

/** With no usual flow, there is nothing to ration, and the first addition opens the sentence. */
const OPENINGS_WITHOUT_FLOW = {
  share: 'Release {limit} {share} of the inflow.',
  daysAbove: 'Release {limit} the excess above the guide curve, spread over {daysAbove}.',
};

export const usualRelease = defineRule({
  kind: 'usual-release',
  title: 'Usual release, adjusted to the lake',
  group: 'Releases',
  help: 'Starts from what is usually released, adds a share of the inflow, and leans towards the guide curve. Rules fitted to a record often take this form.',
  method:
    'Take the usual release. Below the filling for rationing, multiply it by the filling over that filling. Add the share of the inflow. Then add the storage above the guide curve over its time to return, or take off the storage below the curve over its time.',
  belongsLast: true,
  fields: {
    limit: limitField,
    flow: field.amount('Usual release', 'flow', { min: 0 }),
    rationBelow: optional(field.value('Ration below a filling of', 'fraction', { min: 0, max: 1 }), 'never'),
    share: optional(field.amount('Share of the inflow', 'fraction', { min: 0 }), 'none'),
    daysAbove: optional(returnField('Time to return from above'), 'none'),
    daysBelow: optional(returnField('Time to return from below'), 'none'),
  },
  sentence: [OPENING, ...Object.values(CLAUSES)].join(' '),
  shorten(rule) {
    const used = CLAUSE_KEYS.filter((key) => rule[key] !== undefined);
    const [first, clauses] = [used.at(0), used.map((key) => CLAUSES[key])];
    const opensWithAddition = rule.flow === 0 && (first === 'share' || first === 'daysAbove');
    return (opensWithAddition ? [OPENINGS_WITHOUT_FLOW[first], ...clauses.slice(1)] : [OPENING, ...clauses]).join(' ');
  },
  role: 'strategy',
  create: ({ flow }) => ({ limit: 'exactly' as const, flow, daysAbove: 30 }),
  direct(rule, pool, scope) {
    const { graph } = scope;
    const trigger = scope.value(rule.rationBelow ?? 0);
    const cut = graph.per(graph.excess(trigger, graph.max(pool.filling, 0)), graph.max(trigger, 1e-12));
    const usual = graph.multiply(scope.amount(rule.flow, 'flow'), graph.subtract(1, cut));
    const passed = graph.multiply(graph.max(pool.inflow, 0), scope.amount(rule.share ?? 0, 'fraction'));
    /** No step closes more than the whole distance. */
    function closing(distance: Node, daysToReturn: Value | undefined): Node {
      if (daysToReturn === undefined) return graph.node(0);
      const share = graph.divide(scope.days, graph.max(scope.value(daysToReturn), scope.days));
      return graph.multiply(distance, scope.flowOf(share));
    }
    const added = closing(graph.excess(pool.storage, pool.guideStorage), rule.daysAbove);
    const heldBack = closing(graph.excess(pool.guideStorage, pool.storage), rule.daysBelow);
    const value = graph.excess(graph.sum([passed, added, usual]), heldBack);
    return { limit: rule.limit, measure: 'flow', value };
  },
});
