/** Dates and series as they are some steps later or earlier. */
import { clamp } from '../../base/arrays.ts';
import { calendarIn, endOfStep, stepLengths, timelineBetween, type Instant, type Timeline } from '../../base/time.ts';

/** A run that is one piece of a longer one looks past its own ends, as the unbroken run would. */
export interface Unbroken {
  /** When the first piece began. */
  readonly began: Instant;
  /** Whether another piece will follow. */
  readonly continues: boolean;
}

/** At least that many steps past an end of the run, where the unbroken run has them. */
function stepsBeyond(
  { instants, count, step, timeZone, first }: Timeline,
  shift: number,
  unbroken: Unbroken,
): Timeline | undefined {
  if (shift > 0) {
    let end = instants[count];
    for (let added = 0; added < shift; added++) end = endOfStep(end, step, timeZone);
    return unbroken.continues ? timelineBetween(instants[count], end, step, timeZone) : undefined;
  }
  const days = Math.ceil((2 - shift) * stepLengths(step)[1]);
  const start = Math.max(unbroken.began, calendarIn(timeZone).startOfDay(first - days));
  return start < instants[0] ? timelineBetween(start, instants[0], step, timeZone) : undefined;
}

/**
 * Each member's values, `shift` steps later. `compute` gives them on a timeline, with NaN for what it lacks. Where
 * there is no value, the nearest holds.
 */
export function shiftedColumns(
  timeline: Timeline,
  shift: number,
  unbroken: Unbroken | undefined,
  compute: (timeline: Timeline) => Float64Array[],
): Float64Array[] {
  const own = compute(timeline);
  if (shift === 0) return own;
  const beyond = unbroken && stepsBeyond(timeline, shift, unbroken);
  const outer = beyond && compute(beyond);
  return own.map((values, member) => {
    // Nearest first, as far as there are values.
    const outward = (shift > 0 ? outer?.[member] : outer?.[member].toReversed()) ?? new Float64Array();
    const reach = outward.includes(NaN) ? outward.findIndex(Number.isNaN) : outward.length;
    return values.map((_, step) => {
      const inside = clamp(step + shift, 0, values.length - 1);
      const past = Math.min(Math.abs(step + shift - inside), reach);
      return past > 0 ? outward[past - 1] : values[inside];
    });
  });
}
