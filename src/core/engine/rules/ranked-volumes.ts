/** An archive's cumulative inflows, ranked for every step and lead. They do not depend on the lake, so once serves a whole search. */
import { InputError } from '../../base/errors.ts';
import { firstTick, instantOfTick, type AnySeries, type Forecast } from '../../base/series.ts';
import { MILLISECONDS_PER_DAY, type Instant, type Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';

export interface RankedVolumes {
  /** The longest lead that any step has, in days. */
  readonly leads: number;
  /** The length of a row: one more than the archive has members. */
  readonly width: number;
  /** A row for each lead: hm³, the largest first. A step's rows begin at its offset. */
  readonly volumes: Float64Array;
  readonly offsets: Float64Array;
  /** By step: the members of its issue, and the place of that issue in the archive, or −1. */
  readonly memberCounts: Float64Array;
  readonly issues: Float64Array;
}

/** hm³ of a member or a lead that is not there. It asks for no release. */
const NO_VOLUME = -1e12;
const MOST_VOLUMES = 3e7;
/** In days. One in which the clocks go forward is an hour short, and is still a lead. */
const CLOCK_CHANGE = 1 / 24 + 1e-9;

/** An issue from a step's start on: when its steps begin and end, and the members that have a value then. */
interface View {
  readonly place: number;
  readonly edges: Float64Array;
  readonly members: readonly Float64Array[];
  readonly leads: number;
}

/** For each step, the newest issue that was out by its start, that reaches a day ahead, and that is still current. */
function currentIssues(
  archive: AnySeries,
  { instants, count, timeZone }: Timeline,
  daysCurrent: number,
): (View | undefined)[] {
  const forecasts = archive.forecasts ?? [];
  const issued = forecasts.map((each) => instantOfTick(archive, each.issued, timeZone));
  const slack = archive.step === 'day' && timeZone !== undefined ? CLOCK_CHANGE : 0;
  const edgesByIssue = new Map<Forecast, Float64Array>();

  function view(place: number, now: Instant): View | undefined {
    const forecast = forecasts[place];
    const edges =
      edgesByIssue.get(forecast) ??
      Float64Array.from({ length: forecast.members[0].length + 1 }, (_, index) =>
        instantOfTick(archive, firstTick({ ...archive, start: forecast.start }, index), timeZone),
      );
    edgesByIssue.set(forecast, edges);
    const first = edges.findLastIndex((edge) => edge <= now);
    const members = forecast.members.filter((values) => Number.isFinite(values[first]));
    if (members.length === 0) return undefined;
    // Leads end where the first of those members does, so that each lead is judged on all of them.
    let end = first;
    while (members.every((values) => Number.isFinite(values[end]))) end++;
    const leads = Math.floor((edges[end] - now) / MILLISECONDS_PER_DAY + slack);
    return leads < 1
      ? undefined
      : {
          place,
          leads,
          edges: edges.subarray(first, end + 1),
          members: members.map((values) => values.subarray(first, end)),
        };
  }

  let newest = -1;
  return Array.from(instants.subarray(0, count), (now) => {
    while (issued[newest + 1] <= now) newest++;
    for (let place = newest; place >= 0; place--) {
      const begins = Math.max(issued[place], instantOfTick(archive, forecasts[place].start, timeZone));
      if (begins > now) continue;
      const expires =
        archive.step === 'day' && Number.isInteger(daysCurrent)
          ? instantOfTick(archive, Math.max(forecasts[place].issued, forecasts[place].start) + daysCurrent, timeZone)
          : begins + daysCurrent * MILLISECONDS_PER_DAY;
      if (expires <= now) return undefined;
      const found = view(place, now);
      if (found) return found;
    }
    return undefined;
  });
}

/** Writes a member's volume to the end of each lead, a row apart. */
function accumulate(
  { edges, leads }: View,
  flows: Float64Array,
  now: Instant,
  into: Float64Array,
  width: number,
): void {
  let [index, time, volume] = [0, now, 0];
  for (let lead = 0; lead < leads; lead++) {
    const until = Math.min(now + (lead + 1) * MILLISECONDS_PER_DAY, edges[edges.length - 1]);
    while (time < until) {
      const next = Math.min(until, edges[index + 1]);
      volume += ((flows[index] * (next - time)) / MILLISECONDS_PER_DAY) * DAY_VOLUME;
      if (next === edges[index + 1]) index++;
      time = next;
    }
    into[lead * width] = volume;
  }
}

export function rankVolumes(
  archive: AnySeries,
  timeline: Timeline,
  daysCurrent: number,
  longestLead: number,
): RankedVolumes {
  const views = currentIssues(archive, timeline, daysCurrent).map(
    (view) => view && { ...view, leads: Math.min(view.leads, longestLead) },
  );
  const leads = views.reduce((most, view) => Math.max(most, view?.leads ?? 0), 0);
  const width = archive.members.length + 1;
  // The first rows stay empty, for the steps with no forecast.
  const length = (views.filter(Boolean).length + 1) * leads * width;
  if (length > MOST_VOLUMES) {
    throw new InputError(
      `“${archive.name}” has too many members and leads to rank at every step of this run. Use a longer step, a shorter period or a shorter longest lead.`,
    );
  }
  const volumes = new Float64Array(length).fill(NO_VOLUME);
  const offsets = new Float64Array(timeline.count);
  let offset = 0;
  views.forEach((view, step) => {
    if (!view) return;
    offsets[step] = offset += leads * width;
    view.members.forEach((flows, member) =>
      accumulate(view, flows, timeline.instants[step], volumes.subarray(offset + member), width),
    );
    for (let row = offset; row < offset + view.leads * width; row += width)
      volumes
        .subarray(row, row + view.members.length)
        .sort()
        .reverse();
  });
  return {
    leads,
    width,
    volumes,
    offsets,
    memberCounts: Float64Array.from(views, (view) => view?.members.length ?? archive.members.length),
    issues: Float64Array.from(views, (view) => view?.place ?? -1),
  };
}
