/** The lake that a level or a storage in a setting belongs to, and the levels that it can have. */
import type { Quantity } from '../../base/units.ts';
import { ofKind, type Reservoir } from '../schema/elements/index.ts';
import type { Owner } from '../schema/fields.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import type { Signal } from '../schema/values.ts';
import type { Zone } from '../schema/zones.ts';
import type { Model } from './model.ts';
import { valuesByDay } from './year-curve.ts';

/** In metres. It covers a figure that was rounded in other units. */
export const LEVEL_TOLERANCE = 0.005;

export interface Lake {
  readonly reservoir: Reservoir;
  readonly bed: number;
  readonly dead: number;
  /** Of a tunable or a raised one, the highest. */
  readonly full: number;
  /** The table's last row, the full level or the crest, whichever is highest. */
  readonly top: number;
  /** A level as a storage, or as it is. */
  fromLevel(level: number, quantity: Quantity): number;
  toLevel(value: number, quantity: Quantity): number;
}

/** Undefined until the reservoir has a table that rises. */
export function findLake({ elements, parameters }: Model, name: unknown): Lake | undefined {
  const reservoir = ofKind(elements, 'reservoir').find((each) => each.name === name);
  const rises = ([level, storage]: number[], row: number, table: number[][]): boolean =>
    row === 0 || (level > table[row - 1][0] && storage > table[row - 1][1]);
  if (!reservoir || reservoir.table.length < 2 || !reservoir.table.every(rises)) return undefined;
  const { bedLevel, deadLevel, topLevel, storageAt, levelAt } = lakeGeometry(reservoir);
  const { fullLevel = topLevel, crestLevel = topLevel, raisings = [] } = reservoir;
  const full =
    typeof fullLevel === 'number'
      ? fullLevel
      : (parameters.find((each) => each.name === fullLevel.name)?.max ?? topLevel);
  return {
    reservoir,
    bed: bedLevel,
    dead: deadLevel,
    full: Math.max(full, ...raisings.map((raising) => raising.fullLevel)),
    top: Math.max(topLevel, crestLevel, full, ...raisings.map((raising) => raising.crestLevel ?? raising.fullLevel)),
    fromLevel: (level, quantity) => (quantity === 'volume' ? storageAt(level) : level),
    toLevel: (value, quantity) => (quantity === 'volume' ? levelAt(value) : value),
  };
}

/** What the numbers of a comparison, an objective or a table are set against. */
export const signalIn = (owner: Owner): Signal | undefined => (owner.signal ?? owner.of) as Signal | undefined;

/** The lake that the numbers of a zone, a rule, a limit, a comparison or an objective are about. */
export function lakeBehind(model: Model, owner: Owner): Lake | undefined {
  const signal = signalIn(owner);
  if (signal) return signal.kind === 'variable' ? findLake(model, signal.element) : undefined;
  // Neither a gate's opening nor the stage at a point downstream is a level of the lake.
  return 'outlet' in owner || 'point' in owner ? undefined : findLake(model, owner.reservoir);
}

export const zoneQuantity = ({ measure }: Zone): Quantity => (measure === 'level' ? 'level' : 'volume');

/** The level of a zone's top on each day of the calendar year, where the date alone settles it. */
export function topByDay(model: Model, zone: Zone): Float64Array | undefined {
  const lake = findLake(model, zone.reservoir);
  return lake && valuesByDay(zone.top, model.parameters)?.map((value) => lake.toLevel(value, zoneQuantity(zone)));
}
