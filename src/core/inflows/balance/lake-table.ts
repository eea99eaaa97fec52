// The terms of a balance that need the lake's table of level and storage.
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { createSampler, sampleSteps, type AnySeries } from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { DAY_VOLUME, formatQuantity, plural, type Units } from '../../base/units.ts';
import { interpolate, type Curve } from '../../numerics/kernel.ts';
import { present, quantileOfSorted, sorted } from '../../numerics/statistics.ts';
import { axisOfSeries, flowOnAxis, meanFlows } from './terms.ts';

export interface LakeTable {
  /** To follow "through". */
  readonly name: string;
  readonly storageByLevel: Curve;
  /** Where it is absent, the area is the slope of the storage: hm³ for each metre is km². */
  readonly areaByStorage?: Curve;
}

/** A level outside the table is a gap, since the storage there is not known. */
export function storageFromLevels(
  level: AnySeries,
  { name, storageByLevel }: LakeTable,
  units: Units,
  warn: (message: string) => void,
): AnySeries {
  const [lowest, highest] = [storageByLevel.x[0], storageByLevel.x[storageByLevel.x.length - 1]];
  const storages = level.members[0].map((each) =>
    each >= lowest && each <= highest ? interpolate(storageByLevel, each) : NaN,
  );
  const [given, converted] = [present(level.members[0]).length, present(storages).length];
  const span = `${name}, which runs from ${formatQuantity(lowest, 'level', units, 6)} to ${formatQuantity(highest, 'level', units, 6)}`;
  if (converted < given / 2)
    throw new InputError(`Most levels of “${level.name}” lie outside ${span}. Check their unit and their datum.`);
  if (converted < given)
    warn(`“${level.name}” has ${plural(given - converted, 'level')} outside ${span}. Each is a gap.`);
  const { corrected, ...plain } = level;
  return { ...plain, quantity: 'volume', members: [storages], source: `${level.source}, through ${name}` };
}

const ROWS_FROM_A_RECORD = 9;

/** Storage rises with level, so their quantiles pair up. Undefined where the lake hardly moved. */
export function tableFromRecord(level: AnySeries, storage: AnySeries): LakeTable | undefined {
  if (level.step !== storage.step || level.start !== storage.start) return undefined;
  const isPaired = (_: number, step: number): boolean =>
    !Number.isNaN(level.members[0][step] + storage.members[0][step]);
  const [x, y] = [level, storage].map(({ members }) => {
    const rising = sorted(members[0].filter(isPaired));
    return range(ROWS_FROM_A_RECORD).map((row) => quantileOfSorted(rising, (row + 0.5) / ROWS_FROM_A_RECORD));
  });
  const rows = range(ROWS_FROM_A_RECORD).filter((row) => row === 0 || (x[row] > x[row - 1] && y[row] > y[row - 1]));
  const storageByLevel = { x: rows.map((row) => x[row]), y: rows.map((row) => y[row]) };
  return rows.length < 2 ? undefined : { name: 'the recorded levels and storages', storageByLevel };
}

function areasBySlope({ x: levels, y: storages }: Curve): Curve {
  const rows = range(levels.length - 1);
  return {
    x: rows.map((row) => (storages[row] + storages[row + 1]) / 2),
    y: rows.map((row) => (storages[row + 1] - storages[row]) / (levels[row + 1] - levels[row])),
  };
}

/** A depth a day over the lake's area at its mean storage. A millimetre on a km² is 0.001 hm³. */
export function evaporationAsFlow(
  depth: AnySeries,
  storage: AnySeries,
  table: LakeTable,
  timeZone: TimeZone,
): AnySeries {
  const axis = axisOfSeries(storage, timeZone);
  const areas = table.areaByStorage ?? areasBySlope(table.storageByLevel);
  const storages = sampleSteps(createSampler(storage, 0, timeZone, 'mean'), axis.instants);
  const flows = meanFlows(depth, axis).map(
    (rate, step) => (rate * interpolate(areas, storages[step])) / 1000 / DAY_VOLUME,
  );
  return flowOnAxis(axis, flows, { ...depth, source: `${depth.source}, over the area given by ${table.name}` });
}
