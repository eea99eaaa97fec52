/** For rules that set the openings of gates in place of a flow. */
import { required } from '../../base/errors.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { field, optional } from '../schema/fields.ts';
import { gateCount, hasOpenings } from '../schema/gates.ts';
import type { Network } from '../schema/network.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import type { Directive, Pool, Scope } from '../scope/scope.ts';
import type { Site } from './definition.ts';

export const openingFields = {
  outlet: field.gates('Outlet'),
  opening: field.amount('Opening', 'level', { min: 0 }),
  gates: optional(
    field.number('Gates to open', 'number', {
      min: 1,
      whole: true,
      help: 'The first that are in service. The rest are shut.',
    }),
    'all',
  ),
};

export const OPENINGS_METHOD =
  'The turbines go on with what the rules below this one release. Other outlets stay shut, unless a rule sets their openings too or a higher rule needs them.';

interface Openings {
  readonly reservoir: string;
  readonly outlet: string;
  readonly opening: Amount;
  readonly gates?: number;
}

const findGates = ({ outlets }: Reservoir, name: string): Outlet | undefined =>
  outlets.find((outlet) => outlet.name === name && hasOpenings(outlet));

export function createOpenings({ reservoir }: Site): { outlet: string; opening: number } {
  return { outlet: reservoir.outlets.find(hasOpenings)?.name ?? '', opening: 1 };
}

export function checkOpenings({ reservoir, outlet, gates = 0 }: Openings, network: Network): string | undefined {
  const lake = network.find(reservoir);
  if (lake?.kind !== 'reservoir') return undefined;
  if (!lake.outlets.some(hasOpenings))
    return `${reservoir} has no gates with openings. Give an outlet the size of its gates, or a table of level and opening.`;
  const found = findGates(lake, outlet);
  if (!found) return outlet ? `${reservoir} has no gates called “${outlet}”.` : 'Choose an outlet.';
  return gates > gateCount(found) ? `“${outlet}” has only ${gateCount(found)} of the ${gates} gates.` : undefined;
}

export function directOpenings(rule: Openings, pool: Pool, scope: Scope): Directive {
  const outlet = required(findGates(pool.reservoir, rule.outlet), `gates of ${rule.outlet}`);
  const opening = scope.graph.max(scope.amount(rule.opening, 'level'), 0);
  const law = pool.holdGates(outlet, opening, rule.gates ?? gateCount(outlet));
  const of = { ...variableOf(rule.reservoir, 'opening'), part: outlet.name };
  const aim = { of, limit: 'exactly', target: opening } as const;
  return { limit: 'exactly', measure: 'flow', value: pool.releaseUnder(law), law, aim };
}
