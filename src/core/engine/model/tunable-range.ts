/** The range that a number gets when it is made tunable. It always holds the number, and the user can then set it. */
import { sum } from '../../base/arrays.ts';
import { splitMonthDay } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { ruleReservoirs } from '../rules/registry.ts';
import { ofKind } from '../schema/elements/index.ts';
import type { Bounds, Owner } from '../schema/fields.ts';
import type { Amount } from '../schema/values.ts';
import { isInstantaneous } from '../schema/variables.ts';
import { valueAt } from './editing.ts';
import { findLake, lakeBehind, signalIn, topByDay, type Lake } from './lake.ts';
import type { Model } from './model.ts';
import type { Path } from './subjects.ts';
import { CALENDAR_YEAR } from './year-curve.ts';
import { installedPower, totalFullFlow } from '../schema/units.ts';

interface Tuned {
  /** Of the amount that holds the number. */
  readonly path: Path;
  /** Its place among the amount's values. */
  readonly index: number;
  readonly value: number;
  readonly quantity: Quantity;
  readonly bounds: Bounds;
}

type Range = readonly [number, number];

/** The days of the year on which an amount takes one of its values. */
function daysWith(amount: Amount, index: number): number[] {
  const kind = typeof amount === 'object' ? amount.kind : undefined;
  const given = typeof amount === 'object' && amount.kind === 'seasonal' && splitMonthDay(amount.points[index].date);
  return CALENDAR_YEAR.dates.flatMap(({ month, day }, offset) => {
    if (given) return month === given[0] && day === given[1] ? offset : [];
    return kind !== 'monthly' || month === index + 1 ? offset : [];
  });
}

/** From the dead level to the full level, or on to the bed or the top for a level that is already beyond them. */
function levelsInLake({ bed, dead, full, top }: Lake, level: number): Range {
  return [level < dead ? bed : dead, level > full ? top : full];
}

function levelsBetweenZones(model: Model, place: number, index: number, [low, high]: Range): Range {
  const zone = model.zones[place];
  const days = daysWith(zone.top, index);
  const tops = (zones: Model['zones']): number[] =>
    zones
      .filter(({ reservoir }) => reservoir === zone.reservoir)
      .map((each) => topByDay(model, each))
      .flatMap((levels) => (levels ? days.map((day) => levels[day]) : []));
  return [Math.max(low, ...tops(model.zones.slice(place + 1))), Math.min(high, ...tops(model.zones.slice(0, place)))];
}

/** A full level must leave some useful storage, and stay under the crest. */
function fullLevels({ reservoir, dead, top }: Lake, level: number): Range {
  const lowest = reservoir.minimumLevel ?? dead;
  return [lowest + (level - lowest) / 10, reservoir.crestLevel ?? top];
}

function rangeInLake(model: Model, owner: Owner, { path, index, value, quantity }: Tuned): Range | undefined {
  const isFullLevel = path.at(-1) === 'fullLevel' || owner.field === 'fullLevel';
  const lake = isFullLevel ? findLake(model, owner.element ?? owner.name) : lakeBehind(model, owner);
  if (!lake) return undefined;
  if (isFullLevel) return fullLevels(lake, value);
  const inLake = levelsInLake(lake, lake.toLevel(value, quantity));
  const [low, high] = path[0] === 'zones' ? levelsBetweenZones(model, Number(path[1]), index, inLake) : inLake;
  return [lake.fromLevel(low, quantity), lake.fromLevel(high, quantity)];
}

/** No higher than makes the best efficiency 100 %. */
function efficiencyFactors({ elements }: Model, name: unknown, factor: number): Range {
  const table = ofKind(elements, 'plant').find((plant) => plant.name === name)?.efficiency ?? [];
  return [0.8 * factor, Math.min(1.2 * factor, 1 / Math.max(0, ...table.map(([, efficiency]) => efficiency)))];
}

function naturalRange(model: Model, tuned: Tuned): Range {
  const { path, value, quantity } = tuned;
  const owner = valueAt(model, path.slice(0, -1)) as Owner;
  const key = path.at(-1) === 'value' ? owner.field : path.at(-1);
  if (key === 'efficiencyFactor') return efficiencyFactors(model, owner.element ?? owner.name, value);
  if (key === 'factor' && path[0] !== 'rules') return [value / 2, 1.5 * value || 1];
  if (key === 'headLoss') return [0, 2 * value || 5];
  const inLake = isInstantaneous(quantity) ? rangeInLake(model, owner, tuned) : undefined;
  if (inLake) return inLake;
  const signal = signalIn(owner);
  const gauged = signal?.kind === 'variable' ? signal.element : owner.point;
  const rating = ofKind(model.elements, 'junction').find(({ name }) => name === gauged)?.rating;
  if (quantity === 'level' && rating?.length) return [rating[0][0], rating[rating.length - 1][0]];
  const isFilling = signal?.kind === 'variable' && signal.variable === 'filling';
  if (quantity === 'fraction') return [0, value < 1 || isFilling ? 1 : 2 * value];
  if (quantity === 'volume' && signal?.kind === 'variable' && signal.element === undefined) {
    const lakes = model.elements.flatMap(({ name }) => findLake(model, name) ?? []);
    return [0, sum(lakes.map((lake) => lake.fromLevel(lake.full, quantity)))];
  }
  const ruled = path[0] === 'rules' && !signal ? ruleReservoirs(model.rules[Number(path[1])]) : undefined;
  const plants = ofKind(model.elements, 'plant').filter(({ reservoir = '' }) => ruled?.includes(reservoir) ?? true);
  const installed = installedPower(plants);
  if (quantity === 'power' && installed > 0) return [0, Math.min(2 * value || installed, installed)];
  if (quantity === 'flow' && value === 0) return [0, totalFullFlow(plants) || 1];
  const reach = Math.abs(value) || 1;
  const canBeNegative = value < 0 || ['number', 'temperature', 'price'].includes(quantity);
  return [canBeNegative ? value - reach : 0, value + reach];
}

export function tunableRange(model: Model, tuned: Tuned): { min: number; max: number } {
  const [low, high] = naturalRange(model, tuned);
  const { value, bounds } = tuned;
  return {
    min: Math.min(value, Math.max(low, bounds.min ?? -Infinity)),
    max: Math.max(value, Math.min(high, bounds.max ?? Infinity)),
  };
}
