/** Something that dispatch tries to keep, and may break at a price. */
import type { Amount, Rule } from '../../engine/model.ts';
import type { DayTest } from '../../engine/simulation.ts';

export interface Limit {
  readonly name: string;
  /** With none, the whole system. */
  readonly element?: string;
  readonly variable: 'storage' | 'power' | 'inflow' | 'outflow' | 'release' | 'outlet' | 'delivered';
  readonly side: 'above' | 'below';
  readonly amount: Amount;
  /** The amount of a limit on storage is a level. */
  readonly byLevel?: boolean;
  /** The limit is on the rise (1) or the fall (−1) in a day, of a release or a level. */
  readonly ramp?: 1 | -1;
  readonly onDays?: DayTest;
  /** For each hm³ and step of a storage, each hm³ of a flow, and each MWh of power. */
  readonly penalty: number;
  /** The reservoir whose rule or zone it is. */
  readonly owner?: string;
  readonly rule?: Rule;
  /** It hangs on the state of the system, which a linear programme knows for its first step alone. */
  readonly followsState?: boolean;
}
