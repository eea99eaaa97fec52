/** Something that dispatch tries to keep, and may break at a price. */
import type { Amount, Rule } from '../../engine/model.ts';
import type { Timing } from '../../engine/simulation.ts';

export interface Limit extends Timing {
  readonly name: string;
  /** With none, the whole system. */
  readonly element?: string;
  /** Elements whose variable is added to its. */
  readonly alongWith?: readonly string[];
  readonly variable: 'storage' | 'power' | 'export' | 'inflow' | 'outflow' | 'release' | 'outlet' | 'delivered';
  readonly side: 'above' | 'below';
  /** With none, the release that its rule asks for in the simulator. */
  readonly amount?: Amount;
  /** The amount is a level of the lake, or a stage of the gauge, and not the variable itself. */
  readonly byLevel?: boolean;
  readonly isShareOfInflow?: boolean;
  /** The limit is on the rise (1) or the fall (−1) in a day, of a release or a level. */
  readonly ramp?: 1 | -1;
  /** For each hm³ and step of a storage, each hm³ of a flow, and each MWh of power. */
  readonly penalty: number;
  /** A lower rank is met first, whatever that costs. With none, it is broken where that pays. */
  readonly rank?: number;
  /** The reservoir whose rule or zone it is. */
  readonly owner?: string;
  readonly rule?: Rule;
  /** It hangs on the state of the system, which a linear programme knows for its first step alone. */
  readonly followsState?: boolean;
}

export const limitedElements = ({ element, alongWith = [] }: Limit): (string | undefined)[] => [element, ...alongWith];
