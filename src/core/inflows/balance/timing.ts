// Whether a storage is that at the start or at the end of its row's step.
import { sum } from '../../base/arrays.ts';
import { countProvenance, type AnySeries } from '../../base/series.ts';
import { measureAgreement, type Agreement } from './agreement.ts';
import {
  axisOfOperation,
  impliedInflows,
  inUsualTiming,
  meanFlows,
  storageChanges,
  usualTiming,
  type Operation,
  type StorageTiming,
} from './terms.ts';

export interface TimingFinding {
  readonly timing: StorageTiming;
  /** The closing of the balance, the moves of the gates, or nothing: the usual timing is then assumed. */
  readonly evidence: 'balance' | 'gates' | 'none';
  /** At that timing. Absent with no inflow. */
  readonly agreement?: Agreement;
}

/** One timing must leave less than this share of what the other leaves unexplained. */
const CLEARLY_BETTER = 0.9;
/** It must have this many times the other's quiet gate moves, and so many at the least. */
const CLEARLY_MORE = 3;

/**
 * A release that is set against the wrong step leaves a spike in the inflow at each move of a gate. This counts the moves
 * around which the inflow is quiet while the other timing's is not. Smoothness alone would mislead: where the release
 * follows the inflow, the wrong timing averages two steps of it.
 */
function countQuietMoves(releases: Float64Array, inflows: Float64Array, other: Float64Array): number {
  const unrest = (flows: Float64Array, step: number): number =>
    sum([step - 1, step, step + 1].map((at) => Math.abs(flows[at] - flows[at - 1])));
  return releases.filter((release, step) => {
    const move = Math.abs(release - releases[step - 1]);
    return unrest(inflows, step) < move / 2 && unrest(other, step) > 1.5 * move;
  }).length;
}

/** The operation's storage is dated as in its file. */
export function findTiming(operation: Operation, inflow?: AnySeries): TimingFinding {
  const usual = usualTiming(operation.storage);
  const timings: StorageTiming[] = [usual, usual === 'end' ? 'start' : 'end'];
  const storages = timings.map((timing) => inUsualTiming(operation.storage, timing));
  const axis = axisOfOperation(operation, inflow);
  if (!inflow) {
    // Straight lines between readings have kinks of their own, which would pass for moves of a gate.
    const { filled, real } = countProvenance(operation.storage);
    if (filled > real) return { timing: usual, evidence: 'none' };
    const releases = meanFlows(operation.release, axis);
    const [first, second] = storages.map((storage) => impliedInflows({ ...operation, storage }, axis));
    const counts = [countQuietMoves(releases, first, second), countQuietMoves(releases, second, first)];
    const clear = counts.findIndex((count, index) => count >= CLEARLY_MORE * Math.max(counts[1 - index], 1));
    return clear < 0 ? { timing: usual, evidence: 'none' } : { timing: timings[clear], evidence: 'gates' };
  }
  const [arrived, released, evaporated] = [inflow, operation.release, operation.evaporation].map((flow) =>
    meanFlows(flow, axis),
  );
  const netFlows = arrived.map((flow, step) => flow - released[step] - evaporated[step]);
  const agreements = storages.map((storage) => measureAgreement(storageChanges(storage, axis), netFlows));
  const clear = agreements.findIndex(({ misfit }, index) => misfit < CLEARLY_BETTER * agreements[1 - index].misfit);
  if (clear < 0) return { timing: usual, evidence: 'none', agreement: agreements[0] };
  return { timing: timings[clear], evidence: 'balance', agreement: agreements[clear] };
}
