// The time series of a NetCDF file: one for each variable at each station.
import { sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { plural } from '../../../base/units.ts';
import { SECONDS_PER_DAY, type Track } from '../column.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { append, createTrackSet, type TrackSet } from '../tracks.ts';
import { createFlagTally } from '../xml/flag-tally.ts';
import { clockTime, moveToMidnights, warnOfEndStamps } from '../xml/midnights.ts';
import { amountsInSteps } from '../xml/running-total.ts';
import { countValues, damaged, textAttribute, type Dataset } from './dataset.ts';
import { dateValues, placeWithin, type ByPlace, type Dating } from './dating.ts';
import { readFlags } from './flags.ts';
import { readMembers, readStations } from './labels.ts';
import { findLayouts, type Layout } from './layout.ts';
import { findMethod, findUnit, type Method } from './method.ts';
import { OWN_NAME } from './own.ts';
import { readValues } from './values.ts';

const LISTED = 5;
const MOST_VARIABLES = 10_000;

type GrowingTrack = ReturnType<TrackSet['trackOf']>;

/** NaN for room in a ragged array that no station uses yet. */
function findStations({ variable, station, ragged }: Layout, { warn }: ReadingContext): ByPlace {
  if (!station) return () => 0;
  if (!ragged) return placeWithin(variable.dimensions, [station]);
  const numbers = readValues(ragged, warn);
  const sample = variable.dimensions.find(({ name }) => name === textAttribute(ragged, 'sample_dimension'));
  const most = sample ? sample.size : station.size - 1;
  const counts = numbers.filter((number) => !Number.isNaN(number));
  if (
    counts.some((number) => !Number.isInteger(number) || number < 0 || number > most) ||
    (sample && sum(counts) > most)
  )
    throw damaged(`${quote(ragged.name)} does not share the values out among the stations`);
  const stations = sample ? new Float64Array(sample.size).fill(NaN) : numbers;
  let first = 0;
  if (sample) numbers.forEach((count, at) => stations.fill(at, first, (first += count || 0)));
  const index = placeWithin(variable.dimensions, sample ? [sample] : ragged.dimensions);
  return (place) => stations[index(place)];
}

/** The part of a forecast that has values. On a shared axis of times, the rest belongs to other forecasts. */
function findForecasts(values: Float64Array, { time, issued }: Dating, station: ByPlace): (place: number) => boolean {
  if (!issued) return () => true;
  const spans: Map<number, [first: number, last: number]>[] = [];
  values.forEach((value, place) => {
    if (Number.isNaN(value)) return;
    const [issues, when] = [(spans[station(place)] ??= new Map()), time(place)];
    const [first, last] = issues.get(issued(place)) ?? [when, when];
    issues.set(issued(place), [Math.min(first, when), Math.max(last, when)]);
  });
  return (place) => {
    const span = spans[station(place)]?.get(issued(place));
    return span !== undefined && time(place) >= span[0] && time(place) <= span[1];
  };
}

function warnOfEmptyForecasts(name: string, values: Float64Array, { issued }: Dating, { warn }: ReadingContext): void {
  if (!issued) return;
  const [all, filled] = [new Set<number>(), new Set<number>()];
  values.forEach((value, place) => {
    all.add(issued(place));
    if (!Number.isNaN(value)) filled.add(issued(place));
  });
  all.delete(NaN);
  if (filled.size < all.size)
    warn(
      `${quote(name)} has values in ${filled.size} of its ${plural(all.size, 'forecast')}. The others were left out.`,
    );
}

function gatherTracks(
  dataset: Dataset,
  layout: Layout,
  dating: Dating,
  names: string[],
  context: ReadingContext,
): TrackSet[] {
  const { variable, member } = layout;
  const values = readValues(variable, context.warn);
  const [station, flagAt, flagged] = [findStations(layout, context), readFlags(dataset, variable), createFlagTally()];
  const members = member && member.size > 1 ? readMembers(dataset, member) : [undefined];
  const memberAt = placeWithin(variable.dimensions, member ? [member] : []);
  const isForecast = findForecasts(values, dating, station);
  const sets = names.map(createTrackSet);
  const latest: ({ track: GrowingTrack; issued?: number; end?: number } | undefined)[] = [];
  values.forEach((value, place) => {
    const [at, time, issued] = [station(place), dating.time(place), dating.issued?.(place)];
    if (Number.isNaN(at + time + (issued ?? 0))) {
      if (Number.isNaN(value)) return;
      throw damaged(`${quote(variable.name)} has a value with no ${Number.isNaN(at) ? 'station' : 'time'}`);
    }
    if (!isForecast(place)) return;
    const slot = at * members.length + memberAt(place);
    let open = latest[slot];
    if (!open || open.issued !== issued) {
      const track = sets[at].trackOf(members[memberAt(place)], issued && issued / SECONDS_PER_DAY);
      open = latest[slot] = { track, issued };
    }
    // Where a step ends before the next begins, there is a gap, and not a longer step.
    if (open.end !== undefined && open.end < time) append(open.track, open.end, NaN);
    open.end = dating.end?.(place);
    append(open.track, time, value);
    const flag = Number.isNaN(value) ? undefined : flagAt?.(place);
    if (flag?.doubt) flagged.add(names[at], flag.doubt, time);
    if (flag?.mark) (open.track.marks ??= new Map()).set(time, flag.mark);
  });
  for (const { track, end } of Object.values(latest).flatMap((open) => open ?? [])) {
    // The last step is taken to be as long as the one before it, unless a gap shows where it ends.
    const [before, last] = [track.times[track.length - 2], track.times[track.length - 1]];
    if (end !== undefined && end - last < SECONDS_PER_DAY && end > last && end - last !== last - before)
      append(track, end, NaN);
  }
  flagged.report(context.warn);
  warnOfEmptyForecasts(variable.name, values, dating, context);
  return sets;
}

function describeTiming(
  name: string,
  dating: Dating,
  method: Method,
  { hints, warn }: ReadingContext,
): Partial<FoundSeries> {
  const { offset, months, runsFrom } = dating;
  const isBounded = dating.end !== undefined;
  const isRunning = method.isRunning || runsFrom !== undefined;
  const endStamped = hints.stamps ? hints.stamps === 'end' : isRunning || (!isBounded && method.endsBy !== undefined);
  const isOverAStep = method.sampling === 'mean' || method.sampling === 'total';
  return {
    // With no offset, CF's times are in UTC, unless the user knows better.
    ...(offset === undefined ? { zone: 'UTC' } : { clock: { offset, shifts: [] } }),
    sampling: method.sampling ?? (isBounded ? 'mean' : undefined),
    totals: method.sampling === 'total',
    monthly: months === 1,
    months,
    endStamped,
    finish(tracks: readonly Track[]) {
      const amounts = isRunning
        ? tracks.map((track) => amountsInSteps(name, track, { anchor: runsFrom ?? track.issuedAt }, warn))
        : tracks;
      if (!hints.stamps && !isBounded && method.endsBy)
        warnOfEndStamps(amounts, `${method.endsBy} dates a value at the end of its step`, warn);
      else if (!hints.stamps && !isBounded && !isRunning && isOverAStep)
        warn(
          'The file gives no bounds for its steps, so each time was taken to lie in its step, or at its start. If it marks the end, say so (--stamps end).',
        );
      const issueClocks = new Map(tracks.map(({ issued = 0, issuedAt = 0 }) => [issued, clockTime(issuedAt)]));
      return moveToMidnights(
        amounts,
        { overAStep: isBounded || endStamped, endStamped, inGmt: !offset, issueClocks },
        warn,
      );
    },
  };
}

function readVariable(dataset: Dataset, layout: Layout, context: ReadingContext): FoundSeries[] {
  const { variable } = layout;
  const method = findMethod(dataset, layout, context.warn);
  const dating = dateValues(dataset, layout, method, context.warn);
  const [own, longName] = [textAttribute(variable, OWN_NAME), textAttribute(variable, 'long_name')];
  const stations = readStations(dataset, layout.station);
  const names = stations.map(({ id }) => `${id} ${own || variable.name}`.trim());
  const unit = findUnit(variable, method);
  return gatherTracks(dataset, layout, dating, names, context).map((tracks, at) => ({
    name: names[at],
    aliases: own ? [] : [stations[at].id, stations[at].name, variable.name, longName],
    unit,
    tracks,
    ...describeTiming(names[at], dating, method, context),
  }));
}

function listSome(reasons: readonly string[]): string {
  const more = reasons.length > LISTED ? [`The rest, ${reasons.length - LISTED} in all, are left out too`] : [];
  return [...reasons.slice(0, LISTED), ...more].map((reason) => `${reason}.`).join(' ');
}

export function findSeries(dataset: Dataset, context: ReadingContext, onProgress?: OnProgress): FoundSeries[] {
  const feature = textAttribute(dataset, 'featureType');
  if (/trajectory|profile/i.test(feature))
    throw new InputError(
      `The NetCDF file holds data of the kind ${quote(feature)}. Only time series at stations are read.`,
    );
  if (dataset.variables.length > MOST_VARIABLES) enforceLimit('series', dataset.variables.length);
  const found = findLayouts(dataset);
  const unread = [...found.unread, ...dataset.unread];
  const layouts = found.layouts.filter(({ variable }) => countValues(variable.dimensions) > 0);
  if (layouts.length === 0) {
    const reason =
      found.layouts.length > 0
        ? 'Its variables have no values.'
        : 'No variable lies along times with a unit such as “days since 2000-01-01”.';
    throw new InputError(`The NetCDF file holds no time series that can be read. ${listSome(unread) || reason}`);
  }
  if (unread.length > 0) context.warn(`Not all of the file was read. ${listSome(unread)}`);
  enforceLimit('series', sum(layouts.map(({ station }) => station?.size ?? 1)));
  enforceLimit('cells', sum(layouts.map(({ variable }) => countValues(variable.dimensions))));
  return layouts.flatMap((layout, at) => {
    onProgress?.(at / layouts.length);
    return readVariable(dataset, layout, context);
  });
}
