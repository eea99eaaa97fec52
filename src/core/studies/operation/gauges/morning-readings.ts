/** What a morning keeps of its readings: plain JSON, in stored units. */
import type { Quantity } from '../../../base/units.ts';

export const READING_ORIGINS = {
  entered: 'entered',
  recorded: 'from the record',
  computed: 'computed from levels and releases',
  bridged: 'bridged, and not measured',
  carried: 'carried forward',
};

export type GaugeKind = 'level' | 'release' | 'flow' | 'weather';

export interface Reading {
  /** "Level of Folsom" */
  readonly label: string;
  readonly kind: GaugeKind;
  /** The reservoir of a level or a release, and else the series. */
  readonly name: string;
  readonly quantity: Quantity;
  readonly value: number;
  readonly origin: keyof typeof READING_ORIGINS;
  /** When a level was read, or when the span of a mean ends: an ISO date, which is its first instant, or a time. */
  readonly at: string;
  /** When the span of a mean begins. */
  readonly from?: string;
}

export interface MorningReadings {
  /** An ISO date or, in a project with a step under a day, a time. */
  readonly time: string;
  readonly readings: readonly Reading[];
  /** What was bridged, carried forward or not known, in sentences. */
  readonly warnings: readonly string[];
}
