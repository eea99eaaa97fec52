import { z } from 'zod';
import { plantKind } from './plant.ts';
import { reservoirKind } from './reservoir.ts';
import { channelKind, diversionKind, inflowKind, junctionKind, pumpKind, reachKind } from './river.ts';

export type { Plant } from './plant.ts';
export type { Outlet, Reservoir } from './reservoir.ts';
export type { Diversion, Inflow, Pump, Reach } from './river.ts';

export const ELEMENT_KINDS = {
  reservoir: reservoirKind,
  plant: plantKind,
  inflow: inflowKind,
  junction: junctionKind,
  reach: reachKind,
  channel: channelKind,
  diversion: diversionKind,
  pump: pumpKind,
};

const anyKind = z.discriminatedUnion('kind', [
  reservoirKind.schema,
  plantKind.schema,
  inflowKind.schema,
  junctionKind.schema,
  reachKind.schema,
  channelKind.schema,
  diversionKind.schema,
  pumpKind.schema,
]);

/** A modified Puls reach has no use for a travel time. Any other must give one, so it has no preset. */
function withUnusedTravelTime(given: unknown): unknown {
  const isPuls = typeof given === 'object' && given !== null && 'routing' in given && given.routing === 'puls';
  return isPuls && !('travelTime' in given) ? { ...given, travelTime: 0 } : given;
}

export const elementSchema = z.preprocess(withUnusedTravelTime, anyKind);
export type Element = z.infer<typeof elementSchema>;
export type ElementOf<Kind extends Element['kind']> = Extract<Element, { kind: Kind }>;

export function ofKind<Kind extends Element['kind']>(elements: readonly Element[], kind: Kind): ElementOf<Kind>[] {
  return elements.filter((element): element is ElementOf<Kind> => element.kind === kind);
}
