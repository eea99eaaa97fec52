/** What a policy did in one run, and the energy that it is credited with. */
import { z } from 'zod';
import { required } from '../../base/errors.ts';
import { integrate, lengthInYears, type Timeline } from '../../base/time.ts';
import { DAY_ENERGY } from '../../base/units.ts';
import { namedProbes, traceProbe, type Decision, type Probe } from '../../engine/simulation.ts';
import { valuesSchema } from '../../numerics/learning.ts';
import type { Copy } from './subgraph.ts';

export const trajectorySchema = z.object({
  /** At the start of each step. */
  opening: valuesSchema,
  /** At the end of each step. */
  storage: valuesSchema,
  level: valuesSchema,
  filling: valuesSchema,
  release: valuesSchema,
  spill: valuesSchema,
  power: valuesSchema,
});
export type Trajectory = z.infer<typeof trajectorySchema>;

export function trajectoryProbe({ pool, release }: Decision, copy: Copy = (node) => node): Probe<Trajectory> {
  const { variables } = release;
  const trace = (name: 'storage' | 'level' | 'filling' | 'release' | 'spill' | 'power'): Probe<Float64Array> =>
    traceProbe(copy(required(variables[name], name)));
  return namedProbes({
    opening: traceProbe(copy(pool.storage)),
    storage: trace('storage'),
    level: trace('level'),
    filling: trace('filling'),
    release: trace('release'),
    spill: trace('spill'),
    power: trace('power'),
  });
}

/** GWh a year generated, less the storage that the run ends without. Storage gained counts the other way. */
export function chargedEnergy({ opening, storage, power }: Trajectory, timeline: Timeline, waterValue: number): number {
  const charge = waterValue * (opening[0] - storage[storage.length - 1]);
  return (DAY_ENERGY * integrate(timeline, power) - charge) / lengthInYears(timeline);
}
