/** Says what the water and the works allowed of a release. */
import { POWER_TOLERANCE, type Quantity } from '../../base/units.ts';
import { FLOW_TOLERANCE, type PhysicalLimit } from '../physics/release.ts';
import type { EntryFacts, Facts } from './facts.ts';

export type Show = (value: number, quantity?: Quantity) => string;

function describePowerCap({ plants: { availablePower, installedPower } }: Facts, show: Show): string {
  return availablePower < installedPower * (1 - 1e-9)
    ? `the power of the units in service, ${show(availablePower, 'power')}`
    : `the installed power, ${show(installedPower, 'power')}`;
}

function describeCappedTurbines(facts: Facts, show: Show): string {
  const { figures, plants, works } = facts;
  const cap =
    figures.power < plants.availablePower * (1 - 0.01) ? 'a plant’s installed power' : describePowerCap(facts, show);
  const gates = works === 'outlets and turbines' && figures.outlet > FLOW_TOLERANCE;
  return (
    `the turbines were held to ${show(figures.turbine)} at this head by ${cap}` +
    (gates ? `, and the outlets could pass only ${show(figures.outlet)}` : '')
  );
}

/** Why the release differs from what the rules wanted. */
export function describeLimit(limit: PhysicalLimit, facts: Facts, show: Show): string {
  const { figures, works, plants } = facts;
  const outage = plants.availablePower < plants.installedPower * (1 - 1e-9) ? ', with units out of service' : '';
  const isPumping = facts.units.units.some(({ pumped }) => pumped > FLOW_TOLERANCE);
  if (isPumping && limit !== 'water' && limit !== 'bypass') return 'the units cannot generate while they pump';
  return {
    water: `there was only ${show(figures.releasable)} to release above the dead level`,
    installedPower: describeCappedTurbines(facts, show),
    capacity: `the ${works} could pass only ${show(figures.release)}${outage}`,
    minimumLevel: 'the turbines stop at the minimum operating level',
    minimumLoad: `the rest would have run a unit below its minimum load${facts.units.units.length > 0 ? ' or in a rough zone' : ''}`,
    bypass: 'the bypass flows whatever the rules',
    smallestMove: 'the gates stand at a whole number of their smallest moves',
  }[limit];
}

/** Why the release that a power needs did not give that power. */
function describeMissedPower(facts: Facts, { actual, target, share }: EntryFacts['aim'], show: Show): string {
  const { figures, plants } = facts;
  const orMinimumLoad = plants.haveMinimumLoad ? ', or a unit’s minimum load did not allow it' : '';
  if (actual > target) return `The head came out higher than was foreseen for that power${orMinimumLoad}.`;
  if (share < 1 - 1e-9)
    return 'The plant runs on the mean of the step’s parts, at which their flow did not give that power.';
  if (figures.power >= plants.availablePower * (1 - POWER_TOLERANCE))
    return `No more could have been generated than ${describePowerCap(facts, show)}.`;
  if (figures.turbine >= plants.availableFlow * (1 - POWER_TOLERANCE))
    return `At this head, the full flow of the units in service gives only ${show(figures.power, 'power')}.`;
  if (figures.turbine >= plants.overMinimum - FLOW_TOLERANCE)
    return 'The turbines stop at the minimum operating level.';
  if (plants.stopWhenOvertopped && figures.overtopping > FLOW_TOLERANCE)
    return 'The plant makes no power while the dam is overtopped.';
  return `The head came out lower than that power needs${orMinimumLoad}.`;
}

/** For a release that is what the rules wanted: how near it came to the limits. */
export function describeRoom(facts: Facts, show: Show): string {
  const { figures, works, plants } = facts;
  const aim = facts.entries[facts.governing]?.aim;
  const isAtCapacity = figures.capacity > 0 && figures.release > figures.capacity - FLOW_TOLERANCE;
  const full = plants.isAtInstalledPower ? describeCappedTurbines(facts, show) : `the ${works} were at their capacity`;
  const bound =
    aim?.of.variable === 'power' && aim.miss > 0
      ? describeMissedPower(facts, aim, show)
      : isAtCapacity
        ? `No more could have been released: ${full}.`
        : 'No physical limit bound.';
  const hasRoom = Number.isFinite(figures.capacity) && !isAtCapacity;
  const room = hasRoom ? `, and the ${works} could pass ${show(figures.capacity)}` : '';
  return `${bound} There was water for ${show(figures.releasable)}${room}.`;
}
