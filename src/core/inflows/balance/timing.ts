// Whether a storage is that at the start or at the end of its row's step.
import type { AnySeries } from '../../base/series.ts';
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
  /** The closing of the balance, the smoothness of the computed inflow, or nothing: the usual timing is then assumed. */
  readonly evidence: 'balance' | 'smoothness' | 'none';
  /** At that timing. Absent with no inflow. */
  readonly agreement?: Agreement;
}

/** One timing must leave less than this share of what the other leaves. */
const CLEAR = { balance: 0.9, smoothness: 0.97 };

/** A release that is set against the wrong step leaves a spike in the inflow at each move of a gate. */
function roughness(inflows: Float64Array, other: Float64Array): number {
  let total = 0;
  for (let step = 1; step < inflows.length; step++) {
    // The root keeps floods, in which the release follows the inflow, from deciding.
    if (!Number.isNaN(other[step] + other[step - 1]))
      total += Math.sqrt(Math.abs(inflows[step] - inflows[step - 1])) || 0;
  }
  return total;
}

/** The operation's storage is dated as in its file. */
export function findTiming(operation: Operation, inflow?: AnySeries): TimingFinding {
  const usual = usualTiming(operation.storage);
  const timings: StorageTiming[] = [usual, usual === 'end' ? 'start' : 'end'];
  const storages = timings.map((timing) => inUsualTiming(operation.storage, timing));
  const axis = axisOfOperation(operation, inflow);
  function decide(left: readonly number[], evidence: keyof typeof CLEAR): Omit<TimingFinding, 'agreement'> {
    const better = Number(left[1] < left[0]);
    const isClear = left[better] < CLEAR[evidence] * left[1 - better];
    return isClear ? { timing: timings[better], evidence } : { timing: usual, evidence: 'none' };
  }
  if (!inflow) {
    const [first, second] = storages.map((storage) => impliedInflows({ ...operation, storage }, axis));
    return decide([roughness(first, second), roughness(second, first)], 'smoothness');
  }
  const [arrived, released, evaporated] = [inflow, operation.release, operation.evaporation].map((flow) =>
    meanFlows(flow, axis),
  );
  const netFlows = arrived.map((flow, step) => flow - released[step] - evaporated[step]);
  const agreements = storages.map((storage) => measureAgreement(storageChanges(storage, axis), netFlows));
  const misfits = agreements.map(({ misfit }) => misfit);
  const finding = decide(misfits, 'balance');
  return { ...finding, agreement: agreements[timings.indexOf(finding.timing)] };
}
