// Several files as one reading. The parts of one record, such as a gauge's yearly files, become one column.
import { foldName, isSameValue } from '../../base/series.ts';
import { listInWords, plural, toShown, toStored } from '../../base/units.ts';
import { isoTime } from './cells/serial.ts';
import type { Column, FileClock, Track } from './column.ts';
import { describeFiles, fileStem, namePattern } from './file-names.ts';
import { describeFileStep, detectStep } from './file-step.ts';
import { quote, type Warn } from './hints.ts';
import { createContext, withOwnNames, type Reading } from './read.ts';

const sourceFile = ({ origin }: Column): string => origin?.file ?? '';
const firstTime = ({ tracks }: Column): number =>
  tracks.reduce((first, { times }) => Math.min(first, times[0]), Infinity);
const countTimes = ({ tracks }: Column): number => tracks.reduce((count, { times }) => count + times.length, 0);

/** What must be the same in all the parts of a record, under the words for it. */
const TRAITS: Readonly<Record<string, (column: Column) => unknown>> = {
  stations: ({ origin }) => origin?.station,
  units: ({ unit }) => [unit?.quantity, unit?.per, unit?.quantity === 'price' && unit.symbol],
  members: ({ tracks }) => [[...new Set(tracks.map(({ member }) => member))].sort(), tracks[0].issued === undefined],
  'kinds of value': ({ sampling, samplingGiven, unit }) => [samplingGiven ?? unit?.sampling ?? sampling, unit?.held],
  clocks: ({ clock, zone, endStamped }) => [clock === undefined, zone, endStamped],
};

/** A file of one value has no step of its own, and takes that of the longest. */
function stepAmong(parts: readonly Column[]): (column: Column) => string {
  const longest = parts.reduce((best, part) => (countTimes(part) > countTimes(best) ? part : best));
  return (column) =>
    describeFileStep(detectStep(column.tracks.every(({ times }) => times.length === 1) ? longest : column));
}

/** The clock that is furthest behind, as the file of a summer month knows nothing of winter time. */
function commonClock(parts: readonly Column[]): FileClock | undefined {
  const clocks = parts.flatMap(({ clock }) => clock ?? []);
  if (clocks.length === 0) return undefined;
  const winter = clocks.reduce((least, clock) => (clock.offset < least.offset ? clock : least));
  const shifts = parts.flatMap((part) => {
    const ahead = (part.clock?.offset ?? winter.offset) - winter.offset;
    const own = part.clock?.shifts.length ? part.clock.shifts : [[firstTime(part), 0]];
    return own.map(([from, shift]) => [from - ahead, shift + ahead] as const);
  });
  return { ...winter, shifts: shifts.some(([, shift]) => shift !== 0) ? shifts : [] };
}

/** In the unit of `model`, and on `clock`. */
function alignedTracks(part: Column, model: Column, clock: FileClock | undefined): readonly Track[] {
  const isDated = !clock || !part.clock || detectStep(model).unit !== 'second';
  const ahead = isDated ? 0 : part.clock.offset - clock.offset;
  const [from, to] = [part.unit, model.unit];
  const isSameUnit = from?.factor === to?.factor && from?.offset === to?.offset;
  if (ahead === 0 && isSameUnit) return part.tracks;
  const convert = (value: number): number => (from && to && !isSameUnit ? toShown(toStored(value, from), to) : value);
  return part.tracks.map(({ times, values, repeats, marks, issuedAt, ...track }) => ({
    ...track,
    issuedAt: issuedAt === undefined ? undefined : issuedAt - ahead,
    times: times.map((time) => time - ahead),
    values: values.map(convert),
    repeats: repeats && new Map([...repeats].map(([time, value]) => [time - ahead, convert(value)])),
    marks: marks && new Map([...marks].map(([time, mark]) => [time - ahead, mark])),
  }));
}

/** The times at which two files both have a value, and those at which these differ. */
interface Overlaps {
  shared: number;
  differing: number;
  firstDiffering: number;
}

/** Where they overlap, the later track's value stands. */
function joinTracks(tracks: readonly Track[], overlaps: Overlaps): Track {
  const length = tracks.reduce((total, { times }) => total + times.length, 0);
  const [times, values] = [new Float64Array(length), new Float64Array(length)];
  let end = 0;
  for (const track of tracks) {
    let from = end;
    while (from > 0 && times[from - 1] >= track.times[0]) from--;
    const [oldTimes, oldValues] = [times.slice(from, end), values.slice(from, end)];
    end = from;
    for (let old = 0, own = 0; old < oldTimes.length || own < track.times.length; end++) {
      const time = Math.min(oldTimes[old] ?? Infinity, track.times[own] ?? Infinity);
      const earlier = oldTimes[old] === time ? oldValues[old++] : NaN;
      const later = track.times[own] === time ? track.values[own++] : NaN;
      times[end] = time;
      values[end] = Number.isNaN(later) ? earlier : later;
      if (Number.isNaN(earlier + later)) continue;
      overlaps.shared++;
      if (isSameValue(earlier, later)) continue;
      overlaps.differing++;
      overlaps.firstDiffering = Math.min(overlaps.firstDiffering, time);
    }
  }
  const repeats = new Map(tracks.flatMap((track) => [...(track.repeats ?? [])]));
  const marks = new Map(tracks.flatMap((track) => [...(track.marks ?? [])]));
  return {
    ...tracks[0],
    times: times.subarray(0, end),
    values: values.subarray(0, end),
    ...(repeats.size > 0 && { repeats }),
    ...(marks.size > 0 && { marks }),
  };
}

/** Undefined if the parts mostly contradict each other, as those of two gauges do. */
function joinParts(parts: readonly Column[], warn: Warn): Column | undefined {
  if (parts.length === 1) return parts[0];
  const latest = parts[parts.length - 1];
  const clock = commonClock(parts);
  const overlaps = { shared: 0, differing: 0, firstDiffering: Infinity };
  const all = parts.flatMap((part) => alignedTracks(part, latest, clock));
  const byForecast = Map.groupBy(all, ({ issuedAt, member }) => `${issuedAt} ${member}`);
  const tracks = [...byForecast.values()].map((same) => joinTracks(same, overlaps));
  const shortest = Math.min(...parts.map(countTimes));
  if (latest.continues === undefined && overlaps.differing > Math.max(overlaps.shared, shortest) / 2) return undefined;
  const files = describeFiles(parts.map(sourceFile));
  warn(`${quote(latest.name)} was joined from ${files}.`);
  const units = new Set(parts.flatMap(({ unit }) => unit?.symbol ?? []));
  if (units.size > 1) warn(`The files give ${quote(latest.name)} in ${listInWords([...units])}. Each was converted.`);
  if (overlaps.differing > 0)
    warn(
      `The files differ on ${plural(overlaps.differing, 'value')} of ${quote(latest.name)}, first on ${isoTime(overlaps.firstDiffering)}. Those of the file that starts later were kept.`,
    );
  return { ...latest, clock, tracks, files, synthetic: parts.some(({ synthetic }) => synthetic) };
}

function namedForFile(column: Column, label: string): Column {
  return { ...column, name: `${column.name}, ${label}`, stem: `${column.name}, ${label}`, aliases: [] };
}

/** Columns of one name make one series if they can, and else one for each source. */
function joinNamesakes(namesakes: readonly Column[], warn: Warn): Column[] {
  if (namesakes.length === 1) return [...namesakes];
  const parts = namesakes.toSorted((a, b) => firstTime(a) - firstTime(b));
  const traits = Object.entries({ ...TRAITS, steps: stepAmong(parts) });
  const describe = (part: Column, among = traits): string => JSON.stringify(among.map(([, trait]) => trait(part)));
  const differing = traits.filter((trait) => new Set(parts.map((part) => describe(part, [trait]))).size > 1);
  const whole = differing.length === 0 && joinParts(parts, warn);
  if (whole) return [whole];
  const reason = differing.length > 0 ? listInWords(differing.map(([words]) => words)) : 'values on the same dates';
  warn(`The files have different ${reason} for ${quote(parts[0].name)}, so it makes several series.`);
  const sources = Map.groupBy(parts, (part) => `${describe(part)} ${namePattern(sourceFile(part))}`);
  return [...sources.values()].flatMap((source) => {
    const joined = joinParts(source, warn);
    if (!joined) return source.map((part) => namedForFile(part, fileStem(sourceFile(part))));
    return namedForFile(
      joined,
      (source.length > 1 && namePattern(sourceFile(joined))) || fileStem(sourceFile(source[0])),
    );
  });
}

export function joinReadings(readings: readonly Reading[]): Reading {
  if (readings.length === 1) return readings[0];
  const { warn, warnings } = createContext({});
  const namesakes = Map.groupBy(
    readings.flatMap(({ columns }) => columns),
    ({ name, continues }) => (continues === undefined ? `column ${foldName(name)}` : `series ${continues}`),
  );
  const columns = withOwnNames([...namesakes.values()].flatMap((same) => joinNamesakes(same, warn)));
  const notes = readings.flatMap(({ fileName, warnings: own }) => own.map((text) => ({ fileName, text })));
  for (const [text, same] of Map.groupBy(notes, (note) => note.text))
    warn(`${describeFiles(same.map(({ fileName }) => fileName))}: ${text}`);
  return {
    ...readings[0],
    fileName: describeFiles(readings.map(({ fileName }) => fileName)),
    columns,
    warnings: [...warnings],
  };
}
