/** What a morning's sheet keeps of its readings. */
import type { MorningReadings } from '../gauges/morning-readings.ts';

export interface SheetReadings extends MorningReadings {
  /** The state that the plans start from. */
  readonly reservoirs: readonly {
    readonly id: string;
    readonly name: string;
    readonly level: number;
    readonly storage: number;
    /** In words, where the level comes from. */
    readonly origin: string;
    readonly lastRelease?: number;
  }[];
}
