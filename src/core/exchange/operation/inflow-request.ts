// The inflow of a reservoir, computed from the columns of a file or the series of a project.
import { z } from 'zod';
import { attempt } from '../../base/errors.ts';
import { formatQuantity } from '../../base/units.ts';
import {
  checkClosure,
  computeInflow,
  STORAGE_TIMINGS,
  type ComputedInflow,
  type LakeTable,
  type StorageTiming,
} from '../../inflows/balance.ts';
import { gatherEvidence, guessRoles, type Casting } from './guess-roles.ts';
import { inferUnits } from './infer-units.ts';
import { readOperation } from './read-operation.ts';
import type { Source, Sources } from './sources.ts';

export const inflowRequestSchema = z.object({
  storage: z.string().optional(),
  level: z.string().optional(),
  release: z.array(z.string()).min(1),
  evaporation: z.string().optional(),
  storageAt: z.enum(STORAGE_TIMINGS).optional(),
  smooth: z.boolean().default(false),
  name: z.string().trim().min(1).default('Inflow'),
});
export type InflowRequest = z.infer<typeof inflowRequestSchema>;

export interface InflowAnswer extends ComputedInflow {
  readonly storageAt: StorageTiming;
  readonly timingReason: string;
}

/** An inflow that leaves more than this of the storage's changes unexplained may be that of another lake. */
const WITNESS_MISFIT = 0.5;

/** A recorded inflow is no part of the result. Where it closes the balance, it shows the timing and the units. */
function withCredibleInflow(sources: Sources, casting: Casting): Casting {
  const storage = casting.storage.at(0);
  const isCredible =
    storage && casting.inflow.length > 0 && gatherEvidence(sources, storage).agreement(casting).misfit < WITNESS_MISFIT;
  return isCredible ? casting : { ...casting, inflow: [] };
}

export function answerInflowRequest(sources: Sources, request: InflowRequest, table?: LakeTable): InflowAnswer {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const listed = (name: string | undefined): string[] => (name === undefined ? [] : [name]);
  const guessed = guessRoles(sources, {
    storage: listed(request.storage),
    level: listed(request.level),
    release: request.release,
    evaporation: listed(request.evaporation),
    power: [],
  });
  let casting = withCredibleInflow(sources, guessed);
  // The wrong unit may be that of the recorded inflow, which is not used.
  const inferred = attempt((): Map<Source, string> => inferUnits(sources, casting, warn));
  if (inferred.problem) {
    warn(inferred.problem);
    casting = { ...casting, inflow: [] };
  }
  const units = inferred.value ?? inferUnits(sources, casting, warn);
  const operation = readOperation(sources, casting, { storageAt: request.storageAt, table, units, warn });
  const computed = computeInflow(operation, { ...request, units: operation.units });
  if (operation.inflow) {
    const { medianError } = checkClosure(operation, operation.inflow);
    warn(
      `${operation.timingReason} Before any smoothing, the result is within a median of ${formatQuantity(medianError, 'flow', operation.units, 2)} of “${casting.inflow.map(({ name }) => name).join(' + ')}”.`,
    );
  }
  const { storageAt, timingReason } = operation;
  return { ...computed, storageAt, timingReason, warnings: [...warnings, ...computed.warnings] };
}
