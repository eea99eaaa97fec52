/** A reservoir in section: the levels of its parts, and where each is drawn. */
import { extent, range } from '../../../core/base/arrays.ts';
import { civilDate, dayOf, type Day } from '../../../core/base/time.ts';
import {
  currentValue,
  gateCount,
  hasOpenings,
  lakeGeometry,
  LEVEL_TOLERANCE,
  ofKind,
  sillLevel,
  topByDay,
  type Model,
  type Path,
  type Plant,
  type Reservoir,
} from '../../../core/engine/model.ts';
import { tailwaterRating } from '../../../core/engine/simulation.ts';
import { interpolate } from '../../../core/numerics/kernel.ts';

export type Dams = Pick<Model, 'elements' | 'parameters' | 'zones'>;

/** The water at some time. */
export interface Water {
  readonly label: string;
  readonly level: number;
  readonly outflow: number;
  /** The levels of the zones' tops, from the highest down. */
  readonly zones: readonly { readonly name: string; readonly level: number }[];
  /** Of another lake, which may back up to this one's plant. */
  levelOfLake(name: string): number | undefined;
}

interface Part {
  readonly kind: 'crest' | 'mark' | 'zone' | 'outlet' | 'spillway' | 'penstock' | 'intake' | 'tailwater' | 'water';
  readonly label: string;
  readonly level: number;
  /** The top of a shut gate. */
  readonly gateTop?: number;
  /** The field that sets it. */
  readonly path?: Path;
}

export interface Section {
  /** From the highest down. */
  readonly parts: readonly (Part & { readonly doubt?: string })[];
  readonly bed: number;
  readonly full: number;
  /** The crest, or with none the highest level that the reservoir describes. */
  readonly damTop: number;
  /** The levels at the bottom and the top of the drawing. */
  readonly span: readonly [low: number, high: number];
  /** From the bed up: a level, and the lake's area there as a share of its greatest. */
  readonly bank: readonly (readonly [level: number, width: number])[];
}

const BANK_POINTS = 24;
/** Of the lake's depth. A tailwater far below the bed is drawn no lower than this, behind a break. */
const MOST_BELOW_BED = 0.25;

/** The selected reservoir, that of a selected plant or intake, or else the largest. */
export function reservoirInView({ elements }: Dams, selected: string | undefined): Reservoir | undefined {
  const picked = elements.find(({ name }) => name === selected);
  const name = picked && 'reservoir' in picked ? picked.reservoir : picked?.name;
  const capacity = ({ table }: Reservoir): number => table.at(-1)?.[1] ?? 0;
  const all = ofKind(elements, 'reservoir').toSorted((a, b) => capacity(b) - capacity(a));
  return all.find((each) => each.name === name) ?? all.at(0);
}

export function fullLevel(reservoir: Reservoir, { parameters }: Dams): number {
  return currentValue(reservoir.fullLevel ?? lakeGeometry(reservoir).topLevel, parameters);
}

/** Those that the date alone settles. */
export function zonesOnDay(model: Model, reservoir: string, day: Day): Water['zones'] {
  const date = civilDate(day);
  // Zones are given for a year with no 29 February.
  const dayOfYear = dayOf(2001, date.month, 1) + date.day - 1 - dayOf(2001, 1, 1);
  return model.zones
    .filter((zone) => zone.reservoir === reservoir)
    .map((zone) => ({ name: zone.name, level: topByDay(model, zone)?.[dayOfYear] ?? NaN }))
    .filter(({ level }) => Number.isFinite(level));
}

function tailwaterLevel(plant: Plant, model: Dams, water: Water): number | undefined {
  const rated = plant.tailwater.length > 0 ? interpolate(tailwaterRating(plant), water.outflow) : undefined;
  const below = ofKind(model.elements, 'reservoir').find(({ name }) => name === plant.lakeBelow);
  if (!below || below.table.length < 2 || plant.tailwaterFrom === 'rating') return rated;
  const lake = water.levelOfLake(below.name) ?? fullLevel(below, model);
  return plant.tailwaterFrom === 'higher' ? Math.max(lake, rated ?? lake) : lake;
}

function listParts(model: Dams, reservoir: Reservoir, water: Water): Part[] {
  const place = (name: string): Path => ['elements', model.elements.findIndex((each) => each.name === name)];
  const part = (kind: Part['kind'], label: string, level: number | undefined, path?: Path, gateTop?: number): Part[] =>
    level !== undefined && Number.isFinite(level) ? [{ kind, label, level, path, gateTop }] : [];
  const own = (...keys: Path): Path => [...place(reservoir.name), ...keys];
  const { bedLevel, deadLevel, minimumLevel } = lakeGeometry(reservoir);
  const full = fullLevel(reservoir, model);
  const plants = ofKind(model.elements, 'plant').filter((plant) => plant.reservoir === reservoir.name);
  const users = ofKind(model.elements, 'diversion').filter((user) => user.reservoir === reservoir.name);
  const outlets = reservoir.outlets.flatMap((outlet, index) => {
    const sill = sillLevel(outlet, { ...reservoir, fullLevel: full });
    const gates = hasOpenings(outlet) && gateCount(outlet) > 1 ? `, ${gateCount(outlet)} gates` : '';
    const gateTop = sill !== undefined && hasOpenings(outlet) && outlet.height ? sill + outlet.height : undefined;
    const key = outlet.law === 'table' || outlet.law === 'gateTable' ? outlet.law : 'sill';
    const kind = outlet.type === 'gated' ? 'outlet' : 'spillway';
    const label = `Sill of ${outlet.name}${gates}`;
    return outlet.type === 'overtopping' ? [] : part(kind, label, sill, own('outlets', index, key), gateTop);
  });
  const zones = water.zones.flatMap(({ name, level }) => {
    const index = model.zones.findIndex((zone) => zone.reservoir === reservoir.name && zone.name === name);
    return part('zone', `Top of ${name}`, level, ['zones', index, 'top']);
  });
  return [
    ...part('crest', 'Crest', reservoir.crestLevel, own('crestLevel')),
    ...part('mark', 'Full', full, own('fullLevel')),
    ...zones,
    ...part('water', water.label, water.level),
    ...outlets,
    ...(plants.length > 0
      ? part('penstock', 'Turbines stop', minimumLevel, own('minimumLevel'))
      : part('mark', 'Minimum operating', reservoir.minimumLevel, own('minimumLevel'))),
    ...users.flatMap(({ name, intakeLevel = deadLevel }) =>
      part('intake', `Intake of ${name}`, intakeLevel, [...place(name), 'intakeLevel']),
    ),
    ...part('mark', 'Dead', reservoir.deadLevel, own('deadLevel')),
    ...part('mark', 'Table begins', bedLevel, own('table')),
    ...plants.flatMap((plant) =>
      part(
        'tailwater',
        plants.length > 1 ? `Tailwater of ${plant.name}` : 'Tailwater',
        tailwaterLevel(plant, model, water),
        [
          ...place(plant.name),
          plant.lakeBelow !== undefined && plant.tailwaterFrom === undefined ? 'lakeBelow' : 'tailwater',
        ],
      ),
    ),
  ];
}

function findDoubt(
  { kind, level }: Part,
  { bed, full, damTop }: Pick<Section, 'bed' | 'full' | 'damTop'>,
  tableTop: number,
): string | undefined {
  if (kind === 'tailwater') return level >= full ? 'It is not below the full level.' : undefined;
  if (level > damTop + LEVEL_TOLERANCE) return 'It is above the top of the dam.';
  // The crest sets the top of the dam, so only the table can show that it is too high.
  if (kind === 'crest' && level - tableTop > tableTop - bed) return 'It is far above the lake’s table.';
  return level < bed - MOST_BELOW_BED * (full - bed) ? 'It is far below the lake’s table.' : undefined;
}

/** The reservoir's table must rise. */
export function describeSection(model: Dams, reservoir: Reservoir, water: Water): Section {
  const { bedLevel: bed, topLevel, storageAt, areaByStorage } = lakeGeometry(reservoir);
  const full = fullLevel(reservoir, model);
  const damTop = reservoir.crestLevel ?? Math.max(topLevel, full);
  const parts = listParts(model, reservoir, water)
    .map((part) => ({ ...part, doubt: findDoubt(part, { bed, full, damTop }, topLevel) }))
    .sort((a, b) => b.level - a.level);
  // The water is left out, so that the scale stands still while a run plays.
  const fixed = parts.filter(({ kind }) => kind !== 'water' && kind !== 'tailwater');
  const [, high] = extent([damTop, ...fixed.map(({ level, gateTop }) => gateTop ?? level)]);
  const depth = high - bed || 1;
  const levels = range(BANK_POINTS + 1).map((point) => bed + (depth * point) / BANK_POINTS);
  const areas = levels.map((level) => interpolate(areaByStorage, storageAt(level)));
  const [, greatest] = extent(areas);
  return {
    parts,
    bed,
    full,
    damTop,
    span: [bed - MOST_BELOW_BED * depth, high + 0.08 * depth],
    bank: levels.map((level, point) => [level, greatest > 0 ? areas[point] / greatest : 1]),
  };
}

/** Moves rising positions as little as will leave `gap` between them, within 0 and `room`. */
export function spreadApart(wanted: readonly number[], gap: number, room: number): number[] {
  // Less k gaps, the k-th position must not fall: pooling adjacent violators gives the least squares.
  const pools: { total: number; count: number }[] = [];
  wanted.forEach((position, index) => {
    let pool = { total: position - index * gap, count: 1 };
    for (let last = pools.at(-1); last && last.total / last.count > pool.total / pool.count; last = pools.at(-1)) {
      pool = { total: pool.total + last.total, count: pool.count + last.count };
      pools.pop();
    }
    pools.push(pool);
  });
  const latest = room - (wanted.length - 1) * gap;
  return pools
    .flatMap(({ total, count }) => range(count).map(() => Math.max(0, Math.min(total / count, latest))))
    .map((position, index) => position + index * gap);
}
