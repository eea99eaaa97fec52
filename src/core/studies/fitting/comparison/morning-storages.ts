/** A daily storage counts as that of the day's end. Many files give the morning's, and say nothing of it. */
import { range, sum } from '../../../base/arrays.ts';

/** The later storages must leave less than this share of the unrest. */
const CLEARLY_CALMER = 0.7;
const FEWEST_DAYS = 30;

/**
 * `gains` are the volumes by which the known flows fill the lake on each day. What they leave unexplained of its changes
 * is an error, or an outflow that was not recorded. Set against the wrong day, that jumps with each jump of the flows.
 */
export function seemOfTheMorning(storages: Float64Array, gains: Float64Array): boolean {
  const unexplained = (day: number, later: number): number =>
    gains[day] - (storages[day + later] - storages[day + later - 1]);
  const jumps = range(gains.length)
    .map((day) => [0, 1].map((later) => Math.abs(unexplained(day, later) - unexplained(day - 1, later))))
    .filter((pair) => pair.every(Number.isFinite));
  const [asDated, dayLater] = [0, 1].map((later) => sum(jumps.map((pair) => pair[later])));
  return jumps.length >= FEWEST_DAYS && dayLater < CLEARLY_CALMER * asDated - 1e-6;
}
