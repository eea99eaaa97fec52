import { GRAVITY, WATER_POWER } from '../../base/units.ts';

/** P = η ρ g Q H */
export function powerAt(flow: number, head: number, efficiency: number): number {
  return efficiency * WATER_POWER * flow * head;
}

export function headFor(power: number, flow: number, efficiency: number): number {
  return flow > 0 ? power / powerAt(flow, 1, efficiency) : Infinity;
}

/** Q = a √(2 g H) */
export function outletFlow(area: number, head: number): number {
  return area * Math.sqrt(2 * GRAVITY * Math.max(head, 0));
}
