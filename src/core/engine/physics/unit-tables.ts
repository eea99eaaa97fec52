/** The dispatch of a plant's units for each set in service and each of some heads, laid end to end for look-ups. */
import { range, sum } from '../../base/arrays.ts';
import { WATER_POWER } from '../../base/units.ts';
import type { Curve } from '../../numerics/kernel.ts';
import type { UnitGroup } from '../schema/elements/plant.ts';
import type { Unit } from '../schema/units.ts';
import { remember } from '../scope/clock.ts';
import { createRecentCache } from './recent.ts';
import { dispatchUnits, reachableFlows, ROUNDING, type Commitment } from './unit-commitment.ts';
import { unitCurve, type UnitCurve } from './unit-curves.ts';

/** Flows and powers are shares of the plant's, and each table of a curve begins this far after the one before. */
export const TABLE_SPACING = 4;

/** A table's number is that of its set in service × the number of heads + that of its head. */
export interface UnitTables {
  readonly heads: readonly number[];
  /** From a head to the number of the nearest. */
  readonly nearestHead: Curve;
  /** From a flow to its row in `commitments`. */
  readonly rowByFlow: Curve;
  /** By unit, and then by row. */
  readonly commitments: Record<keyof Commitment, readonly Float64Array[]>;
  /** From a power ÷ (ρ g · head · the plant's full flow) to m³/s. */
  readonly flowByYield: Curve;
  /** From a flow to the most of it that the units can take, in m³/s. It has a table for each set in service. */
  readonly usableFlow: Curve;
}

const MOST_HEADS = 16;
/** Multiples of a unit's rated head, over which its installed power takes more and more of its flow away. */
const ABOVE_RATED = [1, 1.03, 1.06, 1.1, 1.15, 1.25, 1.5, 2];
const PARTS_BETWEEN_ROWS = 4;

/** The heads at which the best combination may differ. `highest` bounds the plant's head. */
function headsToTabulate(groups: readonly UnitGroup[], highest: number): number[] {
  const rated = groups.map((group) => unitCurve(group).ratedHead);
  const ofTables = groups.flatMap(({ efficiencyByHead: { rows = [] } = {} }) =>
    rows.flatMap((head, row) =>
      range(PARTS_BETWEEN_ROWS).map((part) => head + (((rows[row + 1] ?? head) - head) * part) / PARTS_BETWEEN_ROWS),
    ),
  );
  const ofCapacity = rated.flatMap((head) => ABOVE_RATED.map((factor) => factor * head));
  const wanted = [...ofTables, ...ofCapacity]
    .map((head) => Math.max(0.01, Math.min(head, highest)))
    .sort((a, b) => a - b);
  for (let apart = 1.01; ; apart *= 1.005) {
    const heads = [wanted[0]];
    for (const head of wanted) if (head >= apart * heads[heads.length - 1]) heads.push(head);
    if (heads.length <= MOST_HEADS) return heads;
  }
}

/** Rounding must not make it fall. */
function curveThrough(points: readonly (readonly [number, number])[]): Curve {
  let last = -Infinity;
  return { x: points.map(([x]) => (last = Math.max(last, x))), y: points.map(([, y]) => y) };
}

/** Its value is the number of the last of `starts` that has been reached. */
function staircase(starts: readonly number[]): Curve {
  return curveThrough(
    starts.flatMap((start, row): [number, number][] => [
      [start, Math.max(0, row - 1)],
      [start, row],
    ]),
  );
}

function tabulate(units: readonly Unit[], inService: readonly (readonly number[])[], heads: number[]): UnitTables {
  const fullFlow = sum(units.map(({ group }) => group.fullFlow));
  const fleets = inService.map((shares) => {
    const alike = new Map<string, UnitCurve>();
    return units.map(({ group }, at) =>
      remember(alike, `${shares[at]} ${group.name}`, () => unitCurve(group, shares[at])),
    );
  });
  const tables = fleets.flatMap((fleet) => heads.map((head) => ({ head, ...dispatchUnits(fleet, head) })));
  const rows = tables.flatMap(({ pieces }, table) =>
    pieces.map(({ from, commitment }) => ({ start: table * TABLE_SPACING + from / fullFlow, commitment })),
  );
  const column = (key: keyof Commitment): Float64Array[] =>
    units.map((_, unit) => Float64Array.from(rows, ({ commitment }) => commitment[key][unit]));
  /** Each table holds its last value up to the next table. */
  const endToEnd = (parts: readonly (readonly [number, number])[][]): Curve =>
    curveThrough(
      parts.flatMap((points, table) =>
        [...points, [TABLE_SPACING, points[points.length - 1][1]]].map(([x, y]): [number, number] => [
          table * TABLE_SPACING + Math.min(x, TABLE_SPACING),
          y,
        ]),
      ),
    );
  const usable = fleets.map((fleet) =>
    reachableFlows(fleet)[units.length].flatMap(([least, most], band, bands): [number, number][] => [
      [Math.max(0, least / fullFlow - ROUNDING / 10), bands[band - 1]?.[1] ?? 0],
      [Math.max(0, least / fullFlow - ROUNDING / 10), least],
      [least / fullFlow, least],
      [most / fullFlow, most],
    ]),
  );
  return {
    heads,
    nearestHead: staircase(heads.map((head, row) => Math.sqrt(head * (heads[row - 1] ?? 0)))),
    rowByFlow: staircase(rows.map(({ start }) => start)),
    commitments: { least: column('least'), target: column('target'), most: column('most') },
    flowByYield: endToEnd(
      tables.map(({ head, flowByPower }) =>
        flowByPower.map(([power, flow]) => [power / (WATER_POWER * head * fullFlow), flow]),
      ),
    ),
    usableFlow: endToEnd(usable),
  };
}

const recentTables = createRecentCache<UnitTables>();

/** Each of `inService` gives every unit's share of a step in service. */
export function unitTables(
  units: readonly Unit[],
  inService: readonly (readonly number[])[],
  highestHead: number,
): UnitTables {
  const groups = [...new Set(units.map(({ group }) => group))];
  const heads = headsToTabulate(groups, highestHead);
  return recentTables([groups, inService, heads], () => tabulate(units, inService, heads));
}

const CAPACITY_CELLS = 256;
const recentCapacityCurves = createRecentCache<Curve>();

/** The flow that reaches a unit's installed power, against its rated head ÷ the head, in which it is nearly straight. */
export function flowAtCapacityCurve(group: UnitGroup): Curve {
  return recentCapacityCurves(group, () => {
    const curve = unitCurve(group);
    const x = range(CAPACITY_CELLS + 1).map((cell) => cell / CAPACITY_CELLS);
    return { x, y: x.map((ratio) => curve.flowAtCapacity(curve.ratedHead / Math.max(ratio, 1e-6))) };
  });
}
