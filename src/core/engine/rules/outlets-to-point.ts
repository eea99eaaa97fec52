/** Which of a reservoir's outlets lead to a point down the river. */
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { inOrderOfUse, outletsElsewhere, spillsFreely } from '../schema/gates.ts';
import type { Network } from '../schema/network.ts';
import type { Limit } from '../scope/scope.ts';

/** With no outlet, of the reservoir's own destination. */
export function leadsTo(network: Network, reservoir: Reservoir, point: string, outlet?: Outlet): boolean {
  const to = outlet?.to ?? reservoir.to;
  return to !== undefined && (to === point || network.below(to).has(point));
}

/** A release fills the outlets in their order of use, so one that flows past the point must open after all that lead to it. */
export function findOutletInTheWay(network: Network, name: string, point: string): string | undefined {
  const reservoir = network.find(name);
  if (reservoir?.kind !== 'reservoir' || outletsElsewhere(reservoir).length === 0) return undefined;
  const leads = (outlet: Outlet): boolean => leadsTo(network, reservoir, point, outlet);
  const groups = inOrderOfUse(reservoir);
  const last = groups.findLastIndex((group) => group.some(leads));
  if (last < 0 && network.plantsOn(name).length === 0 && (groups.length > 0 || !leadsTo(network, reservoir, point)))
    return `No gated outlet of “${name}” leads to “${point}”.`;
  const past = groups
    .slice(0, last + 1)
    .flat()
    .find((outlet) => !leads(outlet));
  return (
    past &&
    `“${past.name}” takes its share of the release first, and its water does not pass “${point}”. Give it a later order of use.`
  );
}

/** Where only some of the spill passes the point, a maximum counts all of it and a minimum none, which is safe for both. */
export function countsSpill(network: Network, reservoir: Reservoir, point: string, limit: Limit): boolean {
  const passes = reservoir.outlets.filter(spillsFreely).map((outlet) => leadsTo(network, reservoir, point, outlet));
  return passes.includes(true) && (limit === 'atMost' || !passes.includes(false));
}
