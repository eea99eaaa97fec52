/** What a morning's sheet keeps of its readings. */
import type { Instant } from '../../../base/time.ts';

export interface SheetReadings {
  /** The state that the plans start from. */
  readonly reservoirs: readonly {
    readonly name: string;
    readonly level: number;
    readonly storage: number;
    /** In words, where the level comes from. */
    readonly origin: string;
    readonly measuredAt?: Instant;
    readonly lastRelease?: number;
  }[];
  readonly warnings: readonly string[];
}
