/** What follows from the settings of a reservoir's outlets alone. */
import type { Outlet, Reservoir } from './elements/index.ts';
import { GATE_LAWS } from './elements/outlet.ts';

/** Whether the outlet's flow is known for each opening. */
export function hasOpenings({ type, law }: Outlet): boolean {
  return type === 'gated' && GATE_LAWS.some((each) => each === law);
}

/** The checks refuse a tunable count of gates that are told apart. */
export function gateCount({ count }: Outlet): number {
  return typeof count === 'number' ? count : 0;
}

/** A dam's own table may give the flow over the shut gate, in a column for no opening. */
export function leaksWhenShut({ law, gateTable }: Outlet): boolean {
  return law === 'gateTable' && gateTable?.columns[0] === 0 && gateTable.cells.some(([shut]) => (shut ?? 0) > 0);
}

/** Whether water leaves by it at some level whatever the rules: a free spillway, or the top of a shut gate. */
export function isSpillway(outlet: Outlet): boolean {
  return outlet.type === 'spillway' || (hasOpenings(outlet) && (outlet.height !== undefined || leaksWhenShut(outlet)));
}

function isEverStuckOpen(outlet: Outlet): boolean {
  return hasOpenings(outlet) && (outlet.outages ?? []).some(({ stuckAt = 0 }) => stuckAt > 0);
}

/** Whether it can pass water that no rule asked for. */
export function spillsFreely(outlet: Outlet): boolean {
  return outlet.type !== 'gated' || isSpillway(outlet) || isEverStuckOpen(outlet);
}

/** The gated outlets, from the first to open. Those of one group open together. */
export function inOrderOfUse({ outlets }: Reservoir): Outlet[][] {
  const gated = outlets.filter(({ type }) => type === 'gated');
  const numbered = Map.groupBy(
    gated.filter(({ order }) => order !== undefined),
    ({ order = 0 }) => order,
  );
  return [
    ...[...numbered].sort(([a], [b]) => a - b).map(([, group]) => group),
    ...gated.filter(({ order }) => order === undefined).map((outlet) => [outlet]),
  ];
}

/** Those whose water does not go where the reservoir's does. */
export function outletsElsewhere({ outlets, to }: Reservoir): Outlet[] {
  return outlets.filter((outlet) => outlet.to !== undefined && outlet.to !== to);
}

/** `gate` counts from 1. */
export function gateName({ name }: Outlet, gate: number): string {
  return `${name} gate ${gate}`;
}

/** Those whose own flows a run reports. A lone plain outlet of its type is the reservoir's outlet flow or spill. */
export function reportedOutlets(reservoir: Reservoir): Outlet[] {
  const { outlets } = reservoir;
  const isUsual = (outlet: Outlet): boolean =>
    !hasOpenings(outlet) && [outlet.order, outlet.to, outlet.outages?.[0]].every((setting) => setting === undefined);
  const hasTwoOfAType = new Set(outlets.map(({ type }) => type)).size < outlets.length;
  return hasTwoOfAType || !outlets.every(isUsual) ? outlets : [];
}

/** As results call it. Plain outlets may share a name, and are then told apart by their places in the list. */
export function outletName({ outlets }: Reservoir, outlet: Outlet): string {
  const isShared = outlets.some((other) => other !== outlet && other.name === outlet.name);
  return isShared ? `${outlet.name} (${outlets.indexOf(outlet) + 1})` : outlet.name;
}
