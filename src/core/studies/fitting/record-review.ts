// The first two steps from a record to its rules: what its columns are, and whether they add up.
import { z } from 'zod';
import { attempt, InputError } from '../../base/errors.ts';
import { atStep, inDays, isTimed, type AnySeries, type Series } from '../../base/series.ts';
import { formatQuantity, quoted } from '../../base/units.ts';
import type { Warn } from '../../exchange/formats.ts';
import {
  guessRoles,
  inferUnits,
  needsTable,
  readHeading,
  readOperation,
  ROLES,
  rolesSchema,
  type Casting,
  type OperationReading,
  type Role,
  type Source,
  type Sources,
} from '../../exchange/operation.ts';
import {
  checkClosure,
  coarsest,
  computeInflow,
  STORAGE_TIMINGS,
  type Closure,
  type LakeTable,
  type StorageTiming,
} from '../../inflows/balance.ts';
import type { OperationRecord } from './record.ts';

export const recordChoicesSchema = z.object({
  columns: rolesSchema.default({}),
  storageAt: z.enum(STORAGE_TIMINGS).optional(),
  /** Of an inflow that has to be computed. By default it is smoothed, unless that would move much water. */
  smooth: z.boolean().optional(),
});
export type RecordChoices = z.infer<typeof recordChoicesSchema>;

export interface CheckedRecord {
  readonly record: OperationRecord;
  readonly storageAt: StorageTiming;
  readonly timingReason: string;
  /** Where the inflow was recorded. */
  readonly closure?: Closure;
  /** Where it was computed. `raw` is as the balance gave it, on the steps of the record's inflow. */
  readonly computed?: { readonly raw: Float64Array; readonly isSmoothed: boolean };
}

export interface RecordReview {
  readonly columns: readonly { name: string; role?: Role; statedUnit?: string; inferredUnit?: string }[];
  readonly needsTable: boolean;
  /** One of these two. */
  readonly checked?: CheckedRecord;
  readonly problem?: string;
  readonly warnings: string[];
}

/** As shares of the mean inflow. Beyond the second, no loss or side stream is the likely cause. */
const [NOTABLE_IMBALANCE, IMPOSSIBLE_IMBALANCE] = [0.03, 3];
const USUALLY_CLOSED = 0.9;
const CLEARLY_MORE_CLOSED = 0.5;

const percentClosed = ({ closedShare }: Closure): number => Math.floor(100 * closedShare);

function judgeClosure(closure: Closure, { units }: OperationReading, warn: Warn): void {
  const { meanResidual, meanInflow, closedShare } = closure;
  const [recorded, implied] = [meanInflow, meanInflow + meanResidual];
  const show = (flow: number): string => formatQuantity(flow, 'flow', units, 3);
  const finding = `The inflow averages ${show(recorded)}, where the storage and what left the lake call for ${show(implied)}.`;
  if (Math.max(recorded / implied, implied / recorded) > IMPOSSIBLE_IMBALANCE)
    throw new InputError(`${finding} A unit is wrong (--unit), or a column is not what it was taken for.`);
  if (Math.abs(meanResidual) > NOTABLE_IMBALANCE * Math.abs(meanInflow))
    warn(`${finding} ${meanResidual < 0 ? 'A release or a loss' : 'An inflow'} may be missing from the record.`);
  if (closedShare < USUALLY_CLOSED) warn(`The water balance closes in only ${percentClosed(closure)} % of the steps.`);
}

/** With no inflow, no balance shows whether a release that was left out is part of another. */
function warnOfUncheckedReleases({ all }: Sources, { inflow, release }: Casting, warn: Warn): void {
  const leftOut = all.filter(
    (each) => !release.includes(each) && ['release', 'part'].includes(readHeading(each) ?? ''),
  );
  if (inflow.length === 0 && leftOut.length > 0)
    warn(
      `${quoted(release)} was taken to include ${quoted(leftOut)}. Whatever leaves the lake apart from it must be made a release too (--release).`,
    );
}

function checkRecord(name: string, reading: OperationReading, smooth: boolean | undefined, warn: Warn): CheckedRecord {
  const { units, storageAt, timingReason, timeZone } = reading;
  const terms = [reading.storage, reading.release, reading.inflow ?? reading.release];
  const step = coarsest(terms).step === 'month' ? 'month' : 'day';
  if (terms.some(isTimed)) warn('Rules are fitted by the day, so values under a day apart were made daily.');
  const onStep = (series: AnySeries): Series => {
    const { measuredBy, ...plain } = atStep(inDays(series, timeZone), step);
    return plain;
  };
  const [storage, release] = [onStep(reading.storage), onStep(reading.release)];
  const [recorded, evaporation, level, power] = [reading.inflow, reading.evaporation, reading.level, reading.power].map(
    (series) => series && onStep(series),
  );
  const operation = { storage, release, evaporation, timeZone };
  const parts = { name, units, storage, release, evaporation, level, power };
  if (recorded) {
    const closure = checkClosure(operation, recorded);
    const exchanged = checkClosure({ ...operation, release: recorded }, release);
    if (exchanged.closedShare > closure.closedShare + CLEARLY_MORE_CLOSED)
      throw new InputError(
        `The inflow and the release seem to be exchanged. The water balance closes in ${percentClosed(closure)} % of the steps, and the other way round in ${percentClosed(exchanged)} %.`,
      );
    judgeClosure(closure, reading, warn);
    return { record: { ...parts, inflow: recorded }, storageAt, timingReason, closure };
  }
  const smoothed = computeInflow(operation, { smooth: true, units });
  const isSmoothed = smooth ?? !smoothed.isDistorted;
  const { series, raw, warnings } = isSmoothed ? smoothed : computeInflow(operation, { units });
  warn(
    `The record has no inflow, so it was computed from the storage${evaporation ? ', the release and the evaporation' : ' and the release, net of evaporation'}. The balance then closes whatever their errors, and cannot check them.`,
  );
  if (smooth === undefined && !isSmoothed)
    warn('The inflow was not smoothed, since making it positive would move much water from one time to another.');
  warnings.forEach(warn);
  return { record: { ...parts, inflow: onStep(series) }, storageAt, timingReason, computed: { raw, isSmoothed } };
}

/** Says why a record cannot be used, and does not throw that, so that its columns can be shown and put right. */
export function reviewRecord(name: string, sources: Sources, choices: RecordChoices, table?: LakeTable): RecordReview {
  const warnings = new Set<string>();
  const warn: Warn = (message) => void warnings.add(message);
  let casting: Casting | undefined;
  let units = new Map<Source, string>();
  const { value: checked, problem } = attempt(() => {
    casting = guessRoles(sources, choices.columns);
    if (!choices.columns.release) warnOfUncheckedReleases(sources, casting, warn);
    units = inferUnits(sources, casting, warn);
    const reading = readOperation(sources, casting, { storageAt: choices.storageAt, table, units, warn });
    return checkRecord(name, reading, choices.smooth, warn);
  });
  const plays = (source: Source, role: Role): boolean | undefined =>
    casting ? casting[role].includes(source) : choices.columns[role]?.includes(source.name);
  return {
    columns: sources.all.map((source) => ({
      name: source.name,
      role: ROLES.find((role) => plays(source, role)),
      statedUnit: source.unit,
      inferredUnit: units.get(source),
    })),
    needsTable: casting !== undefined && needsTable(casting),
    checked,
    problem,
    warnings: [...warnings],
  };
}
