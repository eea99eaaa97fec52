import type { Quantity } from '../../../base/units.ts';
import { exponential, type Node } from '../../../numerics/kernel.ts';
import { field, preset, sameAs, type Owner } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import type { Scope } from '../../scope/scope.ts';
import { defineRule } from '../definition.ts';

const measureOf = (rule: Owner): Quantity => (rule.measure === 'power' ? 'power' : 'flow');

/** How many numbers stand for the time of year among the inputs. */
const SEASON_INPUTS = { none: 0, line: 1, circle: 2 } as const;

function seasonInputs(scope: Scope, season: keyof typeof SEASON_INPUTS): Node[] {
  const partOfYear = ({ month, day }: { month: number; day: number }): number => (month - 1 + (day - 0.5) / 31) / 12;
  if (season !== 'circle') return season === 'line' ? [scope.byDay('part of year', (_, date) => partOfYear(date))] : [];
  // Two triangle waves a quarter apart go round like a sine and a cosine, and are the same on every machine.
  return [0, 0.25].map((phase) =>
    scope.byDay(`year wave ${phase}`, (_, date) => Math.abs(2 * ((partOfYear(date) + phase) % 1) - 1)),
  );
}

export const radialBasis = defineRule({
  kind: 'radial-basis',
  title: 'Radial-basis policy',
  group: 'Releases',
  help: 'A black box for a search to tune: a sum of bell-shaped functions of its inputs, each scaled from 0 to 1.',
  belongsLast: true,
  fields: {
    measure: preset(field.choice('Decides', { flow: 'release', power: 'power' }), 'flow'),
    lowest: preset(field.number('Lowest', measureOf, { min: 0 }), 0),
    highest: field.number('Highest', measureOf, { min: 0 }),
    season: preset(
      field.choice('Time of year', { none: 'not an input', line: 'one input', circle: 'two inputs, round the year' }),
      'none',
    ),
    inputs: field.list(
      'Inputs',
      'input',
      {
        signal: field.signal('Input'),
        lowest: field.number('Counts as 0', sameAs('signal')),
        highest: field.number('Counts as 1', sameAs('signal')),
      },
      () => ({ signal: variableOf(undefined, 'inflow'), lowest: 0, highest: 100 }),
    ),
    offset: preset(field.value('Offset', 'number'), 0),
    bases: field.list(
      'Functions',
      'function',
      {
        weight: field.value('Weight', 'number'),
        terms: field.list(
          'One term for each input, and then for the time of year',
          'term',
          { centre: field.value('Centre', 'number'), radius: field.value('Radius', 'number', { min: 0 }) },
          () => ({ centre: 0.5, radius: 0.5 }),
        ),
      },
      () => ({ weight: 0.5, terms: [] }),
    ),
  },
  sentence: 'Set the {measure} between {lowest} and {highest} by radial basis functions of the inputs.',
  role: 'strategy',
  create: ({ reservoir, flow }) => ({
    highest: 4 * flow,
    inputs: [{ signal: variableOf(reservoir.name, 'filling'), lowest: 0, highest: 1 }],
    bases: [{ weight: 1, terms: [{ centre: 1, radius: 0.5 }] }],
  }),
  check({ inputs, season, bases, measure, reservoir }, network) {
    const count = inputs.length + SEASON_INPUTS[season];
    if (bases.some(({ terms }) => terms.length !== count))
      return `Each function needs one term for each of the ${count} inputs.`;
    if (measure === 'power' && network.plantsOn(reservoir).length === 0) return `“${reservoir}” has no plant.`;
    return inputs.some(({ lowest, highest }) => lowest === highest) ? 'An input’s two bounds must differ.' : undefined;
  },
  direct(rule, _, scope) {
    const { graph } = scope;
    const inputs = [
      ...rule.inputs.map(({ signal, lowest, highest }) =>
        graph.per(graph.subtract(scope.signal(signal), lowest), highest - lowest),
      ),
      ...seasonInputs(scope, rule.season),
    ];
    // weight · exp(−Σ ((input − centre) / radius)²)
    const bells = rule.bases.map(({ weight, terms }) => {
      const squares = terms.map(({ centre, radius }, index) => {
        const distance = graph.per(
          graph.subtract(inputs[index], scope.value(centre)),
          graph.max(scope.value(radius), 1e-6),
        );
        return graph.multiply(distance, distance);
      });
      return graph.multiply(scope.value(weight), exponential(graph, graph.subtract(0, graph.sum(squares))));
    });
    const share = graph.clamp(graph.sum([scope.value(rule.offset), ...bells]), 0, 1);
    const value = graph.add(rule.lowest, graph.multiply(share, rule.highest - rule.lowest));
    return { limit: 'exactly', measure: rule.measure, value };
  },
});
