/** What a morning's sheet keeps of its forecast. */
import type { Instant } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import type { SheetFan } from './sheet-fans.ts';

export interface SheetOutlook {
  /** The start of each step of the fans, and then the end of the last. */
  readonly edges: readonly Instant[];
  readonly memberCount: number;
  readonly flows: readonly {
    readonly series: string;
    readonly quantity: Quantity;
    /** In words, where it comes from and how old it is. */
    readonly origin: string;
    readonly fan: SheetFan;
  }[];
  readonly warnings: readonly string[];
}
