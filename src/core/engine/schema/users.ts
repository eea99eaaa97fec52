/** How the users of water stand to one another. */
import { ofKind, type Diversion, type Element, type Reservoir } from './elements/index.ts';
import { lakeGeometry } from './geometry.ts';

export function intakeLevel(intake: Diversion, reservoir: Reservoir): number {
  return intake.intakeLevel ?? lakeGeometry(reservoir).deadLevel;
}

/** The diversions that draw from a lake, in the order in which a falling level leaves them dry. */
export function intakesOn(elements: readonly Element[], reservoir: Reservoir): Diversion[] {
  return ofKind(elements, 'diversion')
    .filter((each) => each.reservoir === reservoir.name)
    .sort((a, b) => intakeLevel(b, reservoir) - intakeLevel(a, reservoir));
}

export function returnsToOwnLake({ reservoir, returnTo }: Diversion): boolean {
  return reservoir !== undefined && returnTo === reservoir;
}

/** The share of a delivery that its lake loses. */
export function shareDrawn(intake: Diversion): number {
  return returnsToOwnLake(intake) ? 1 - intake.returned : 1;
}

/** Users with no priority come last. They are equals on one lake, and on a river each takes what reaches it. */
export function standing(other: Diversion, user: Diversion): 'senior' | 'equal' | 'junior' {
  const [theirs, own] = [other.priority ?? Infinity, user.priority ?? Infinity];
  if (theirs !== own) return theirs < own ? 'senior' : 'junior';
  const isOnSameLake = user.reservoir !== undefined && other.reservoir === user.reservoir;
  return own < Infinity || isOnSameLake ? 'equal' : 'junior';
}
