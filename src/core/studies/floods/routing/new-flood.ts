import { parseOrRefuse } from '../../../base/protocol.ts';
import {
  calendarIn,
  isoTime,
  MILLISECONDS_PER_HOUR,
  MILLISECONDS_PER_MINUTE,
  type Instant,
  type TimeZone,
} from '../../../base/time.ts';
import { floodSchema, LIMITS, type Flood } from '../../../engine/model.ts';
import type { TimedFlows } from '../../../exchange/formats.ts';

export function floodBeginning(instant: Instant, zone: TimeZone): Pick<Flood, 'start' | 'startTime'> {
  const written = isoTime(calendarIn(zone).clockTime(instant));
  const time = written.slice(11, 16);
  return { start: written.slice(0, 10), startTime: time === '00:00' ? undefined : time };
}

/** It begins with the first of the flows. */
export function newFlood(
  name: string,
  source: string,
  feeds: readonly (TimedFlows & { readonly inflow: string })[],
  zone: TimeZone,
): Flood {
  const first = Math.min(...feeds.map(({ instants }) => instants[0]));
  const start = Math.floor(first / MILLISECONDS_PER_MINUTE) * MILLISECONDS_PER_MINUTE;
  const hydrographs = feeds.map(({ inflow, instants, flows }) => ({
    inflow,
    hours: instants.map((instant) => (instant - start) / MILLISECONDS_PER_HOUR),
    flows,
  }));
  const flood = { name: name.slice(0, LIMITS.nameLength), source, ...floodBeginning(start, zone), hydrographs };
  return parseOrRefuse(floodSchema, flood, 'The flood');
}
