// From columns in their roles to the terms of a water balance, in stored units and the usual timing.
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { isTimed, trimmed, type AnySeries } from '../../base/series.ts';
import { formatQuantity, quoted, type UnitSystem } from '../../base/units.ts';
import {
  evaporationAsFlow,
  findTiming,
  inUsualTiming,
  storageFromLevels,
  tableFromRecord,
  type LakeTable,
  type Operation,
  type StorageTiming,
  type TimingFinding,
} from '../../inflows/balance.ts';
import { fillSeries, quantile } from '../../numerics/statistics.ts';
import { quote, type Warn } from '../formats/hints.ts';
import type { Casting } from './guess-roles.ts';
import { judgeFactor } from './infer-units.ts';
import { ROLE_LABELS, ROLE_QUANTITIES, type Role } from './roles.ts';
import { isUsUnit, type Source, type Sources } from './sources.ts';
import { sumFlows } from './sum-flows.ts';

export interface OperationReading extends Operation {
  readonly inflow?: AnySeries;
  readonly level?: AnySeries;
  readonly power?: AnySeries;
  readonly storageAt: StorageTiming;
  /** Why that timing, as a sentence. */
  readonly timingReason: string;
  readonly units: UnitSystem;
}

interface OperationSettings {
  readonly storageAt?: StorageTiming;
  readonly table?: LakeTable;
  /** For the sources that state none. */
  readonly units: ReadonlyMap<Source, string>;
  readonly warn: Warn;
}

/** A share of the capacity is scaled by the balance only where that leaves less than this unexplained. */
const SCALING_MISFIT = 0.3;

const TIMING_REASONS: Record<TimingFinding['evidence'], string> = {
  balance: 'by which the balance closes best',
  gates: 'by which a change of the release leaves no spike in the inflow',
  none: 'as is usual. The record does not show which it is',
};

export function needsTable({ storage, level }: Casting): boolean {
  return storage.length === 0 && level.length > 0;
}

function refuseIncomplete(casting: Casting, sources: Sources, table: LakeTable | undefined): void {
  const offered = `There ${sources.all.length === 1 ? 'is' : 'are'} ${quoted(sources.all.slice(0, 12))}.`;
  if (casting.storage.length + casting.level.length === 0)
    throw new InputError(`Nothing was recognised as a storage or a level. ${offered} Say which it is (--storage).`);
  if (casting.release.length === 0)
    throw new InputError(
      `Nothing was recognised as a release. ${offered} Say which it is (--release). If the record has none, add all that was released or spilled: the lake’s level alone does not tell the release from the inflow.`,
    );
  if (needsTable(casting) && !table)
    throw new InputError(
      `${quoted(casting.level)} is a level, and a water balance needs volumes. Give the reservoir’s table of level and storage (--table).`,
    );
  const doubled = (['storage', 'level', 'power'] as const).find((role) => casting[role].length > 1);
  if (doubled) throw new InputError(`Only one of ${quoted(casting[doubled])} can be the ${doubled}.`);
}

/** Readings that are usually further apart than this, in days, are no record of operation. */
const LONGEST_SPACING = 31;

/** A reading each week or each month leaves the days between them empty, and no daily step with both its ends. */
function joinReadings(series: AnySeries, warn: Warn): AnySeries {
  const [values] = series.members;
  const days = range(values.length).filter((day) => !Number.isNaN(values[day]));
  if (series.step !== 'day' || days.length < 3) return series;
  const spacing = quantile(
    days.slice(1).map((day, index) => day - days[index]),
    0.5,
  );
  if (spacing < 2 || spacing > LONGEST_SPACING) return series;
  warn(`${quote(series.name)} is read about every ${Math.round(spacing)} days. Straight lines join its readings.`);
  return fillSeries(series, { method: { kind: 'interpolation', longestGap: Math.ceil(spacing) + 1 } }, []).series;
}

function describeTiming(storage: AnySeries, timing: StorageTiming): string {
  return `at the ${timing} of each ${isTimed(storage) ? 'step' : storage.step}`;
}

export function readOperation(sources: Sources, casting: Casting, settings: OperationSettings): OperationReading {
  const { table, warn } = settings;
  const { timeZone } = sources;
  refuseIncomplete(casting, sources, table);
  const units = sources.units === 'us' || [...settings.units.values()].some(isUsUnit) ? 'us' : 'si';
  function read(role: Role): AnySeries[] {
    return casting[role].map((source) => {
      const quantity =
        ROLE_QUANTITIES[role].find((each) => source.quantities.includes(each)) ?? ROLE_QUANTITIES[role][0];
      const series = source.read({ quantity, unit: settings.units.get(source), warn });
      return role === 'storage' || role === 'level' ? joinReadings(series, warn) : series;
    });
  }
  const total = (parts: readonly AnySeries[]): AnySeries | undefined => parts.at(0) && sumFlows(parts, timeZone, warn);
  const [inflow, release] = [total(read('inflow')), sumFlows(read('release'), timeZone, warn)];
  const level = read('level').at(0);
  const written =
    level && table && needsTable(casting) ? storageFromLevels(level, table, units, warn) : read('storage')[0];
  const losses = read('evaporation');
  const flowingLosses = losses.filter(({ quantity }) => quantity === 'flow');

  const found = findTiming({ storage: written, release, evaporation: total(flowingLosses), timeZone }, inflow);
  if (found.agreement && needsTable(casting))
    judgeFactor(found.agreement, () => ' It may be that of the flows, or of the table’s storage.', warn);
  const storageAt = settings.storageAt ?? found.timing;
  const timingReason = `${quote(written.name)} is taken ${describeTiming(written, storageAt)}, ${settings.storageAt ? 'as you said' : TIMING_REASONS[found.evidence]}.`;
  if (!settings.storageAt && found.evidence !== 'balance') warn(timingReason.replace(/\.$/, ' (--storage-at).'));
  if (storageAt !== found.timing && found.evidence === 'balance')
    warn(
      `The balance closes better with ${quote(written.name)} ${describeTiming(written, found.timing)} (--storage-at).`,
    );

  function inVolumes(): AnySeries {
    if (written.quantity === 'volume') return written;
    const { factor = NaN, misfit = Infinity } = found.agreement ?? {};
    if (!(misfit < SCALING_MISFIT))
      throw new InputError(
        `${quote(written.name)} is a share of a capacity that the record does not give. Give the storage as a volume, or the level and a table.`,
      );
    warn(
      `${quote(written.name)} is a share. By the balance, 100 % is ${formatQuantity(1 / factor, 'volume', units, 3)}.`,
    );
    const { corrected, ...plain } = written;
    return { ...plain, quantity: 'volume', members: [written.members[0].map((share) => share / factor)] };
  }
  const volumes = inVolumes();
  const storage = inUsualTiming(volumes, storageAt);
  function asFlow(loss: AnySeries): AnySeries {
    if (loss.quantity === 'flow') return loss;
    const lake = table ?? (level && tableFromRecord(level, volumes));
    if (lake) return evaporationAsFlow(loss, storage, lake, timeZone);
    throw new InputError(
      `${quote(loss.name)} is a depth, and needs the lake’s area to become a flow. Give the reservoir’s table of level and storage (--table).`,
    );
  }
  const labelled = (role: Role, series: AnySeries): AnySeries => {
    const { uid, ...plain } = series;
    return trimmed({ ...plain, name: ROLE_LABELS[role] });
  };
  const [evaporation, power] = [total(losses.map(asFlow)), read('power').at(0)];
  return {
    storage: labelled('storage', storage),
    release: labelled('release', release),
    inflow: inflow && labelled('inflow', inflow),
    evaporation: evaporation && labelled('evaporation', evaporation),
    level: level && labelled('level', inUsualTiming(level, storageAt)),
    power: power && labelled('power', power),
    ...{ storageAt, timingReason, units, timeZone },
  };
}
