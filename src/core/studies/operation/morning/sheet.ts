/**
 * A whole morning as it was seen. It is plain JSON in stored units, with the names of that day, and is shown without
 * the model. It is kept small, since the log holds one for every morning.
 */
import type { Instant, TimeZone } from '../../../base/time.ts';
import type { Units } from '../../../base/units.ts';
import type { SheetOutlook } from './sheet-outlook.ts';
import type { Answers, ReleaseOrder } from './sheet-plan.ts';
import type { SheetReadings } from './sheet-readings.ts';

/** A morning up to its three answers. */
export interface PlannedMorning {
  /** When the readings hold, and the plans begin. */
  readonly time: Instant;
  readonly timeZone?: TimeZone;
  /** The project's name, and how it showed its numbers. */
  readonly project: string;
  readonly units: Exclude<Units, string>;
  readonly readings: SheetReadings;
  readonly outlook: SheetOutlook;
  readonly answers: Answers;
  /** A fingerprint of the system and its rules, taken when the answers were computed. */
  readonly rulesFingerprint: string;
  /** What all three answers assume. */
  readonly warnings: readonly string[];
}

export interface MorningSheet extends PlannedMorning {
  readonly order: ReleaseOrder;
}
