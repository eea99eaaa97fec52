import { quotedNames } from '../../../base/units.ts';
import type { Node } from '../../../numerics/kernel.ts';
import { field, optional, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { defineRule } from '../definition.ts';
import { checkUnitsOn, unitsOn } from '../unit-rules.ts';

export const unitLoads = defineRule({
  kind: 'unit-loads',
  title: 'Set each unit',
  group: 'Power',
  help: 'Runs the units at the loads given, such as an hourly schedule. Units that are not listed stand still.',
  method:
    'Raise a load that is under a unit’s least flow, or in a rough zone, to the next one allowed. While any unit pumps, none generates. ' +
    'Where a higher rule changes the release, the same units take the change if they can, and otherwise the best combination runs.',
  needs: 'plant',
  fields: {
    units: field.list(
      'Units',
      'unit',
      {
        unit: field.text('Unit'),
        load: preset(field.amount('Load', 'power', { min: 0 }), 0),
        flow: optional(
          field.amount('Turbine flow', 'flow', {
            min: 0,
            help: 'Above zero, it takes the place of the load.',
            section: 'More settings',
          }),
          'that of the load',
        ),
        pumping: preset(field.amount('Pumps', 'flow', { min: 0 }), 0),
      },
      () => ({ unit: 'Unit' }),
    ),
    gates: optional(
      field.amount('Through the gates', 'flow', {
        min: 0,
        help: 'Released beside the units, also while they stand still or pump.',
        section: 'More settings',
      }),
      'nothing',
    ),
  },
  sentence: 'Run each unit as listed.',
  role: 'strategy',
  create: ({ network, reservoir }) => ({ units: unitsOn(network, reservoir.name).map(({ name }) => ({ unit: name })) }),
  check({ reservoir, units }, network) {
    const known = unitsOn(network, reservoir);
    const wrong = units.map(({ unit, pumping }, index) => {
      const found = known.find(({ name }) => name === unit);
      if (!found) return `There is no unit “${unit}”. The plant has ${quotedNames(known.map(({ name }) => name))}.`;
      if (units.findIndex((other) => other.unit === unit) < index) return `“${unit}” is listed twice.`;
      // A parameter may be 0, and the Rules screen turns every number into one.
      const pumps = typeof pumping === 'number' ? pumping > 0 : pumping.kind !== 'parameter';
      return pumps && found.group.pumpFlow === undefined ? `“${unit}” is not reversible.` : undefined;
    });
    return checkUnitsOn(network, reservoir, false) ?? wrong.find(Boolean);
  },
  direct({ reservoir, units, gates }, pool, scope) {
    const { graph } = scope;
    const settings = unitsOn(scope.network, reservoir).map(({ name }) => units.find(({ unit }) => unit === name));
    const read = (key: 'load' | 'flow' | 'pumping', quantity: 'power' | 'flow'): Node[] =>
      settings.map((setting) => graph.max(scope.amount(setting?.[key] ?? 0, quantity), 0));
    const loads = read('load', 'power');
    const pumps = units.some(({ pumping }) => pumping !== 0);
    const flows = units.some(({ flow }) => flow !== undefined) ? read('flow', 'flow') : undefined;
    const gated = gates === undefined ? undefined : graph.max(scope.amount(gates, 'flow'), 0);
    return {
      limit: 'exactly',
      measure: 'flow',
      // A look-ahead takes this. The step itself finds each unit's own flow.
      value: graph.sum([
        pool.bypass,
        pool.turbineFlowFor(graph.sum(loads)),
        ...(flows ?? []),
        ...(gated ? [gated] : []),
      ]),
      units: { loads, flows, gates: gated, ...(pumps && { pumping: read('pumping', 'flow') }) },
      aim: flows ? undefined : { of: variableOf(reservoir, 'power'), limit: 'exactly', target: graph.sum(loads) },
    };
  },
});
